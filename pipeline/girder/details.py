"""The stiffeners and studs that a price counts: as the code sized them, or smoothly estimated.

The code's sizes come in steps and its studs need an analysis, so a search follows the estimates.
They imitate the rules that usually govern, with factors fitted to the sized details. No estimate
reaches a check or a reported price.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from checks.arrays import Array, Real
from checks.code import design_code
from checks.girder import Effects, Girder, Stiffeners
from checks.layout import Layout
from pipeline.girder.fittings import stud_zones, transverse_stiffeners
from pipeline.girder.study import Study

THINNEST = 8.0
SHARPNESS = 12  # of the smooth greatest and least


@dataclass(frozen=True, eq=False)
class Details:
    stiffeners: Stiffeners
    transverse: Array  # how many, by piece, on one girder
    studs: Array
    stud_height: float
    corner: float = 0.0  # mm of thickness over which the start of an extra is rounded off


@dataclass(frozen=True, eq=False)
class Counts:
    """By piece, on one girder. What stands on a splice counts half to each side."""

    length: Array
    supports: Array  # (supports, pieces)
    cross_beams: Array
    stiffeners: Array  # transverse, those at the supports apart
    in_span: Array  # (spans, pieces): the length of each piece in each span

    @property
    def panels(self) -> Array:
        return np.asarray(np.maximum(self.stiffeners + self.supports.sum(axis=0), 1.0))


@lru_cache(maxsize=16)
def counts_of(layout: Layout) -> Counts:
    start, end = layout.splices[:-1], layout.splices[1:]

    def shares(places: Array) -> Array:
        on = (places[:, None] > start - 1e-3) & (places[:, None] < end + 1e-3)
        return np.asarray(on / on.sum(axis=1, keepdims=True))

    supports, spans = shares(layout.supports), layout.supports[:, None]
    return Counts(
        end - start,
        supports,
        shares(layout.braces).sum(axis=0),
        shares(layout.stiffeners).sum(axis=0) - supports.sum(axis=0),
        np.clip(end, spans[:-1], spans[1:]) - np.clip(start, spans[:-1], spans[1:]),
    )


def sized_details(study: Study, girder: Girder, effects: Effects | None) -> Details:
    """Of a single girder. Without effects it has no studs."""
    code, layout = design_code(study.code), girder.layout
    sizes, count = code.stiffeners(girder), np.zeros(len(layout.splices) - 1)
    piece = transverse_stiffeners(layout, sizes)[1]
    transverse = np.bincount(piece, minlength=len(count)).astype(np.float64)
    if effects is None:
        return Details(sizes, transverse, count, 0.0)
    studs = code.studs(girder, effects)
    for zone in stud_zones(layout, studs):
        count[np.searchsorted(layout.splices[1:-1], zone.start, "right")] += (
            zone.rows * zone.per_row
        )
    return Details(sizes, transverse, count, studs.height)


def estimated_details(study: Study, girder: Girder) -> Details:
    s, counts = girder.pieces, counts_of(girder.layout)
    depth, web, strength = s.web_depth, s.web_thickness, s.web_yield / 355
    panel = _panel_lengths(girder.layout)
    least = depth / 30 + 50
    in_1998 = study.code == "aashto-1998"  # which asks for stockier plates, and more in bearing
    if study.code.startswith("jshb"):
        width = _greatest(least, (28 * (depth * web) ** 3 / panel**2) ** 0.25)
        thickness = width / 13
        rib = (85 * web**3 * panel / np.sqrt(strength)) ** 0.25
        studs = _studs_for_shear_flow(girder, counts)
    else:
        least = _greatest(least, s.bottom_width / 4)
        width = _greatest(least, 0.094 * depth * strength**0.25)
        thickness = width / (11.2 if in_1998 else 13) * np.sqrt(strength)
        rib = (90 * web**3 * panel**2 / depth) ** 0.25
        studs = _studs_for_strength(girder, counts, in_1998)
    rib = rib * (girder.longitudinal_stiffeners > 0)
    bearing = _least(0.46 * s.bottom_width, 200 + depth / 20) @ counts.supports.T
    stiffeners = Stiffeners(
        width,
        _greatest(thickness + 0.5, THINNEST),
        bearing,
        bearing / (7.5 if in_1998 else 10),
        rib,
        rib / 10.3 * np.sqrt(strength),
    )
    studs = studs * girder.bridge.deck.composite
    return Details(stiffeners, counts.stiffeners, studs, 150.0, corner=1.0)


@lru_cache(maxsize=16)
def _panel_lengths(layout: Layout) -> Array:
    """By piece: the mean over its check points."""
    panel = np.searchsorted(layout.stiffeners, layout.x + 0.1 * layout.side) - 1
    lengths = np.diff(layout.stiffeners)[panel]
    return np.asarray(np.bincount(layout.piece, lengths) / np.bincount(layout.piece))


def _studs_for_strength(girder: Girder, counts: Counts, in_1998: bool) -> Array:
    """Enough to yield the steel or crush the slab, between the peak moments of each span.

    In 1998 a stud counted for more, and those beside a pier anchored only the deck's bars.
    """
    s, bridge = girder.pieces, girder.bridge
    steel = s.top_area * s.top_yield + s.web_area * s.web_yield + s.bottom_area * s.bottom_yield
    by_span = (steel**SHARPNESS @ (counts.in_span > 0).T) ** (1 / SHARPNESS)
    deck = bridge.deck
    area = deck.thickness * deck.width / 2
    slab, bars = deck.strength * area, deck.bar_yield * deck.reinforcement_ratio * area
    hogging = bars if in_1998 else _least(by_span, 0.45 * slab)
    piers = np.full(len(bridge.spans), 2.0)
    piers[0] -= 1
    piers[-1] -= 1
    force = 2 * _least(by_span, 0.85 * slab) + piers * hogging
    stud = (0.85 if in_1998 else 0.7) * 415 * np.pi / 4 * bridge.rules.stud_diameter**2
    return np.asarray(1.15 * force / stud / np.array(bridge.spans) @ counts.in_span)


def _studs_for_shear_flow(girder: Girder, counts: Counts) -> Array:
    """The traffic's shear, which grows with the roadway and the span, over the lever arm."""
    bridge = girder.bridge
    shear = bridge.deck.roadway * (3.9e-3 + 1.4e-8 * np.array(bridge.spans)) @ counts.in_span
    stud = (bridge.rules.stud_diameter / 22) ** 2 * np.sqrt(bridge.deck.strength / 35)
    return np.asarray(shear / stud / (girder.pieces.web_depth + 400))


def _greatest(first: Real, second: Real) -> Array:
    return np.asarray((first**SHARPNESS + second**SHARPNESS) ** (1 / SHARPNESS))


def _least(first: Real, second: Real) -> Array:
    return 1 / _greatest(1 / first, 1 / second)
