"""What a shop can buy and build: stock plates, and its rules. mm and tonnes."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Catalogue:
    thicknesses: tuple[float, ...] = tuple(map(float, [*range(8, 41), *range(42, 101, 2)]))
    widths: tuple[float, ...] = tuple(map(float, range(150, 3001, 10)))  # of flanges
    depth_step: float = 10.0  # where the web's depth is a design variable


def _from_sixteenths(*runs: range) -> tuple[float, ...]:
    """Rounded, so that each is the very number that a size given in inches becomes."""
    return tuple(round(count * 25.4 / 16, 6) for run in runs for count in run)


STOCK = {
    "metric": Catalogue(),
    "us": Catalogue(
        _from_sixteenths(range(5, 16), range(16, 40, 2), range(40, 65, 4)),
        _from_sixteenths(range(6 * 16, 118 * 16 + 1, 16)),
        25.4,
    ),
}


@dataclass(frozen=True)
class Shop:
    """A rule that is None is off."""

    one_flange_width: bool = False  # through each field piece
    flange_thickness_step: float | None = None  # the greatest difference across a splice
    web_thickness_step: float | None = None
    flange_area_ratio: float | None = None  # the greater over the smaller, across a splice
    web_area_ratio: float | None = None
    least_flange_width: float | None = None
    least_flange_thickness: float | None = None
    least_web_thickness: float | None = None
    greatest_length: float | None = None  # of one girder's field piece
    greatest_weight: float | None = None


def shipped_together(names: Sequence[str]) -> list[list[int]]:
    """The blocks of each field piece, from the name of the field piece that each block gives."""
    groups: list[list[int]] = []
    for index, name in enumerate(names):
        if name and index and name == names[index - 1]:
            groups[-1].append(index)
        else:
            groups.append([index])
    return groups
