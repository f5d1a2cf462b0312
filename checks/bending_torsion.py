"""Yield of a rigid-plastic beam under bending and torsion (Kurata and Sonoda, equation 3).

With m = M/M0 and t = T/T0, a section is safe while m² + t² ≤ 1. The circle lies inside the true
curve of every shape of section. Shear, buckling and rotation capacity are left out.
"""

from dataclasses import dataclass

import numpy as np

from checks.arrays import Array


@dataclass(frozen=True)
class YieldRule:
    """The circle or, given `sides`, the regular polygon inside it with corners on both axes."""

    sides: int | None = None

    def utilization(self, m: Array, t: Array) -> Array:
        """1 at yield, and proportional to the forces."""
        radius: Array = np.hypot(m, t)
        if self.sides is None:
            return radius
        half = np.pi / self.sides
        return radius * np.cos(np.arctan2(t, m) % (2 * half) - half) / float(np.cos(half))

    def work(self, bending: Array, twisting: Array) -> Array:
        """The plastic work of a hinge, from M0 × its rotation and T0 × its twist."""
        radius: Array = np.hypot(bending, twisting)
        if self.sides is None:
            return radius
        half = np.pi / self.sides
        return radius * np.cos((np.arctan2(twisting, bending) + half) % (2 * half) - half)


def twist_shares(bending: Array, twisting: Array) -> Array:
    """How each member's twist divides between its two ends, for the least work.

    Both ends carry one torque, so both flow in one direction: the twist goes as the bending,
    (members, 2). A member that only twists may do so anywhere, and gets half at each end.
    """
    weights: Array = np.abs(bending) + 1e-12 * np.abs(twisting)[:, None] + np.finfo(float).tiny
    weights /= weights.sum(axis=1, keepdims=True)
    return weights
