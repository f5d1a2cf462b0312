"""The load combinations of the finished bridge (3.4.1), and the flange stresses they cause."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, reduce

import numpy as np

from checks.aashto.clauses.lateral_loads import braced_wind_moment, wind_pressure
from checks.aashto.member import SAGGING, Flange, Member
from checks.aashto.sheet import Place, Sheet
from checks.arrays import Array
from checks.bridge import Loads

FINISHED_DRAG = 1.3
STRENGTH_V_WIND = 36_000.0  # mm/s
_LETTERS = {"moment": "M", "shear": "V", "reaction": "R"}


@dataclass(frozen=True)
class Combination:
    """Factors include the load modifier. Pairs are (where it harms, where it relieves)."""

    name: str
    dc: tuple[float, float]
    dw: tuple[float, float]
    live: float = 0.0
    traffic: str = "ll"
    wind: float = 0.0  # the factored pressure


SERVICE_II = Combination("Service II", (1.0, 1.0), (1.0, 1.0), 1.3)


def strength_combinations(loads: Loads, *, wind: bool) -> list[Combination]:
    """III and V differ from I only by less traffic unless the check feels the `wind`."""
    eta = loads.load_modifier
    relief = min(1 / eta, 1.0)
    dc, dw = (1.25 * eta, 0.90 * relief), (1.50 * eta, 0.65 * relief)
    cases = [
        Combination("Strength I", dc, dw, 1.75 * eta),
        Combination("Strength IV", (1.50 * eta, dc[1]), dw),
    ]
    if loads.permit:
        cases.append(Combination("Strength II", dc, dw, loads.permit.load_factor * eta, "permit"))
    if wind:
        storm, gale = (wind_pressure(v, FINISHED_DRAG) for v in (loads.wind_speed, STRENGTH_V_WIND))
        cases.append(Combination("Strength III", dc, dw, wind=eta * storm))
        cases.append(Combination("Strength V", dc, dw, 1.35 * eta, wind=eta * gale))
    return cases


class Factored:
    """One quantity's envelope in one sense, stacked by combination, positive in that sense."""

    def __init__(
        self, member: Member, quantity: str, sense: int, cases: Sequence[Combination]
    ) -> None:
        self.member, self.quantity, self.sense, self.cases = member, quantity, sense, cases
        dc = [member.stacked([case.dc[i] for case in cases]) for i in (0, 1)]
        self.on_steel = _adverse(self._effect("dc1"), *dc)
        # Every combination of one limit state has the same factors on the surfacing.
        surfacing = _adverse(self._effect("dw"), *cases[0].dw)
        self.long_term = _adverse(self._effect("dc2"), *dc) + surfacing
        self.live = reduce(np.add, map(self._live, sorted({case.traffic for case in cases})))
        self.on_composite = self.long_term + self.live
        self.total: Array = self.on_steel + self.on_composite

    def _effect(self, case: str) -> Array:
        return self.sense * self.member.effects[f"{self.quantity}.{case}"]

    def _envelope(self, traffic: str) -> str:
        return f"{traffic}_{'max' if self.sense > 0 else 'min'}"

    def _live(self, traffic: str) -> Array:
        factors = [case.live if case.traffic == traffic else 0.0 for case in self.cases]
        return self.member.stacked(factors) * self._effect(self._envelope(traffic))

    def sheet(self, place: Place) -> Sheet:
        """Ends in Mu, Vu or Ru."""
        case, q = self.cases[place.case], _LETTERS[self.quantity]
        envelope = self._envelope(case.traffic)
        dc1, dc2, dw, live = (place(self._effect(name)) for name in ("dc1", "dc2", "dw", envelope))
        sheet = place.sheet(
            f"{q}D1 = g1*{q}dc1",
            f"{q}D2 = g2*{q}dc2 + gw*{q}dw",
            f"{q}L = gL*{q}ll",
            f"{q}u = {q}D1 + {q}D2 + {q}L",
            g1=case.dc[dc1 < 0],
            g2=case.dc[dc2 < 0],
            gw=case.dw[dw < 0],
            gL=case.live,
            **{f"{q}dc1": dc1, f"{q}dc2": dc2, f"{q}dw": dw, f"{q}ll": live},
        )
        return sheet.under(case.name, *([f"{self.quantity}.{envelope}"] if case.live else []))


def _adverse(effect: Array, harming: Array | float, relieving: Array | float) -> Array:
    return np.maximum(harming * effect, relieving * effect)


class Bending(Factored):
    """Sagging or hogging moments, with each stage's stress on its own section (6.10.1.1.1)."""

    def __init__(self, member: Member, sense: int, cases: Sequence[Combination]) -> None:
        super().__init__(member, "moment", sense, cases)
        self.section = member.short if sense == SAGGING else member.cracked
        self.compressed = member.top if sense == SAGGING else member.bottom
        self.Rh = member.gather(member.hybrid_factor(self.section))
        self.permanent = {flange: self._permanent(flange) for flange in member.flanges}
        # In hogging, a net sagging moment on the composite girder is given no credit.
        rest = self.live if sense == SAGGING else np.maximum(self.on_composite, 0.0)
        self.stress = {
            flange: stress + rest * member.unit_stress(flange, self.section)
            for flange, stress in self.permanent.items()
        }

    def _permanent(self, flange: Flange) -> Array:
        """The stress from the stages before the last section takes over."""
        m = self.member
        stress = self.on_steel * m.unit_stress(flange, m.steel)
        if self.sense == SAGGING:
            return stress + self.long_term * m.unit_stress(flange, m.long)
        return stress

    @cached_property
    def wind_moment(self) -> Array:
        """By bay, in the bottom flange. The deck holds the top one."""
        m = self.member
        pressure = m.stacked([case.wind for case in self.cases])
        return np.asarray(pressure * braced_wind_moment(1.0, m.bay_depth, m.bay_length))

    def wind_sheet(self, place: Place) -> Sheet:
        m = self.member
        return place.among(m.layout.bay).sheet(
            "Ml = Pz*dw/2*Lb^2/10", Pz=self.cases[place.case].wind, dw=m.bay_depth, Lb=m.bay_length
        )

    def stress_sheet(self, place: Place, flange: Flange) -> Sheet:
        """Ends in fbu, and gives the flange's plates and Rh."""
        m = self.member
        if not m.deck.composite:
            rest = "MD2 + ML" if self.sense == SAGGING else "max(MD2 + ML, 0)"
            steps = [f"fbu = (MD1 + {rest})*ys/Is"]
        elif self.sense == SAGGING:
            steps = ["fD = MD1*ys/Is + MD2*y3n/I3n", "fbu = fD + ML*yn/In"]
        else:
            steps = ["fbu = MD1*ys/Is + max(MD2 + ML, 0)*yr/Ir"]
        sections = {"s": m.steel, "3n": m.long, "n": m.short, "r": m.cracked}
        levers = {f"y{name}": flange.lever(section) for name, section in sections.items()}
        inertias = {f"I{name}": section.inertia for name, section in sections.items()}
        return (
            self.sheet(place)
            + m.piece_sheet(place, *steps, **levers, **inertias)
            + m.plate_sheet(place, flange)
            + m.hybrid_sheet(place, self.section)
        )

    def depth_sheet(self, place: Place) -> Sheet:
        """The compression flange's stress, and Dc from the summed stresses (D6.3.1)."""
        return self.stress_sheet(place, self.compressed) + place.sheet(
            "Dc = max(d*fbu/max(fbu + ft, fbu, 1e-9) - tf, 0.01*d)",
            ft=self.stress[self.member.other(self.compressed)],
        )
