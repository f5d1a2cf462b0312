"""What many bars carry, and the areas that they need. Forces are magnitudes, never negative."""

from collections.abc import Sequence

import numpy as np

from checks.arrays import Array, Index
from checks.truss.grades import STRUT_SLENDERNESS, TIE_SLENDERNESS, Steel
from checks.truss.roots import bisect, secant
from checks.truss.shapes import Plates, Profile, Shape, class_of


class Bars:
    def __init__(self, profiles: Sequence[Profile], lengths: Array) -> None:
        self.lengths = lengths
        self.steel = Steel.stacked([profile.steel for profile in profiles])
        classes = [class_of(profile) for profile in profiles]
        self._shapes: list[tuple[Index, Shape]] = []
        self.least_area = np.array([profile.min_area for profile in profiles])
        self.least_slenderness = np.zeros(len(lengths))
        for kind in dict.fromkeys(classes):
            rows = np.flatnonzero([other is kind for other in classes])
            shape = kind([profiles[row] for row in rows.tolist()])
            self._shapes.append((rows, shape))
            self.least_area[rows] = np.maximum(self.least_area[rows], shape.least_area)
            self.least_slenderness[rows] = lengths[rows] / shape.greatest_radius
        # A bar that can't meet its limit is given the area at which it comes nearest.
        self.tie_area, self.strut_area = (
            self._area_for(np.maximum(limit, self.least_slenderness))
            for limit in (TIE_SLENDERNESS, STRUT_SLENDERNESS)
        )
        # The capacity steps up where a column stops being long, and no secant finds a step.
        step = self._area_for(np.asarray(self.steel.long * (1 - 1e-12)))
        self._below_step = step * self.steel.long_column(self.steel.long)
        self._step_area = np.maximum(np.where(np.isinf(step), 0, step), self.strut_area)
        self._as_strut, self._at_step = map(self.capacity, (self.strut_area, self._step_area))

    def slenderness(self, area: Array) -> Array:
        radius = np.empty(len(area))
        for rows, shape in self._shapes:
            radius[rows] = shape.radius(area[rows])
        return self.lengths / radius

    def capacity(self, area: Array, ramp: float = 0.0) -> Array:
        """In compression. It rises at least in proportion to the area."""
        return area * self.steel.allowable(self.slenderness(area), ramp)

    def capacity_slope(self, area: Array, ramp: float = 0.0) -> Array:
        above, below = (self.capacity(area * (1 + side), ramp) for side in (1e-6, -1e-6))
        return (above - below) / (2e-6 * area)

    def lower_bound(self, compression: Array) -> Array:
        """The least area that the shape, `min_area` and the slenderness limit allow."""
        return np.where(compression > 0, self.strut_area, self.tie_area)

    def area_to_carry(self, compression: Array, guess: Array) -> Array:
        """The least area of a strut, which is never below `strut_area`."""
        stocky = compression > self._below_step
        low = np.where(stocky, self._step_area, self.strut_area)
        carried = np.where(stocky, self._at_step, self._as_strut)
        target = np.maximum(compression, carried)
        high = np.where(target > carried, 2 * low * target / carried, low)
        return secant(self.capacity, target, low, high, guess)

    def plates(self, area: Array) -> Plates:
        """NaN for a plain bar."""
        sizes = np.empty((4, len(area)))
        for rows, shape in self._shapes:
            sizes[:, rows] = shape.plates(area[rows])
        return Plates(*sizes)

    def _area_for(self, slenderness: Array) -> Array:
        return bisect(lambda area: -self.slenderness(area), -slenderness, self.least_area)
