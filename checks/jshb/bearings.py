"""Bearing stiffeners: a pair of plates that act, with some of the web, as a column."""

from collections.abc import Iterator

import numpy as np

from checks.arrays import Array, Real
from checks.bridge import STEEL_UNIT_WEIGHT
from checks.check import Check
from checks.girder import Girder, Stiffeners
from checks.jshb import live_load
from checks.jshb.actions import combine
from checks.jshb.analysis import Analysis
from checks.jshb.basis import Basis
from checks.jshb.continuity import secondary, support_moments
from checks.jshb.figures import Figure, figure, greatest
from checks.jshb.proportions import GREATEST_THICKNESS, LEAST_THICKNESS
from checks.jshb.restraint import Restraint
from checks.jshb.service import reactions
from checks.jshb.slab import Slab
from checks.jshb.stages import erection_range, forms_per_girder
from checks.jshb.web_stiffeners import stocky_outstand
from checks.stations import stations

_SCALLOP = 35.0  # cut from each plate to clear the weld of web and flange
_THICK_YIELD = 0.91  # of the web's yield, for a plate over 40 mm
_MARGIN = 1.15  # on the estimate of the reaction


class _Seats:
    """The girder at each support. Where two pieces meet there, the weaker of each size."""

    def __init__(self, girder: Girder) -> None:
        section, points = girder.section, stations(girder.layout).support_points

        def least(values: Array) -> Array:
            return np.asarray(values[..., points].min(axis=-2))

        self.web, self.fy = least(section.web_thickness), least(section.web_yield)
        self.depth = -least(-section.depth)
        self.outstand = least(section.bottom_width - section.web_thickness) / 2
        # 12 t of web on each side. The girder is not counted on to run past an end support.
        self.web_area = np.where(points[0] == points[1], 12, 24) * self.web**2


def _column(
    width: Array, thickness: Real, web: Array, web_area: Array, depth: Array
) -> tuple[Figure, Figure]:
    """The effective area, and l/r over half the depth."""
    plates = 2 * width * thickness
    area = figure(
        np.minimum(plates + web_area, 1.7 * plates),
        "min(2 * b_s * t_s + A_strip, 1.7 * 2 * b_s * t_s)",
        b_s=width,
        t_s=thickness,
        A_strip=web_area,
    )
    radius = np.sqrt(thickness * (2 * width + web) ** 3 / 12 / area.value)
    return area, figure(
        depth / 2 / radius,
        "r = sqrt(t_s * (2 * b_s + t_w)^3 / 12 / A_e)",
        "h / 2 / r",
        A_e=area,
        t_w=web,
        h=depth,
    )


def _contact(width: Real) -> Array:
    return np.asarray(2 * np.maximum(width - _SCALLOP, 1))


def size_bearing_stiffeners(basis: Basis, girder: Girder) -> tuple[Array, Array]:
    seats, reaction = _Seats(girder), _MARGIN * estimate_reactions(basis, girder)
    fy, ratio = _THICK_YIELD * seats.fy, stocky_outstand(seats.fy)

    def plate_area(limit: Array) -> Array:
        return np.maximum(reaction / limit / 1.7, reaction / limit - seats.web_area)

    # As wide as a stocky plate of the area needed, but inside the flange that it bears on.
    wanted = np.maximum(np.sqrt(ratio * plate_area(basis.tension(fy).value) / 2), 100)
    width = np.maximum(np.floor(np.minimum(wanted + _SCALLOP, seats.outstand)), 1)
    # With all the web that may count, the radius is least and does not depend on the thickness.
    _, slenderness = _column(width, 1.0, seats.web, np.asarray(np.inf), seats.depth)
    as_column = plate_area(basis.column(slenderness, fy).value) / (2 * width)
    in_contact = reaction / basis.bearing(fy).value / _contact(width)
    needs = np.broadcast_arrays(as_column, in_contact, width / ratio, LEAST_THICKNESS)
    return width, np.ceil(np.max(needs, axis=0))


