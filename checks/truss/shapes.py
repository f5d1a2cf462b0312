"""Sections whose plates are proportioned in advance, so that the area alone fixes the radius of
gyration. Sizes are in cm. Each class holds arrays, with an entry for each of its bars.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from checks.arrays import Array, Real
from checks.truss.grades import THINNEST, Steel
from checks.truss.roots import bisect

H_CAP = 0.45  # of the depth: the radius at which an H's other axis becomes the weak one

ShapeName = Literal["plain", "square-box", "box", "h"]


class RadiusFit(NamedTuple):
    """r = min(√(a A² + b A + c), cap)."""

    a: float
    b: float
    c: float
    cap: float


@dataclass(frozen=True)
class Profile:
    """A section in one steel, with only its area left to choose."""

    shape: ShapeName
    steel: Steel
    size: float = 0.0  # B: a box's clear width, or an H's overall depth
    min_area: float = 0.0
    fit: RadiusFit | None = None


class Plates(NamedTuple):
    """The overall width and depth, and the thicknesses of the flanges and of each web."""

    width: Array
    depth: Array
    flange: Array
    web: Array


class Shape:
    """A plain bar, which doesn't buckle and has no plates."""

    def __init__(self, profiles: Sequence[Profile]) -> None:
        self.steel = Steel.stacked([profile.steel for profile in profiles])
        self.size = np.array([profile.size for profile in profiles])
        self.least_area: Array = np.zeros(len(profiles))
        self.greatest_radius: Array = np.full(len(profiles), np.inf)

    def radius(self, area: Array) -> Array:
        return np.full(len(area), np.inf)

    def plates(self, area: Array) -> Plates:
        return Plates(*np.full((4, len(area)), np.nan))


class SquareBox(Shape):
    """It grows with the thinnest walls until they are as wide as allowed, and then in scale."""

    def __init__(self, profiles: Sequence[Profile]) -> None:
        super().__init__(profiles)
        self.least_area += 4 * THINNEST**2

    def radius(self, area: Array) -> Array:
        wall = self._wall(area)
        return np.sqrt(((area / (4 * wall)) ** 2 + wall**2) / 6)

    def plates(self, area: Array) -> Plates:
        wall = self._wall(area)
        side = area / (4 * wall) + wall
        return Plates(side, side, wall, wall)

    def _wall(self, area: Array) -> Array:
        return np.maximum(THINNEST, np.sqrt(area / (4 * (self.steel.plate + 1))))


class Box(Shape):
    """Of clear width B. It grows in height with the thinnest plates, and once square, thickens.

    As in the paper, the radius is interpolated between three heights: 0, the one at which the
    webs begin to thicken, and B.
    """

    def __init__(self, profiles: Sequence[Profile]) -> None:
        super().__init__(profiles)
        self._flange = np.maximum(THINNEST, self.size / self.steel.plate)
        heights = (0 * self.size, np.minimum(self.size, THINNEST * self.steel.plate), self.size)
        a0, a1, a2 = self._areas = [self._area(height) for height in heights]
        r0, r1, r2 = self._radii = [self._exact_radius(height) for height in heights]
        self._slopes = (r1 - r0) / (a1 - a0), (r2**2 - r1**2) / np.where(a2 > a1, a2 - a1, 1)
        self.least_area = a0

    def radius(self, area: Array) -> Array:
        (_, a1, a2), r1, past = self._areas, self._radii[1], area - self._areas[1]
        squared = np.where(
            area >= a2, (2 * self.size**2 + area) / 12, r1**2 + self._slopes[1] * np.abs(past)
        )
        return np.where(area <= a1, r1 + self._slopes[0] * past, np.sqrt(squared))

    def plates(self, area: Array) -> Plates:
        height = bisect(self._area, area, 1e-9 * self.size)
        square, wall = area >= self._areas[2], (np.sqrt(self.size**2 + area) - self.size) / 2
        flange, web = (np.where(square, wall, t) for t in (self._flange, self._web(height)))
        return Plates(self.size + 2 * web, np.minimum(height, self.size) + 2 * flange, flange, web)

    def _web(self, height: Array) -> Array:
        return np.maximum(THINNEST, height / self.steel.plate)

    def _area(self, height: Array) -> Array:
        web = self._web(height)
        return np.asarray(2 * (self.size + 2 * web) * self._flange + 2 * web * height)

    def _exact_radius(self, height: Array) -> Array:
        outer = (self.size + 2 * self._web(height)) * (height + 2 * self._flange) ** 3
        return np.asarray(np.sqrt((outer - self.size * height**3) / (12 * self._area(height))))


class HSection(Shape):
    """Of overall depth B. The flanges widen, and every plate is as thin as allowed."""

    def __init__(self, profiles: Sequence[Profile]) -> None:
        super().__init__(profiles)
        self.least_area = self.size * self._web(THINNEST)
        self.greatest_radius = H_CAP * self.size

    def radius(self, area: Array) -> Array:
        width, depth, flange, web = self.plates(area)
        inertia = 2 * flange * width * width * width + (depth - 2 * flange) * web * web * web
        return np.minimum(np.sqrt(np.abs(inertia) / (12 * area)), self.greatest_radius)

    def plates(self, area: Array) -> Plates:
        depth, outstand = self.size, 4 * self.steel.outstand
        # The flange that uses up the area beside the thinnest web, and beside the most slender.
        p = depth / self.steel.plate
        beside_thin = np.sqrt(np.maximum(area - THINNEST * depth, 0) / outstand)
        beside_slender = (
            p + np.sqrt(p * p + outstand * np.maximum(area - depth * p, 0))
        ) / outstand
        flange = np.where(self._web(beside_thin) > THINNEST, beside_slender, beside_thin)
        flange = np.where(area <= self.least_area + outstand * THINNEST**2, THINNEST, flange)
        web = self._web(flange)
        return Plates((area - (depth - 2 * flange) * web) / (2 * flange), depth, flange, web)

    def _web(self, flange: Real) -> Array:
        return np.asarray(np.maximum(THINNEST, (self.size - 2 * flange) / self.steel.plate))


class FittedH(HSection):
    """An H whose radius comes from a fit. One that bends over is held at its peak."""

    def __init__(self, profiles: Sequence[Profile]) -> None:
        super().__init__(profiles)
        self._a, self._b, self._c, cap = np.array([profile.fit for profile in profiles]).T.copy()
        self._peak = np.full(len(cap), np.inf)
        np.divide(-self._b, 2 * self._a, out=self._peak, where=self._a < 0)
        self.greatest_radius = cap
        self.greatest_radius = self.radius(np.full(len(cap), 1e15))

    def radius(self, area: Array) -> Array:
        area = np.minimum(area, self._peak)
        squared = np.maximum((self._a * area + self._b) * area + self._c, 1e-12)
        return np.asarray(np.minimum(np.sqrt(squared), self.greatest_radius))


def class_of(profile: Profile) -> type[Shape]:
    classes = {"plain": Shape, "square-box": SquareBox, "box": Box, "h": HSection}
    return FittedH if profile.fit else classes[profile.shape]
