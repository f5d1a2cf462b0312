"""Strength in sagging: 6.10.7 for a composite girder, 6.10.8.1 for one that is not."""

from dataclasses import replace

import numpy as np

from checks.aashto.clauses import plastic, web
from checks.aashto.combinations import Bending
from checks.aashto.compression import Resistance, coefficient_sheet, shedding_sheet
from checks.aashto.member import E, Member
from checks.aashto.sheet import Place, Rule, Sheet, Writer
from checks.arrays import Array
from checks.check import Check

_MOMENT = "max(Mu + fl*Myt/Fyf/3, 0)"
_COMPACT = Rule(
    "6.10.7.1", "flexure, sagging", "strength", "moment", _MOMENT, "Mp*min(1.07 - 0.7*Dp/Dt, 1)"
)
_CONTINUOUS = Rule(
    "6.10.7.1.2-3",
    "flexure, sagging, limit in a continuous span",
    "strength",
    "moment",
    _MOMENT,
    "1.3*Rh*min(Myt, Myc)",
)
_DUCTILITY = Rule("6.10.7.3", "ductility, sagging", "strength", "length", "Dp", "0.42*Dt")
_TOP = Rule(
    "6.10.7.2.1-1",
    "flexure, sagging, noncompact: top flange",
    "strength",
    "stress",
    "max(fbu, 0)",
    "Rb*Rh*Fyf",
    False,
)
_BOTTOM = Rule(
    "6.10.7.2.1-2",
    "flexure, sagging, noncompact: bottom flange",
    "strength",
    "stress",
    "max(fbu + fl/3, 0)",
    "Rh*Fyf",
    False,
)
_DECK = Rule(
    "6.10.7.2.1",
    "flexure, sagging, noncompact: deck",
    "strength",
    "stress",
    "max((MD2 + ML)*yd/(n*In), 0)",
    "0.6*fc",
    False,
)
_STEEL_TOP = replace(_TOP, clause="6.10.8.1.3", name="flexure, sagging: top flange", confirmed=True)
_STEEL_BOTTOM = replace(
    _BOTTOM, clause="6.10.8.1.2", name="flexure, sagging: bottom flange", confirmed=True
)


def sagging_checks(member: Member, bending: Bending) -> list[Check]:
    m = member
    lateral = m.stations.bays.spread(bending.wind_moment) / m.bottom.lateral_modulus_at_points

    def bottom_sheet(place: Place) -> Sheet:
        stress = bending.stress_sheet(place, m.bottom) + bending.wind_sheet(place)
        return stress + Sheet(("fl = Ml/(tf*bf^2/6)",))

    Rb, top_sheet = _load_shedding(m, bending)
    top = np.maximum(bending.stress[m.top], 0.0), Rb * bending.Rh * m.top.yield_at_points, top_sheet
    tension = np.maximum(bending.stress[m.bottom] + lateral / 3, 0.0)
    bottom = tension, bending.Rh * m.bottom.yield_at_points, bottom_sheet
    if not m.deck.composite:
        return [_STEEL_TOP.worst(*top), _STEEL_BOTTOM.worst(*bottom)]

    s, deck = m.plates, m.deck
    section = plastic.sagging_plastic(s, m.deck_width, deck.thickness, deck.haunch, deck.strength)
    web_ratio = plastic.compact_web_ratio(E, s.web_depth, s.web_thickness, section.Dcp, s.top_yield)
    condition = m.gather(np.where(m.may_yield, web_ratio, np.inf))

    def deck_sheet(place: Place) -> Sheet:
        values = {"yd": m.deck_lever, "In": m.short.inertia}
        return bending.sheet(place) + m.piece_sheet(
            place, n=deck.modular_ratio, fc=deck.strength, **values
        )

    crushing = np.maximum(bending.on_composite, 0.0) * m.deck_stress()
    concrete = crushing, np.asarray(0.6 * deck.strength), deck_sheet
    checks = _compact_checks(m, bending, section, lateral, bottom_sheet)
    for rule, (demand, capacity, write) in ((_TOP, top), (_BOTTOM, bottom), (_DECK, concrete)):
        check = rule.worst(demand, capacity, write, applies=condition > 1)
        ratio = np.minimum(check.demand / check.capacity, condition)
        checks.append(replace(check, continuous_ratio=ratio))
    return checks


