"""Limits on the plates (6.10.2), with those that the interims added to guard against distortion."""

import numpy as np

from checks.aashto import proportions
from checks.aashto.member import Flange
from checks.aashto.sheet import Place, Rule, Sheet
from checks.aashto1998.member import Member1998
from checks.aashto1998.rules import borrowed, recalled
from checks.check import Check, Dimension

_UNCHANGED = {"6.7.3": "6.7.3", "6.10.1.3": "6.10.4.3.1", "6.10.2.2-1": "6.10.2.3"}


def proportion_checks(member: Member1998) -> list[Check]:
    shared = borrowed(proportions.proportion_checks(member), _UNCHANGED)
    return shared + [check for flange in member.flanges for check in _flange_checks(member, flange)]


def _flange_checks(m: Member1998, flange: Flange) -> list[Check]:
    """Dc is the greatest that any stage gives this flange."""
    continuous = len(m.bridge.spans) > 1
    section = m.cracked if flange is m.bottom and continuous else m.steel
    Dc, tw = m.gather(flange.web_depth(section)), m.gather(m.plates.web_thickness)
    limit = np.where(m.stiffened_points, 400.0, 200.0)

    def write(place: Place) -> Sheet:
        sheet = m.plate_sheet(place, flange) + m.piece_sheet(place, Iy=m.lateral_inertia)
        return sheet + place.sheet(Dc=Dc, limit=limit)

    def rule(clause: str, name: str, dimension: Dimension, demand: str, capacity: str) -> Rule:
        return recalled(
            clause, name.format(flange.name), "proportions", dimension, demand, capacity
        )

    # A tenth of Iy in each flange also keeps the other below nine tenths.
    balance = rule("6.10.2.1", "{} flange lateral inertia", "inertia", "0.1*Iy", "tf*bf^3/12")
    web = rule("6.10.2.2", "greatest web slenderness at {} flange", "", "2*Dc/tw", "limit")
    width = rule("6.10.2.3", "{} flange width", "length", "0.3*Dc", "bf")
    compressed = flange is m.top or continuous
    return [
        balance.check(m.gather(m.lateral_inertia / 10), m.gather(flange.lateral_inertia), write),
        web.check(2 * Dc / tw, limit, write, compressed),
        width.check(0.3 * Dc, m.gather(flange.width), write, compressed),
    ]
