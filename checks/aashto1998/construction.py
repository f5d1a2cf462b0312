"""Constructibility (6.10.3.2): the bare steel as a noncompact section, in the pour and the wind."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from checks.aashto.member import Flange, Member
from checks.aashto.pours import Poured
from checks.aashto.sheet import Place, Sheet
from checks.aashto1998.compression import LOCAL, Compressed, Unbraced
from checks.aashto1998.rules import recalled
from checks.aashto1998.wind import LateralBending
from checks.arrays import Array
from checks.check import Check

FACTOR = 1.25  # on the structure's weight, and on wind (3.4.2)


class Poured1998(Poured):
    """Without the later editions' 1.4 (DC + CL)."""

    def __init__(self, member: Member, quantity: str) -> None:
        super().__init__(member, quantity)
        every = self.stages
        rows = [row for row, factors in enumerate(every.factors) if factors.dead == FACTOR]
        self.by_stage = self.by_stage[rows]
        self.stages = replace(
            every,
            names=tuple(every.names[row] for row in rows),
            factors=tuple(every.factors[row] for row in rows),
            dead=every.dead[rows],
            construction=every.construction[rows],
            factored=every.factored[rows],
        )


class BareSteel:
    """One situation: the factored moment in each sense, and the wind with it."""

    def __init__(
        self,
        member: Member,
        name: str,
        moment: Callable[[int], Array],
        write: Callable[[Place, int], Sheet],
    ) -> None:
        self.member, self.name, self._write = member, name, write
        self.moments = {f.sense: member.stacked([1.0]) * moment(f.sense) for f in member.flanges}

    def _stress_sheet(self, flange: Flange, sense: int, place: Place) -> Sheet:
        m = self.member
        section = m.piece_sheet(
            place, "fbu = Mu*ys/Is", ys=flange.lever(m.steel), Is=m.steel.inertia
        )
        return self._write(place, sense) + section

    def side(self, flange: Flange) -> Compressed:
        m, write = self.member, partial(self._stress_sheet, flange, flange.sense)
        stress = self.moments[flange.sense] * m.unit_stress(flange, m.steel)
        return Compressed.on(m, flange, m.steel, stress, write)

    def flange_checks(self, side: Compressed, wind: LateralBending | None = None) -> list[Check]:
        m, flange = self.member, side.flange
        bay = Unbraced(side, self.moments[flange.sense])
        tension = self.moments[-flange.sense] * m.unit_stress(flange, m.steel)
        lateral = wind.stress() if wind else 0.0
        demand = "max(fbu, 0) + fl" if wind else "max(fbu, 0)"

        def tension_sheet(place: Place) -> Sheet:
            stress = self._stress_sheet(flange, -flange.sense, place)
            return stress + m.plate_sheet(place, flange) + m.hybrid_sheet(place, m.steel)

        def check(
            clause: str,
            mode: str,
            symbols: str,
            stress: Array,
            Fn: Array,
            write: Callable[[Place], Sheet],
        ) -> Check:
            name = f"{self.name}: {mode.format(flange.name)}"
            rule = recalled(clause, name, "construction", "stress", demand, symbols)
            blown = wind.sheet if wind else lambda _: Sheet()
            return rule.worst(np.maximum(stress, 0.0) + lateral, Fn, lambda p: write(p) + blown(p))

        yielding = side.Rh * flange.yield_at_points
        return [
            check(
                "6.10.4.2.4a",
                "yield or local buckling of {} flange",
                LOCAL,
                side.stress,
                side.local,
                side.sheet,
            ),
            check(
                "6.10.4.2.6a",
                "lateral buckling of {} flange",
                "Fnc",
                bay.side.stress,
                bay.Fn,
                bay.sheet,
            ),
            check(
                "6.10.4.2.4b",
                "yield of {} flange in tension",
                "Rh*Fyf",
                tension,
                yielding,
                tension_sheet,
            ),
        ]


def pour_checks(member: Member) -> list[Check]:
    poured = Poured1998(member, "moment")
    bare, checks = BareSteel(member, "deck pour", poured.envelope, poured.sheet), []
    for side in map(bare.side, member.flanges):
        checks += [
            *bare.flange_checks(side),
            side.web_check("6.10.3.2.2", bare.name, "construction"),
            side.slenderness_check(bare.name, "construction"),
        ]
    return checks


def wind_checks(member: Member, *, frame: bool) -> list[Check]:
    """With `frame` there is no plan bracing."""
    factor, own = FACTOR * member.bridge.loads.load_modifier, member.effects["moment.steel"]

    def write(place: Place, sense: int) -> Sheet:
        sheet = place.sheet("Mu = gD*Mdc", gD=factor, Mdc=sense * own)
        return sheet.under("Construction: steel alone, 1.25 (DC + WS)")

    bare = BareSteel(member, "wind on bare steel", lambda sense: sense * factor * own, write)
    return [
        check
        for flange in member.flanges
        for check in bare.flange_checks(
            bare.side(flange), LateralBending(member, flange, [factor], frame)
        )
    ]
