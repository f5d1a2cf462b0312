"""Pipe and box sections of an arch rib, after Kobayashi, Sugino, Yagi and Miike.

Walls that would overlap count as a solid section, so that a search may stray there and return.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from checks.arch.rated import Rated, variables
from checks.arrays import Array


@dataclass(frozen=True, eq=False)
class Section:
    area: Rated
    inertia: Rated  # in the arch's plane
    modulus: Rated
    proportions: dict[str, Rated]  # by rule; each must be at most 1
    plates: dict[str, Rated]  # by rule: width over thickness

    @property
    def radius(self) -> Rated:
        return (self.inertia / self.area) ** 0.5


def _pipe(diameter: Rated, thickness: Rated) -> Section:
    wall = thickness.at_most(diameter / 2)
    area = wall * (diameter - wall) * np.pi
    inertia = area * (diameter**2 + (diameter - wall * 2) ** 2) / 16
    return Section(
        area,
        inertia,
        modulus=inertia * 2 / diameter,
        proportions={"wall fit": thickness * 2 / diameter},
        plates={"wall slenderness": diameter / thickness},
    )


def _box(width: Rated, height: Rated, flange: Rated, web: Rated) -> Section:
    clear_width = width - (web * 2).at_most(width)
    clear_height = height - (flange * 2).at_most(height)
    inertia = (width * height**3 - clear_width * clear_height**3) / 12
    lateral = (height * width**3 - clear_height * clear_width**3) / 12
    return Section(
        area=width * height - clear_width * clear_height,
        inertia=inertia,
        modulus=inertia * 2 / height,
        proportions={
            "lateral stiffness": inertia / lateral,
            "flange fit": flange * 2 / height,
            "web fit": web * 2 / width,
        },
        plates={"flange slenderness": clear_width / flange, "web slenderness": clear_height / web},
    )


@dataclass(frozen=True)
class Shape:
    name: str
    sizes: tuple[str, ...]  # the first is one for the whole rib
    depth: str  # the size that is seen in elevation
    formulas: Callable[..., Section]

    def section(self, sizes: Array) -> Section:
        """`sizes` is (..., sizes, segments)."""
        return self.formulas(*variables(np.moveaxis(sizes, -2, 0)))


PIPE = Shape("pipe", ("diameter", "thickness"), "diameter", _pipe)
BOX = Shape("box", ("width", "height", "flange", "web"), "height", _box)
SHAPES = {shape.name: shape for shape in (PIPE, BOX)}