def _compact_checks(
    m: Member, bending: Bending, section: plastic.Sagging, lateral: Array, bottom_sheet: Writer
) -> list[Check]:
    """These stay in force for a web just too slender to be compact, which is on the safe side."""
    permanent = bending.on_steel + bending.long_term
    Myc, Myt = (
        plastic.yield_moment(
            f.yield_at_points, permanent, bending.permanent[f], m.unit_stress(f, m.short)
        )
        for f in m.flanges
    )
    moment = np.maximum(bending.total + lateral * Myt / (3 * m.bottom.yield_at_points), 0.0)
    eligible = m.may_yield.take(m.layout.piece, axis=-1)

    def plastic_sheet(place: Place) -> Sheet:
        return m.piece_sheet(place, Mp=section.Mp, Dp=section.Dp, Dt=section.Dt)

    def write(place: Place) -> Sheet:
        step = "Myt = (MD1 + MD2)*Fyf/max(fD, Fyf) + max(Fyf - fD, 0)*In/yn"
        # A top flange at the neutral axis never yields; any large moment stands for that.
        top = min(place(Myc), 10 * place(Myt))
        return bottom_sheet(place) + place.sheet(step, Myc=top) + plastic_sheet(place)

    Mn = m.gather(plastic.compact_resistance(section.Mp, section.Dp, section.Dt))
    depth_limit = m.gather(np.asarray(plastic.ductility_limit(section.Dt)))
    checks = [
        _COMPACT.worst(moment, Mn, write, eligible),
        _DUCTILITY.check(m.gather(section.Dp), depth_limit, plastic_sheet),
    ]
    if len(m.bridge.spans) > 1:
        limit = np.asarray(plastic.continuous_span_limit(bending.Rh, np.minimum(Myc, Myt)))
        checks.append(_CONTINUOUS.worst(moment, limit, write, eligible))
    return checks


def _load_shedding(m: Member, bending: Bending) -> tuple[Array | float, Writer]:
    """Rb of the top flange at each point, and the writer of its stress and Rb."""
    if not m.deck.composite:
        steel = Resistance(m, m.top, m.steel, sheds=True)
        return m.gather(steel.Rb), lambda p: bending.stress_sheet(p, m.top) + steel.sheet(p)

    def unshed(place: Place) -> Sheet:
        return bending.stress_sheet(place, m.top) + place.sheet(Rb=1.0)

    # Without a longitudinal stiffener the web must meet D/tw <= 150, and then Rb is 1.
    if not m.any_stiffened:
        return 1.0, unshed
    s, Fyc = m.plates, m.top.yield_at_points
    D, tw, d, tf = map(m.gather, (s.web_depth, s.web_thickness, s.depth, s.top_thickness))
    Dc = web.depth_in_compression(d, tf, bending.stress[m.top], bending.stress[m.bottom])
    awc = web.web_to_flange(Dc, tw, m.gather(s.top_area))
    Rb = web.load_shedding(awc, 2 * Dc / tw, web.noncompact_limit(E, Fyc, awc))
    k = m.bend_buckling_coefficient(D, Dc, m.stiffened_points)

    def write(place: Place) -> Sheet:
        if not place(m.stiffened_points):
            return unshed(place)
        depth = bending.depth_sheet(place) + coefficient_sheet(place, m, place(Dc / D))
        return depth + shedding_sheet(place, m)

    helped = web.stiffened_load_shedding(E, D, tw, k, Fyc, Rb)
    return np.where(m.stiffened_points, helped, 1.0), write
