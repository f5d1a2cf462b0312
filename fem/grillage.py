"""Statics and kinematics of a grillage: straight beams in the x-y plane, loaded across it.

A node has three freedoms: the deflection w, downward, and the rotations rx and ry about the
axes, right-handed with z up. A member has three forces: its end moments, sagging positive, and a
constant torque, positive as it points out of each end face. Loads act only at nodes, so the
moment is linear between the ends.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array, csr_array


@dataclass(frozen=True, eq=False)
class Grillage:
    points: NDArray[np.float64]  # (nodes, 2)
    ends: NDArray[np.intp]  # (members, 2): from and to
    held: NDArray[np.bool_]  # (nodes, 3)

    @property
    def lengths(self) -> NDArray[np.float64]:
        lengths: NDArray[np.float64] = np.hypot(*self._chords.T)
        return lengths

    @property
    def _chords(self) -> NDArray[np.float64]:
        return self.points[self.ends[:, 1]] - self.points[self.ends[:, 0]]

    def slight_kinks(self, among: NDArray[np.bool_]) -> NDArray[np.intp]:
        """Nodes free to rotate where just two members, both among these, nearly run straight on."""
        count, nodes = len(self.points), self.ends.ravel()
        along = self._chords / self.lengths[:, None]
        bends = np.zeros((count, 2))
        np.add.at(bends, self.ends, np.stack([along, -along], axis=1))
        pairs = (np.bincount(nodes, None, count) == 2) & ~self.held[:, 1:].any(axis=1)
        chosen = np.bincount(nodes, among.repeat(2), count) == 2
        angles = np.hypot(*bends.T)
        return np.flatnonzero(pairs & chosen & (angles > 1e-10) & (angles < np.radians(1)))

    def equilibrium(self) -> csr_array:
        """The loads that member forces carry: three rows a node and three columns a member.

        Rows of held freedoms are kept. The transpose turns a motion of the nodes into each
        member's two hinge rotations and its twist.
        """
        shear = 1 / self.lengths
        c, s = self._chords.T * shear
        zero = np.zeros_like(shear)
        blocks = np.array(
            [
                [shear, -shear, zero],
                [-s, zero, -c],
                [c, zero, -s],
                [-shear, shear, zero],
                [zero, s, c],
                [zero, -c, s],
            ]
        ).transpose(2, 0, 1)
        rows = (3 * self.ends[:, :, None] + np.arange(3)).reshape(-1, 6, 1)
        columns = np.arange(3 * len(shear)).reshape(-1, 1, 3)
        rows, columns = np.broadcast_arrays(rows, columns)
        kept = blocks != 0
        shape = self.held.size, 3 * len(shear)
        return coo_array((blocks[kept], (rows[kept], columns[kept])), shape).tocsr()
