"""Elastic properties of a welded I-section, alone or with a slab.

Heights are measured up from the underside of the steel. Any consistent units serve.
"""

from dataclasses import dataclass, fields
from functools import cached_property

import numpy as np

from checks.arrays import Array, Index, Real


@dataclass(frozen=True, eq=False)
class Elastic:
    """A section transformed to steel."""

    area: Array
    axis: Array  # height of the neutral axis
    inertia: Array

    def plus(self, area: Real, height: Real, own_inertia: Real = 0.0) -> "Elastic":
        total = self.area + area
        lever = height - self.axis
        inertia = self.inertia + own_inertia + self.area * area / total * lever**2
        return Elastic(total, self.axis + area * lever / total, inertia)

    def stress(self, moment: Real, height: Real) -> Array:
        """Tension is positive, and so is a sagging moment."""
        return moment * ((self.axis - height) / self.inertia)


@dataclass(frozen=True, eq=False)
class ISection:
    """All fields have one shape."""

    top_width: Array
    top_thickness: Array
    web_depth: Array
    web_thickness: Array
    bottom_width: Array
    bottom_thickness: Array
    top_yield: Array
    web_yield: Array
    bottom_yield: Array

    def take(self, index: Index) -> "ISection":
        return ISection(*(np.take(getattr(self, f.name), index, axis=-1) for f in fields(self)))

    @cached_property
    def top_area(self) -> Array:
        return self.top_width * self.top_thickness

    @cached_property
    def web_area(self) -> Array:
        return self.web_depth * self.web_thickness

    @cached_property
    def bottom_area(self) -> Array:
        return self.bottom_width * self.bottom_thickness

    @cached_property
    def web_top(self) -> Array:
        return self.bottom_thickness + self.web_depth

    @cached_property
    def depth(self) -> Array:
        return self.web_top + self.top_thickness

    @cached_property
    def steel(self) -> Elastic:
        top, bottom = self.top_thickness, self.bottom_thickness
        web = Elastic(
            self.web_area, bottom + self.web_depth / 2, self.web_area * self.web_depth**2 / 12
        )
        return web.plus(self.bottom_area, bottom / 2, self.bottom_area * bottom**2 / 12).plus(
            self.top_area, self.web_top + top / 2, self.top_area * top**2 / 12
        )

    def composite(self, width: Real, thickness: Real, haunch: Real, ratio: Real) -> Elastic:
        """With a slab `width` wide at modular `ratio`. The haunch adds height but no area."""
        area = width * thickness / ratio
        height = self.web_top + haunch + thickness / 2
        return self.steel.plus(area, height, area * thickness**2 / 12)

    def with_bars(self, area: Real, above_web: Real) -> Elastic:
        return self.steel.plus(area, self.web_top + above_web)
