"""Fatigue of the flanges' details (6.6.1.2, 6.10.5.1).

Two girders are not redundant, so every detail is checked for infinite life, whatever the traffic.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np

from checks.aashto.clauses.deck import LEAST_REINFORCEMENT
from checks.aashto.clauses.fatigue import CATEGORIES, FATIGUE_I
from checks.aashto.member import STIFFENER_LEVEL, Flange, Member
from checks.aashto.sheet import Place, Rule, Sheet
from checks.arrays import Array, Mask, Real
from checks.check import Check

# From this yield on, a ground butt splice drops from category B to B'.
_HIGH_STRENGTH = 689.0


def category_name(given: str) -> str:
    """Accepts a typographic prime, and lower case."""
    return given.strip().upper().replace("′", "'").replace("’", "'")


def _threshold(given: str | None, default: str) -> float:
    return CATEGORIES[category_name(given or default)].threshold


@dataclass(frozen=True, eq=False)
class Detail:
    name: str
    height: Array  # by piece
    threshold: Real  # at each point
    present: Mask | bool = True
    confirmed: bool = True


@cache
def _rule(name: str, confirmed: bool) -> Rule:
    demand = "abs(f1 - f2)"
    return Rule("6.6.1.2.2", f"fatigue: {name}", "fatigue", "stress", demand, "FTH", confirmed)


def _details(m: Member, flange: Flange) -> list[Detail]:
    rules, name = m.bridge.rules, flange.name
    ground = np.where(
        flange.yield_at_points < _HIGH_STRENGTH, *(_threshold(c, c) for c in ("B", "B'"))
    )
    splice = _threshold(rules.splice_category, "B") if rules.splice_category else ground
    plate = np.where(
        m.stations.at_splice, np.minimum(splice, _threshold(None, "B")), _threshold(None, "B")
    )
    level = flange.edge - flange.sense * STIFFENER_LEVEL * m.plates.web_depth
    details = [
        Detail(
            f"stiffener weld at {name} flange",
            flange.edge,
            _threshold(rules.stiffener_category, "C'"),
        ),
        Detail(f"{name} flange and its splices", flange.face, plate, confirmed=False),
        Detail(
            f"{name} longitudinal stiffener",
            level,
            _threshold(None, "C"),
            m.stiffened_points,
            False,
        ),
    ]
    if flange is m.top and m.deck.composite:
        details.append(
            Detail("top flange at studs", flange.face, _threshold(rules.stud_category, "C"))
        )
    return details


class _Cycle:
    """The moments of one passage, split by the section that carries them."""

    def __init__(self, member: Member) -> None:
        self.member = m = member
        # With studs throughout and 1% of bars, the concrete counts in hogging too (6.6.1.2.1).
        self.uncracked = not m.deck.composite or m.deck.reinforcement_ratio >= LEAST_REINFORCEMENT
        self.hogging = m.short if self.uncracked else m.cracked
        self.greatest = FATIGUE_I * m.effects["moment.fatigue_max"]
        self.least = FATIGUE_I * m.effects["moment.fatigue_min"]
        self.long_term = m.effects["moment.dc2"] + m.effects["moment.dw"]

    def check(self, detail: Detail) -> Check:
        m, rule = self.member, _rule(detail.name, detail.confirmed)
        short = m.gather(m.short.stress(1.0, detail.height))
        hogging = short if self.uncracked else m.gather(m.cracked.stress(1.0, detail.height))
        first, second = self.greatest * short, self.least * hogging
        demand = np.abs(first - second)

        def write(place: Place) -> Sheet:
            hog = "n" if self.uncracked else "r"
            return (
                place.sheet(
                    "f1 = gL*Mfmax*yn/In",
                    f"f2 = gL*Mfmin*y{hog}/I{hog}",
                    gL=FATIGUE_I,
                    Mfmax=m.effects["moment.fatigue_max"],
                    Mfmin=m.effects["moment.fatigue_min"],
                    FTH=detail.threshold,
                )
                + m.piece_sheet(
                    place,
                    yn=m.short.axis - detail.height,
                    In=m.short.inertia,
                    yr=m.cracked.axis - detail.height,
                    Ir=m.cracked.inertia,
                )
            ).under("Fatigue I", "moment.fatigue_max", "moment.fatigue_min")

        if detail.present is not True and not m.any_stiffened:
            return rule.check(demand, detail.threshold, write, False)
        # A detail that never comes into tension is skipped (6.6.1.2.1).
        tension = self._permanent(detail.height, hogging) + np.maximum(first, second)
        ratio = np.maximum(np.minimum(demand, detail.threshold + tension), 0.0) / detail.threshold
        applies = (tension > 0) & detail.present
        return rule.check(demand, detail.threshold, write, applies, ratio * detail.present)

    def _permanent(self, height: Array, hogging: Array) -> Array:
        m = self.member
        steel, long = (m.gather(section.stress(1.0, height)) for section in (m.steel, m.long))
        if not self.uncracked:
            long = np.where(self.long_term < 0, hogging, long)
        return m.effects["moment.dc1"] * steel + self.long_term * long


def fatigue_checks(member: Member) -> list[Check]:
    cycle = _Cycle(member)
    return [cycle.check(detail) for flange in member.flanges for detail in _details(member, flange)]
