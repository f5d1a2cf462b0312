"""Influence matrices of a rib of straight segments between two hinges.

Euler-Bernoulli segments that stretch and bend, first order, loaded at the nodes. The rib is once
redundant, so the force method gives the stiffness method's k Cᵀ K⁻¹ and K⁻¹ with no solve, and
without the rounding error that K gathers as segments shorten. The thrust is the redundant.

A state of force is a vector: the n segments' axial forces (tension positive), then the moments at
the n + 1 nodes (sagging positive). x points right and y up. Leading axes run over designs.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fem.model import Array


@dataclass(frozen=True, eq=False)
class Rib:
    points: Array  # (nodes, 2), x increasing

    @cached_property
    def lengths(self) -> Array:
        return np.asarray(np.linalg.norm(np.diff(self.points, axis=0), axis=1))

    @cached_property
    def released(self) -> Array:
        """With the right hinge on rollers, the states under a unit load: (2, nodes, forces).

        The load is at each node in turn, first downward and then to the right.
        """
        return np.stack([self._statics(0.0, -1.0), self._statics(1.0, 0.0)])

    @property
    def unit_thrust(self) -> Array:
        return np.asarray(-self.released[1, -1])

    def _statics(self, fx: float, fy: float) -> Array:
        """From the load and the roller's reaction, where they lie to the right of the cut."""
        x, y = self.points.T
        cos, sin = np.diff(x) / self.lengths, np.diff(y) / self.lengths
        turning = (x[:, None] - x) * fy - (y[:, None] - y) * fx  # of load k about node i
        reaction = -turning[:, :1] / (x[-1] - x[0])
        beyond = np.tri(len(x), k=-1)
        axial = beyond[:, :-1] * (fx * cos + fy * sin) + reaction * sin
        moments = beyond * turning + reaction * (x[-1] - x)
        moments[:, 0] = 0.0
        states = np.hstack([axial, moments])
        if not fx:
            states[-1] = 0.0  # a load on the roller, exactly
        return states


def split(states: Array) -> tuple[Array, Array]:
    """The axial forces and the moments."""
    segments = states.shape[-1] // 2
    return states[..., :segments], states[..., segments:]


@dataclass(frozen=True, eq=False)
class ElasticRib:
    rib: Rib
    axial_stiffness: Array  # EA, (..., segments)
    bending_stiffness: Array  # EI

    @cached_property
    def thrust(self) -> Array:
        """The horizontal reaction to a unit downward load at each node."""
        return np.asarray(-self._spread @ self.rib.released[0].T)

    @cached_property
    def forces(self) -> Array:
        """(..., loaded node, forces): each column is an influence line."""
        return np.asarray(self.rib.released[0] + self.thrust[..., None] * self.rib.unit_thrust)

    def displacements(self) -> Array:
        """Influence lines, (..., 2, inner node, loaded node): downward, then to the right."""
        deformed = self._deformations(self.forces).swapaxes(-1, -2)
        return np.asarray(self.rib.released[:, 1:-1] @ deformed[..., None, :, :])

    def displacement_duals(self) -> Array:
        """For one design, the state whose work gives each displacement: (2, inner node, forces)."""
        released = self.rib.released[:, 1:-1]
        return released - (released @ self._spread)[..., None] * self.rib.unit_thrust

    def thrust_dual(self) -> Array:
        """For one design, the state that stands to the thrust as those do to displacements."""
        return np.asarray(-self.rib.unit_thrust / self._opening[1])

    def rates(self, duals: Array, states: Array) -> tuple[Array, Array]:
        """How a displacement or the thrust changes with each segment's ln EA and ln EI.

        The loads that cause `states` stay as they are. Each rate is minus the segment's share of
        the virtual work, which is what -K⁻¹ (∂K/∂x) U comes to.
        """
        (dual_axial, dual), (axial, moments) = split(duals), split(states)
        left, right = self._end_rotations(moments)
        stretching = dual_axial * axial * self.rib.lengths / self.axial_stiffness
        return -stretching, -(dual[..., :-1] * left + dual[..., 1:] * right)

    @cached_property
    def _opening(self) -> tuple[Array, Array]:
        """The deformations under a unit thrust, and how far it closes the released span."""
        deformed = self._deformations(self.rib.unit_thrust[None])[..., 0, :]
        return deformed, (deformed @ self.rib.unit_thrust)[..., None]

    @property
    def _spread(self) -> Array:
        deformed, closing = self._opening
        return deformed / closing

    def _deformations(self, states: Array) -> Array:
        """What does work with each force of (..., states, forces): stretches, then rotations."""
        axial, moments = split(states)
        left, right = self._end_rotations(moments)
        stretches = axial * (self.rib.lengths / self.axial_stiffness)[..., None, :]
        deformed = np.concatenate([stretches, left, np.zeros_like(left[..., :1])], axis=-1)
        deformed[..., -right.shape[-1] :] += right
        return deformed

    def _end_rotations(self, moments: Array) -> tuple[Array, Array]:
        flexibility = (self.rib.lengths / (6 * self.bending_stiffness))[..., None, :]
        left, right = moments[..., :-1], moments[..., 1:]
        return flexibility * (2 * left + right), flexibility * (left + 2 * right)
