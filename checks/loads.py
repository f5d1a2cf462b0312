"""How a code describes its loads to the analysis, and reads influence surfaces back.

x runs along the bridge from 0 and y across it from its axis. Effects belong to the girder at
negative y; the bridge is its own mirror image, so the other girder's follow by symmetry.
"""

from collections.abc import Callable
from dataclasses import dataclass
from math import inf
from typing import Literal

from checks.arrays import Array

Stage = Literal["steel", "long-term", "short-term"]

# The "lateral" moments are those of each flange in its own plane. The "stress" quantities are
# membrane stresses read from the shell model, tension positive: along the bridge in each flange
# and at each edge of the web, and the whole shear over the web's area.
Quantity = Literal[
    "moment",
    "shear",
    "deflection",
    "reaction",
    "lateral_top",
    "lateral_bottom",
    "stress_top",
    "stress_bottom",
    "stress_web_top",
    "stress_web_bottom",
    "stress_web_shear",
]
VERTICAL: tuple[Quantity, ...] = ("moment", "shear", "deflection", "reaction")


@dataclass(frozen=True)
class SteelWeight:
    """Girders, stiffeners and cross beams, and `Loads.extra_dc1`."""


@dataclass(frozen=True)
class WetDeck:
    """The slab and its haunches, on the top flanges."""

    start: float = 0.0
    end: float = inf


@dataclass(frozen=True)
class GirderLine:
    """Downward, on each girder's top flange."""

    intensity: float
    start: float = 0.0
    end: float = inf


@dataclass(frozen=True)
class EdgeLine:
    """Downward, along each edge of the hardened deck."""

    intensity: float


@dataclass(frozen=True)
class RoadwayPressure:
    pressure: float


@dataclass(frozen=True)
class Wind:
    """Towards +y on the steel depth of the windward girder, half to each flange."""

    pressure: float


Load = SteelWeight | WetDeck | GirderLine | EdgeLine | RoadwayPressure | Wind


@dataclass(frozen=True)
class StaticCase:
    """Gives the effects "quantity.name". Lateral moments are those of the windward girder."""

    name: str
    stage: Stage
    loads: tuple[Load, ...]
    quantities: tuple[Quantity, ...] = VERTICAL
    advisory: bool = False  # only notices read it, so a search need not solve it


def dead_cases(
    barrier: float, surfacing: float, quantities: tuple[Quantity, ...] = VERTICAL
) -> tuple[StaticCase, ...]:
    """The three cases that every code has, and that every result reports."""
    return (
        StaticCase("dc1", "steel", (SteelWeight(), WetDeck()), quantities),
        StaticCase("dc2", "long-term", (EdgeLine(barrier),), quantities),
        StaticCase("dw", "long-term", (RoadwayPressure(surfacing),), quantities),
    )


@dataclass(frozen=True, eq=False)
class Influence:
    """One quantity at several places, for a unit downward force anywhere on the deck.

    The surface of response r is the bilinear interpolant of `values[r]`, less `step` wherever the
    force lies left of `at[r]`. A force exactly at `at[r]` may count on either side.
    """

    quantity: Quantity
    at: Array  # (responses,)
    x: Array  # (nx,), ascending but uneven, from 0 to the length
    y: Array  # (ny,), ascending, from edge to edge of the deck, symmetric about 0
    values: Array  # (responses, nx, ny)
    step: Array | None = None  # (ny,); only shear has one


@dataclass(frozen=True)
class Placement:
    """A traffic load where it does most harm. Forces include impact and lane factors."""

    label: str  # such as "design truck and lane load, 2 lanes"
    wheels: tuple[tuple[float, float, float], ...] = ()  # x, y, force
    patches: tuple[tuple[float, float, float, float, float], ...] = ()  # x0, x1, y0, y1, pressure


@dataclass(frozen=True, eq=False)
class Envelope:
    values: Array  # (responses,)
    placement: Callable[[int], Placement]  # built on demand: only a report asks
