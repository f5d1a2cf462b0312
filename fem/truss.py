"""Planar pin-jointed trusses: linear elastic, small displacements, any consistent units.

With the equilibrium matrix D (free freedoms × members) and S = diag(EA/l), the stiffness is
K = D S Dᵀ, the displacements are X = K⁻¹P and the forces are F = S Dᵀ X, tension positive.

A slender truss loses most of its digits in K. So forces are corrected until they balance the
loads to rounding, and where that fails, forces and displacements are solved for together.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.linalg import lapack
from scipy.sparse.csgraph import reverse_cuthill_mckee
from scipy.sparse.linalg import splu

from fem.model import Array, Index

_WIDEST_BAND = 150  # beyond this, as round a hub of many bars, general sparse LU is quicker
_BALANCED = 5e-15  # the force left over at a node, as a share of the largest in its load case
_CORRECTIONS = 5


class Truss:
    """`points` is (nodes, 2), `ends` (members, 2) and `fixed` (nodes, 2). Freedom 2n is node n's x.

    Loads and displacements are rows over `free`, which is ordered for a narrow band.
    """

    def __init__(self, points: Array, ends: Index, fixed: NDArray[np.bool_]) -> None:
        self.points, self.ends = points, ends
        spans = points[ends[:, 1]] - points[ends[:, 0]]
        self.lengths: Array = np.hypot(*spans.T)
        self.directions: Array = spans / self.lengths[:, None]
        links = sparse.csr_array((np.ones(len(ends)), tuple(ends.T)), shape=(len(points),) * 2)
        order = 2 * reverse_cuthill_mckee(links).astype(np.intp)[:, None] + np.arange(2)
        self.free: Index = order[~fixed.ravel()[order]]
        self.equilibrium = self.at_ends(-self.directions, self.directions)
        self.stretch = sparse.csr_array(self.equilibrium.T)

    def at_ends(self, first: Array, second: Array) -> sparse.csr_array:
        """(free, members), from the x and y that each member puts on each of its two nodes."""
        count = len(self.ends)
        values = np.hstack([np.broadcast_to(end, (count, 2)) for end in (first, second)])
        rows = (2 * self.ends[:, :, None] + np.arange(2)).ravel()
        entries = (values.ravel(), (rows, np.arange(count).repeat(4)))
        return sparse.csr_array(entries, shape=(self.points.size, count))[self.free]

    def by_node(self, values: Array) -> Array:
        """(nodes, 2, ...) from rows over the free freedoms, with 0 at the supports."""
        every = np.zeros((self.points.size, *values.shape[1:]))
        every[self.free] = values
        return every.reshape(-1, 2, *values.shape[1:])

    @cached_property
    def band(self) -> sparse.csr_array | None:
        """From members' EA/l to the columns of K's lower band. None if too wide, or empty."""
        entries = self.stretch.tocoo()
        members, rows = entries.coords
        if not rows.size:
            return None
        owners = sparse.csr_array((np.ones(len(rows)), (members, np.arange(len(rows)))))
        one, other = (owners.T @ owners).tocoo().coords
        lower = rows[one] >= rows[other]
        one, other = one[lower], other[lower]
        below = rows[one] - rows[other]
        width = int(below.max()) + 1
        if width > _WIDEST_BAND:
            return None
        places = (rows[other] * width + below, members[one])
        shape = (len(self.free) * width, len(self.ends))
        return sparse.csr_array((entries.data[one] * entries.data[other], places), shape=shape)


class Stiffness:
    """A stable truss with the given EA/l, factorized once for any number of loads."""

    def __init__(self, truss: Truss, springs: Array) -> None:
        self.truss, self.springs = truss, springs

    def solve(self, loads: Array) -> tuple[Array, Array]:
        """Displacements (free, cases) and forces (members, cases)."""
        if not loads.size:
            return np.zeros_like(loads), np.zeros((len(self.springs), loads.shape[1]))
        return self.solve_banded(loads) or self.solve_mixed(loads)

    def solve_banded(self, loads: Array) -> tuple[Array, Array] | None:
        """The fast way. None if it can't balance the loads."""
        if self._cholesky is None:
            return None
        moves, forces = np.zeros_like(loads), np.zeros((len(self.springs), loads.shape[1]))
        left = loads
        for _ in range(_CORRECTIONS):
            change = np.ascontiguousarray(lapack.dpbtrs(self._cholesky, left, lower=1)[0])
            moves += change
            forces += self.springs[:, None] * (self.truss.stretch @ change)
            left = loads - self.truss.equilibrium @ forces
            if (largest_by_case(left) <= _BALANCED * largest_by_case(forces)).all():
                return moves, forces
        return None

    def solve_mixed(self, loads: Array) -> tuple[Array, Array]:
        """The plain way: compatibility and equilibrium as one system, which never forms K."""
        count = len(self.springs)
        unknowns = self._mixed(np.vstack([np.zeros((count, loads.shape[1])), loads]))
        return unknowns[count:] / self.springs.min(), unknowns[:count]

    @cached_property
    def _cholesky(self) -> Array | None:
        if self.truss.band is None:
            return None
        band = (self.truss.band @ self.springs).reshape(len(self.truss.free), -1).T
        factor, failed = lapack.dpbtrf(band, lower=1, overwrite_ab=1)
        return None if failed else np.asarray(factor, float)

    @cached_property
    def _mixed(self) -> Callable[[Array], Array]:
        give = sparse.diags_array(-self.springs.min() / self.springs)
        blocks: Any = [[give, self.truss.stretch], [self.truss.equilibrium, None]]
        matrix = sparse.csc_array(sparse.block_array(blocks))
        factors = splu(matrix)

        def refined(sides: Array) -> Array:
            first = factors.solve(sides)
            return np.asarray(first + factors.solve(sides - matrix @ first), float)

        return refined


