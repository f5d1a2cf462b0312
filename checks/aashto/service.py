"""The service limit state: 6.10.4, the deck bars of 6.10.1.7, and deflection (2.5.2.6.2).

In hogging the concrete never counts, though 6.10.4.2.1 would allow it below 2 fr.
"""

from dataclasses import replace
from functools import cache, partial

import numpy as np

from checks.aashto.clauses import deck as deck_clauses
from checks.aashto.clauses import web
from checks.aashto.combinations import SERVICE_II, Bending
from checks.aashto.compression import coefficient_sheet
from checks.aashto.construction import BEND_BUCKLING
from checks.aashto.member import HOGGING, SAGGING, E, Member
from checks.aashto.sheet import Place, Rule, Sheet
from checks.check import Check

DEFLECTION_LIMIT = 800.0
SENSES = {SAGGING: "sagging", HOGGING: "hogging"}

_DEFLECTION = Rule("2.5.2.6.2", "live-load deflection", "service", "length", "delta", "L/limit")
_BARS = Rule(
    "6.10.1.7",
    "deck bars where the deck cracks (raise the reinforcement ratio)",
    "service",
    "area",
    "0.01*Ad",
    "Ar",
)


@cache
def _flange_rule(sense: int, flange: str, share: float) -> Rule:
    name = f"Service II, {SENSES[sense]}: {flange} flange"
    capacity = f"{share}*Rh*Fyf"
    return Rule("6.10.4.2.2", name, "service", "stress", "fbu", capacity, share == 0.95)


@cache
def _web_rule(sense: int) -> Rule:
    name = f"Service II, {SENSES[sense]}: web bend-buckling"
    return Rule("6.10.4.2.2-4", name, "service", "stress", "fbu", BEND_BUCKLING)


def service_checks(member: Member) -> list[Check]:
    share = 0.95 if member.deck.composite else 0.80
    checks = []
    for sense in SENSES:
        bending = Bending(member, sense, [SERVICE_II])
        checks += [
            _flange_rule(sense, flange.name, share).check(
                bending.stress[flange][0],
                share * bending.Rh * flange.yield_at_points,
                partial(bending.stress_sheet, flange=flange),
            )
            for flange in member.flanges
        ]
        checks.append(_web(member, bending))
        if sense == HOGGING and member.deck.composite:
            checks.append(_deck_bars(member, bending))
    return [*checks, _deflection(member)]


def _web(m: Member, bending: Bending) -> Check:
    s, flange = m.plates, bending.compressed
    D, tw, d, tf = map(m.gather, (s.web_depth, s.web_thickness, s.depth, flange.thickness))
    stress = bending.stress[flange][0]
    Dc = web.depth_in_compression(d, tf, stress, bending.stress[m.other(flange)][0])
    k = m.bend_buckling_coefficient(D, Dc, m.stiffened_points)
    Fcrw = web.bend_buckling(E, D, tw, k, flange.yield_at_points, m.gather(s.web_yield), bending.Rh)

    def write(place: Place) -> Sheet:
        return bending.depth_sheet(place) + coefficient_sheet(place, m, place(Dc / D))

    rule = _web_rule(bending.sense)
    if bending.sense == HOGGING or not m.deck.composite:
        return rule.check(stress, Fcrw, write)
    slender = D / tw / 150
    return rule.check(stress, Fcrw, write, slender > 1, np.clip(stress / Fcrw, 0.0, slender))


def _deck_bars(m: Member, hogging: Bending) -> Check:
    tension = np.maximum(hogging.on_composite[0], 0.0) * m.deck_stress()
    cracking = tension / deck_clauses.cracking_limit(m.deck.strength)
    needed = deck_clauses.least_bars(m.deck_area)

    def write(place: Place) -> Sheet:
        load = f"Service II stretches the deck to {place(cracking):.2f} times 0.9 fr"
        return place.sheet(Ad=m.deck_area, Ar=m.bar_area).under(load, "moment.ll_min")

    check = replace(_BARS.check(needed, m.bar_area, write, cracking > 1), indirect=True)
    # With enough bars there is nothing for a search to follow, even at exactly 1%.
    return replace(check, continuous_ratio=cracking * (m.bar_area < needed))


def _deflection(m: Member) -> Check:
    limit = m.bridge.rules.deflection_limit or DEFLECTION_LIMIT
    delta, L = m.effects["deflection.ll_max"], m.stations.span_length

    def write(place: Place) -> Sheet:
        sheet = place.sheet(delta=delta, L=L, limit=limit)
        return sheet.under("Deflection load in every lane", "deflection.ll_max")

    return _DEFLECTION.check(delta, L / limit, write)
