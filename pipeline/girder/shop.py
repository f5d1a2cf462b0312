"""What a shop can buy and build: stock plates, and its rules. mm and tonnes."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Catalogue:
    thicknesses: tuple[float, ...] = tuple(map(float, [*range(8, 41), *range(42, 101, 2)]))
    widths: tuple[float, ...] = tuple(map(float, range(150, 3001, 10)))  # of flanges
    depth_step: float = 10.0  # where the web's depth is a design variable


@dataclass(frozen=True)
class Shop:
    one_flange_width: bool = False  # through each field piece
    greatest_length: float | None = None  # of a field piece