@dataclass(frozen=True, eq=False)
class Analysis:
    """One set of areas under every load case."""

    stiffness: Stiffness
    areas: Array
    weights: sparse.csr_array | None  # (free, members): the loads that a unit of area adds
    displacements: Array
    forces: Array

    def rates(self, of_forces: Array, of_displacements: Array, cases: Index) -> Array:
        """(members, responses): how each response changes with each member's area.

        A response is a weighted sum of the forces and displacements of one load case. Each takes
        one solve, by virtual work.
        """
        truss, springs = self.stiffness.truss, self.stiffness.springs[:, None]
        virtual = of_displacements + truss.equilibrium @ (springs * of_forces)
        moves, forces = self.stiffness.solve(virtual)
        stresses = self.forces[:, cases] / self.areas[:, None]
        rates: Array = (of_forces - forces / springs) * stresses
        return rates if self.weights is None else rates + self.weights.T @ moves


class LoadedTruss:
    """`loads` is (nodes, 2, cases). Half of a member's weight acts down at each of its ends."""

    def __init__(self, truss: Truss, modulus: float, loads: Array, unit_weight: float = 0) -> None:
        self.truss = truss
        self._springs = modulus / truss.lengths
        self._loads = loads.reshape(truss.points.size, -1)[truss.free]
        half = np.outer(truss.lengths, [0, -unit_weight / 2])
        self._weights = truss.at_ends(half, half) if unit_weight else None

    def analyse(self, areas: Array) -> Analysis:
        stiffness, loads = Stiffness(self.truss, self._springs * areas), self._loads
        if self._weights is not None:
            loads = loads + (self._weights @ areas)[:, None]
        return Analysis(stiffness, areas, self._weights, *stiffness.solve(loads))


def largest_by_case(values: Array) -> Array:
    # numpy reduces along contiguous rows many times faster than across them.
    largest: Array = np.abs(values.T, order="C").max(axis=1)
    return largest