def estimate_reactions(basis: Basis, girder: Girder) -> Array:
    """From above, and factored: every load stands only on the spans where it adds."""
    bridge, deck, section = girder.bridge, girder.bridge.deck, girder.section
    loads, spans = bridge.loads, np.array(bridge.spans)
    # A quarter more steel for stiffeners and splices, and 2 N/mm for cross beams.
    steel = 1.25 * STEEL_UNIT_WEIGHT * section.steel.area + 2.0 + loads.extra_dc1
    slab = deck.unit_weight * (deck.thickness * deck.width / 2 + deck.haunch * section.top_width)
    later = loads.barrier + loads.surfacing * deck.roadway / 2 + forms_per_girder(bridge)
    dead = (steel + slab).max(axis=-1, keepdims=True) + later

    lobes = np.maximum(_span_reactions(girder), 0)
    area = lobes.sum(axis=-2)
    # An influence line that bulges one way peaks at under twice its mean.
    peak = np.maximum(2 * (lobes / spans[:, None]).max(axis=-2), 1.05)
    line, point = live_load.bounding_loads(bridge)
    factors = basis.composite[-1]
    crew = loads.construction_live * deck.width / 2 * area
    total = factors.dead * dead * area + np.maximum(
        factors.live * (line * area + point * peak), crew
    )
    if deck.composite:
        restraint = Restraint(Slab(bridge, girder.layout, section), 0.0)
        total = total + factors.sustained * sum(
            map(np.abs, restraint.secondary("reaction").values())
        )
    return np.asarray(total)


def _span_reactions(girder: Girder) -> Array:
    """(..., spans, supports): under a unit load along each span in turn, on the bare steel."""
    layout = girder.layout
    spans = np.diff(layout.supports)
    along = layout.x - layout.supports[layout.span]
    loaded = layout.span == np.arange(len(spans))[:, None]
    hinged = loaded * along * (spans[layout.span] - along) / 2
    flexibility = np.repeat(1 / girder.section.steel.inertia[..., None, None, :], 2, axis=-2)
    at_supports = support_moments(layout, hinged[:, None] * flexibility, flexibility)
    ends = np.eye(len(spans), len(spans) + 1) + np.eye(len(spans), len(spans) + 1, 1)
    return np.asarray(ends * spans[:, None] / 2 + secondary(layout, "reaction", at_supports))


def bearing_checks(analysis: Analysis, sizes: Stiffeners | None) -> Iterator[Check]:
    """Without `sizes`, only the check that no choice of stiffener can cure."""
    basis, support, seats = analysis.basis, analysis.stations.support, _Seats(analysis.girder)
    case = "reaction.ll_max"
    poured = erection_range(analysis.bridge, analysis.effects, "reaction")[1][..., support]
    reaction = greatest(
        combine("R", reactions(analysis, case), 1, analysis.combinations, case),
        combine("R", {"erection": poured}, 1, (basis.erection,)),
    )

    def check(name: str, capacity: Figure, sized: bool) -> Check:
        return basis.clauses["bearing"].check(
            name,
            "details",
            "force",
            reaction,
            capacity,
            applies=analysis.stations.at_support,
            sized=sized,
        )

    fy, outstand = seats.fy[..., support], seats.outstand[..., support]
    room = _end_bearing(basis, outstand, GREATEST_THICKNESS, _THICK_YIELD * fy)
    yield check("room for bearing stiffeners", room, False)
    if sizes is None:
        return
    width, thickness = sizes.bearing_width[..., support], sizes.bearing_thickness[..., support]
    fy = fy * np.where(thickness > 40, _THICK_YIELD, 1)
    yield check("bearing stiffener, end bearing", _end_bearing(basis, width, thickness, fy), True)
    around = (values[..., support] for values in (seats.web, seats.web_area, seats.depth))
    area, slenderness = _column(width, thickness, *around)
    limit = basis.column(slenderness, fy)
    capacity = figure(area.value * limit.value, "A_e * sigma_c", A_e=area, sigma_c=limit)
    yield check("bearing stiffener as a column", capacity, True)


def _end_bearing(basis: Basis, width: Array, thickness: Real, fy: Array) -> Figure:
    limit = basis.bearing(fy)
    return figure(
        _contact(width) * thickness * limit.value,
        f"2 * max(b_s - {_SCALLOP:g}, 1) * t_s * sigma_b",
        b_s=width,
        t_s=thickness,
        sigma_b=limit,
    )
