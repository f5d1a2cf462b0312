"""Permanent deflection under Service II (6.10.5). Deck bars and deflection have not changed."""

from functools import partial

import numpy as np

from checks.aashto import service
from checks.aashto.combinations import SERVICE_II, Bending
from checks.aashto.member import Member
from checks.aashto1998.compression import Compressed
from checks.aashto1998.rules import SENSES, borrowed, recalled
from checks.check import Check

_UNCHANGED = {"6.10.1.7": "6.10.3.7", "2.5.2.6.2": "2.5.2.6.2"}


def service_checks(member: Member) -> list[Check]:
    checks = [check for sense in SENSES for check in _stress_checks(member, sense)]
    return checks + borrowed(service.service_checks(member), _UNCHANGED)


def _stress_checks(m: Member, sense: int) -> list[Check]:
    bending, share = Bending(m, sense, [SERVICE_II]), 0.95 if m.deck.composite else 0.80
    side, situation = Compressed.staged(bending), f"Service II, {SENSES[sense]}"
    pulled = m.other(side.flange)
    flanges = (
        (side.flange, "Rb*Rh*Fyf", side.held, side.sheet),
        (
            pulled,
            "Rh*Fyf",
            bending.Rh * pulled.yield_at_points,
            partial(bending.stress_sheet, flange=pulled),
        ),
    )
    checks = []
    for flange, symbols, Fn, write in flanges:
        name, capacity = f"{situation}: {flange.name} flange", f"{share}*{symbols}"
        rule = recalled("6.10.5.2", name, "service", "stress", "max(fbu, 0)", capacity)
        checks.append(rule.worst(np.maximum(bending.stress[flange], 0.0), share * Fn, write))
    return [*checks, side.web_check("6.10.5.1", situation, "service")]
