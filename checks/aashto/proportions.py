"""Limits on the proportions of the plates (6.10.2)."""

from functools import cache

import numpy as np

from checks.aashto.clauses.buckling import GREATEST_FLANGE_SLENDERNESS
from checks.aashto.member import Flange, Member
from checks.aashto.sheet import Place, Rule, Sheet
from checks.check import Check

LEAST_THICKNESS = 7.9375  # 5/16 in
# The code advises 0.7, and a notice says so. Below this share we refuse the section.
LEAST_WEB_YIELD = 0.5

_WEB = Rule("6.10.2.1", "web slenderness", "proportions", "", "D/tw", "limit")
_THICKNESS = Rule(
    "6.7.3", "least web thickness", "proportions", "length", f"{LEAST_THICKNESS}", "tw", False
)
_HYBRID = Rule(
    "6.10.1.3", "web yield beside the flanges", "proportions", "stress", "0.5*Fyf", "Fyw", False
)


@cache
def _flange_rules(name: str) -> tuple[Rule, ...]:
    return (
        Rule("6.10.2.2-1", f"{name} flange slenderness", "proportions", "", "bf/(2*tf)", "12"),
        Rule("6.10.2.2-2", f"{name} flange width", "proportions", "length", "D/6", "bf"),
        Rule("6.10.2.2-3", f"{name} flange thickness", "proportions", "length", "1.1*tw", "tf"),
        Rule(
            "6.10.2.2-4",
            f"{name} flange lateral inertia beside the other's",
            "proportions",
            "inertia",
            "0.1*Iyo",
            "tf*bf^3/12",
        ),
    )


def proportion_checks(member: Member) -> list[Check]:
    s = member.plates
    D, tw = member.gather(s.web_depth), member.gather(s.web_thickness)
    limit = np.where(member.stiffened_points, 300.0, 150.0)
    strongest = np.maximum(member.top.yield_at_points, member.bottom.yield_at_points)

    def write(place: Place) -> Sheet:
        return member.plate_sheet(place, member.top) + place.sheet(limit=limit, Fyf=strongest)

    return [
        _WEB.check(D / tw, limit, write),
        _THICKNESS.check(LEAST_THICKNESS, tw, write),
        _HYBRID.check(LEAST_WEB_YIELD * strongest, member.gather(s.web_yield), write),
        *_flange_checks(member, member.top),
        *_flange_checks(member, member.bottom),
    ]


def _flange_checks(member: Member, flange: Flange) -> list[Check]:
    s, gather, other = member.plates, member.gather, member.other(flange).lateral_inertia
    slenderness, width, thickness, balance = _flange_rules(flange.name)

    def write(place: Place) -> Sheet:
        return member.plate_sheet(place, flange) + member.piece_sheet(place, Iyo=other)

    outstand = gather(flange.width / (2 * flange.thickness))
    # 11/10, because 1.1 * 20 exceeds 22 in floating point and would fail a plate at the limit.
    least_thickness = gather(11 * s.web_thickness / 10)
    return [
        slenderness.check(outstand, GREATEST_FLANGE_SLENDERNESS, write),
        width.check(gather(s.web_depth / 6), gather(flange.width), write),
        thickness.check(least_thickness, gather(flange.thickness), write),
        balance.check(gather(other / 10), gather(flange.lateral_inertia), write),
    ]
