"""Fatigue of the flanges' details (6.6.1.2), for 75 years' traffic, and of the web (6.10.6)."""

from dataclasses import dataclass

import numpy as np

from checks.aashto.clauses.deck import LEAST_REINFORCEMENT
from checks.aashto.clauses.fatigue import CATEGORIES
from checks.aashto.combinations import Bending, Combination
from checks.aashto.fatigue import category_name
from checks.aashto.member import STIFFENER_LEVEL, Flange
from checks.aashto.sheet import Place, Rule, Sheet
from checks.aashto1998.clauses import FATIGUE_FACTOR, fatigue_resistance
from checks.aashto1998.compression import Compressed
from checks.aashto1998.member import Member1998
from checks.aashto1998.rules import SENSES
from checks.arrays import Array, Mask
from checks.check import Check

# The heaviest truck of the bridge's life is taken as twice the factored one.
HEAVIEST = Combination(
    "Twice the fatigue load", (1.0, 1.0), (1.0, 1.0), 2 * FATIGUE_FACTOR, "fatigue"
)
_RESISTANCE = "max((Afat/max(N, 1))^(1/3), FTH/2)"


@dataclass(frozen=True, eq=False)
class Detail:
    name: str
    height: Array  # by piece
    category: str
    present: Mask | bool = True
    confirmed: bool = False  # of its category


def _details(m: Member1998, flange: Flange) -> list[Detail]:
    rules, name, splices = m.bridge.rules, flange.name, m.stations.at_splice
    level = flange.edge - flange.sense * STIFFENER_LEVEL * m.plates.web_depth
    # From 100 ksi on, a ground butt splice drops from category B to B'.
    strong = flange.yield_at_points >= 689
    details = [
        Detail(
            f"stiffener weld at {name} flange",
            flange.edge,
            rules.stiffener_category or "C'",
            True,
            True,
        ),
        Detail(f"{name} flange", flange.face, "B"),
        Detail(f"splice in {name} flange", flange.face, rules.splice_category or "B", splices),
        Detail(f"{name} longitudinal stiffener", level, "C", m.stiffened_points),
    ]
    if not rules.splice_category:
        details.append(
            Detail(f"splice in high-strength {name} flange", flange.face, "B'", splices & strong)
        )
    if flange is m.top and m.deck.composite:
        details.append(
            Detail("top flange at studs", flange.face, rules.stud_category or "C", True, True)
        )
    return details


def _check(m: Member1998, detail: Detail) -> Check:
    # With studs throughout and 1% of bars, the concrete counts in hogging too (6.6.1.2.1).
    uncracked = not m.deck.composite or m.deck.reinforcement_ratio >= LEAST_REINFORCEMENT
    sections = m.steel, m.long, m.short, m.short if uncracked else m.cracked
    steel, long, short, hogging = (m.gather(s.stress(1.0, detail.height)) for s in sections)
    greatest, least = m.effects["moment.fatigue_max"], m.effects["moment.fatigue_min"]
    first, second = FATIGUE_FACTOR * greatest * short, FATIGUE_FACTOR * least * hogging
    category = CATEGORIES[category_name(detail.category)]
    demand, capacity = np.abs(first - second), fatigue_resistance(category, m.cycles)

    # A detail that twice the factored truck never brings into tension is skipped.
    later = m.effects["moment.dc2"] + m.effects["moment.dw"]
    long = long if uncracked else np.where(later < 0, hogging, long)
    tension = m.effects["moment.dc1"] * steel + later * long + 2 * np.maximum(first, second)
    ratio = np.clip(capacity + tension, 0.0, demand) / capacity * detail.present

    def write(place: Place) -> Sheet:
        hog = "n" if uncracked else "r"
        moments = place.sheet(
            "f1 = gL*Mfmax*yn/In",
            f"f2 = gL*Mfmin*y{hog}/I{hog}",
            gL=FATIGUE_FACTOR,
            Mfmax=greatest,
            Mfmin=least,
            N=m.cycles,
            Afat=category.constant,
            FTH=category.threshold,
        )
        levers = {"yn": m.short.axis - detail.height, "yr": m.cracked.axis - detail.height}
        sheet = moments + m.piece_sheet(place, In=m.short.inertia, Ir=m.cracked.inertia, **levers)
        load = f"Fatigue, category {category_name(detail.category)}"
        return sheet.under(load, "moment.fatigue_max", "moment.fatigue_min")

    name = f"fatigue: {detail.name}"
    rule = Rule(
        "6.6.1.2.2", name, "fatigue", "stress", "abs(f1 - f2)", _RESISTANCE, detail.confirmed
    )
    return rule.check(demand, capacity, write, (tension > 0) & detail.present, ratio)


def fatigue_checks(member: Member1998) -> list[Check]:
    checks = [_check(member, detail) for f in member.flanges for detail in _details(member, f)]
    sides = (Compressed.staged(Bending(member, sense, [HEAVIEST])) for sense in SENSES)
    return checks + [side.web_check("6.10.6.3", "fatigue", "fatigue") for side in sides]
