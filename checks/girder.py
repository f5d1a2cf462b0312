"""A sized girder, or a batch of them on one layout, and the effects that loads have on it."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from checks.arrays import Array, Index
from checks.bridge import Bridge
from checks.layout import Layout
from checks.sections import ISection

# Unfactored effects on one girder, keyed "quantity.case", as in "moment.dc1" or "shear.ll_max".
# The last axis runs over `Layout.x`, or over the supports for "reaction". Sagging moments,
# downward deflections, upward reactions and the shear at the left end are positive.
Effects = Mapping[str, Array]


@dataclass(frozen=True, eq=False)
class Girder:
    bridge: Bridge
    layout: Layout
    pieces: ISection  # fields of shape (..., pieces), over the whole length
    # By piece: 0, 1 or 2 on each side of the web that bending compresses.
    longitudinal_stiffeners: Index

    @cached_property
    def section(self) -> ISection:
        """The section at each check point."""
        return self.pieces.take(self.layout.piece)

    @property
    def haunch_area(self) -> Array:
        """By piece: the concrete between the top flange and the deck."""
        clear = np.maximum(self.bridge.deck.haunch - self.pieces.top_thickness, 0)
        return self.pieces.top_width * clear


@dataclass(frozen=True, eq=False)
class Stiffeners:
    """Flat plates of the web's steel, in whole millimetres."""

    transverse_width: Array  # by piece; one plate, on the inner face
    transverse_thickness: Array
    bearing_width: Array  # by support; each plate of a pair
    bearing_thickness: Array
    longitudinal_width: Array  # by piece; 0 where there is none
    longitudinal_thickness: Array


@dataclass(frozen=True, eq=False)
class Studs:
    """By check point. A girder that is not composite has none in a row."""

    diameter: float
    height: float
    per_row: Array
    pitch: Array
