"""Constructibility (6.10.3): the bare steel during the pour, and in the wind before it."""

from dataclasses import replace
from functools import cache, partial

import numpy as np

from checks.aashto.clauses import buckling
from checks.aashto.clauses.curves import ramp
from checks.aashto.clauses.lateral_loads import braced_wind_moment, bracket_moment, wind_pressure
from checks.aashto.compression import Braced, Resistance
from checks.aashto.member import SAGGING, E, Flange, Member
from checks.aashto.pours import POUR_FACTORS, UNIT_WIND, Poured, PourFactors
from checks.aashto.sheet import Place, Rule, Sheet, Writer, softened
from checks.arrays import Array, Real
from checks.check import Check

BARE_DRAG = 2.2
IDLE_WIND_SHARE = 0.75  # of the design speed, while work is stopped
POUR_WIND = 9_000.0  # mm/s
WITH_WIND = PourFactors("1.25 (DC + CL) + WS", 1.25, 1.25)
POUR, WIND = 0, 1  # the stacked cases
_SITUATIONS = ("deck pour", "wind on bare steel")
BEND_BUCKLING = "min(0.9*E*k/(D/tw)^2, Rh*Fyf, Fyw/0.7)"

_RULES = {
    "yield": ("6.10.3.2.1-1", "yield of {} flange in compression", "fbu + fl", "Rh*Fyf"),
    "local": ("6.10.3.2.1-2", "local buckling of {} flange", "fbu + fl/3", "Fnc"),
    "lateral": ("6.10.3.2.1-2", "lateral buckling of {} flange", "fbu + fl/3", "Fnc"),
    "web": ("6.10.3.2.1-3", "web bend-buckling at {} flange", "fbu", BEND_BUCKLING),
    "tension": ("6.10.3.2.2-1", "yield of {} flange in tension", "fbu + fl", "Rh*Fyf"),
    "limit": ("6.10.1.6", "lateral bending of {} flange", "fl", "0.6*Fyf"),
}
_SYSTEM = Rule(
    "6.10.3.4.2", "deck pour: system buckling", "construction", "moment", "2*Mu", "0.7*Mgs", False
)


@cache
def _rule(mode: str, flange: str, case: int) -> Rule:
    clause, name, demand, capacity = _RULES[mode]
    name = f"{_SITUATIONS[case]}: {name.format(flange)}"
    # The wind speed and drag of a bare girder are from memory.
    return Rule(clause, name, "construction", "stress", demand, capacity, case == POUR)


class BareSteel:
    """With `frame`, the wind's lateral moments are the shell model's: there is no plan bracing."""

    def __init__(self, member: Member, *, frame: bool) -> None:
        self.member, self.frame = member, frame
        self.poured = Poured(member, "moment")
        bridge, loads = member.bridge, member.bridge.loads
        self.eta = eta = loads.load_modifier
        idle = IDLE_WIND_SHARE * loads.wind_speed
        self.storm = eta * wind_pressure(idle, BARE_DRAG)
        self.breeze = eta * wind_pressure(min(idle, POUR_WIND), BARE_DRAG)
        # The brackets carry half the overhang's concrete, and bear on the foot of the web.
        self.concrete = bridge.deck.unit_weight * bridge.deck.thickness * bridge.overhang / 2
        self.bracket_depth = member.least_by_bay(member.plates.web_depth)
        self.brackets = {f: self._bracket(f) for f in (*POUR_FACTORS, WITH_WIND)}
        steel = WITH_WIND.dead * eta * member.effects["moment.steel"]
        self.moments = {
            f.sense: self._stack(self.poured.envelope(f.sense), f.sense * steel)
            for f in member.flanges
        }

    def _stack(self, pour: Real, wind: Real) -> Array:
        stack = np.array(np.broadcast_arrays(pour, wind))
        return stack.reshape(2, *[1] * (self.member.axes + 1 - stack.ndim), *stack.shape[1:])

    def _bracket(self, factors: PourFactors) -> Real:
        m, loads = self.member, self.member.bridge.loads
        w = self.eta * (factors.dead * self.concrete + factors.construction * loads.bracket_line)
        P = self.eta * factors.construction * loads.finishing_machine
        return bracket_moment(w, P, m.bridge.overhang, self.bracket_depth, m.bay_length)

    def _unit_wind(self, flange: Flange) -> Real:
        """By bay: the lateral moment from a unit pressure."""
        m = self.member
        if not self.frame:
            return braced_wind_moment(1.0, m.bay_depth, m.bay_length)
        return (
            m.stations.bays.greatest(np.abs(m.effects[f"lateral_{flange.name}.wind"])) / UNIT_WIND
        )

    def _lateral_moment(self, flange: Flange) -> Array:
        """The pour takes the greatest of its combinations', beside its greatest vertical moment."""
        wind = self._unit_wind(flange)
        first, second = (self.brackets[factors] for factors in POUR_FACTORS)
        calm = np.maximum(first, second)
        pour = np.maximum(calm, self.brackets[WITH_WIND] + self.breeze * wind)
        return self._stack(pour, self.storm * wind)

    def _lateral_sheet(self, flange: Flange, place: Place) -> Sheet:
        m, loads = self.member, self.member.bridge.loads
        bay, unit = place.among(m.layout.bay), self._unit_wind(flange)
        pressure = self.storm if place.case == WIND else self.breeze
        wind = bay.sheet(
            "Mw = Pz/P1*Mframe" if self.frame else "Mw = Pz*dw/2*Lb^2/10",
            Pz=pressure,
            P1=UNIT_WIND,
            Mframe=unit * UNIT_WIND,
            dw=m.bay_depth,
            Lb=m.bay_length,
        )
        if place.case == WIND:
            return wind + Sheet(("Ml = Mw",))
        totals = {factors: bay(moment) for factors, moment in self.brackets.items()}
        totals[WITH_WIND] += pressure * bay(unit)
        factors = max(totals, key=totals.__getitem__)
        return wind + bay.sheet(
            "Fl = (gDl*wc + gCl*wb)*a/hb",
            "Pl = gCl*Pm*a/hb",
            "Ml = Fl*Lb^2/12 + Pl*Lb/8" + (" + Mw" if factors is WITH_WIND else ""),
            gDl=self.eta * factors.dead,
            gCl=self.eta * factors.construction,
            wc=self.concrete,
            wb=loads.bracket_line,
            Pm=loads.finishing_machine,
            a=m.bridge.overhang,
            hb=self.bracket_depth,
        )

    def _stress_sheet(self, flange: Flange, sense: int, place: Place) -> Sheet:
        m = self.member
        if place.case == POUR:
            moment = self.poured.sheet(place, sense)
        else:
            own = sense * m.effects["moment.steel"]
            moment = place.sheet("Mu = gD*Mdc", gD=WITH_WIND.dead * self.eta, Mdc=own)
            moment = moment.under("Construction: steel alone, 1.25 DC + WS")
        return moment + m.piece_sheet(
            place, "fbu = Mu*ys/Is", ys=flange.lever(m.steel), Is=m.steel.inertia
        )

    def flange_checks(self, flange: Flange) -> list[Check]:
        m, bays = self.member, self.member.stations.bays
        resistance = Resistance(m, flange, m.steel, sheds=False)
        unit, lateral = m.unit_stress(flange, m.steel), self._lateral_moment(flange)
        moment = self.moments[flange.sense]
        braced = Braced(resistance, moment, moment * unit, lateral)
        first_order = bays.spread(lateral) / flange.lateral_modulus_at_points
        tension = self.moments[-flange.sense] * unit + first_order
        yielding = m.gather(resistance.Rh * flange.strength)
        stress_sheet = partial(self._stress_sheet, flange, flange.sense)
        lateral_sheet = partial(self._lateral_sheet, flange)

        def at_point(place: Place) -> Sheet:
            return braced.point_sheet(place, stress_sheet, lateral_sheet) + resistance.local_steps()

        def over_bay(place: Place) -> Sheet:
            return braced.lateral_sheet(place, stress_sheet, lateral_sheet)

        def in_tension(place: Place) -> Sheet:
            stress = self._stress_sheet(flange, -flange.sense, place) + lateral_sheet(place)
            return stress + resistance.sheet(place) + Sheet(("fl = Ml/(tf*bf^2/6)",))

        bay_demand = bays.spread(braced.bay_stress + braced.bay_lateral / 3)
        modes: list[tuple[str, Array, Array, Writer]] = [
            ("yield", braced.stress + braced.lateral, yielding, at_point),
            ("local", braced.stress + braced.lateral / 3, m.gather(resistance.local), at_point),
            ("lateral", bay_demand, bays.spread(braced.bay_capacity), over_bay),
            ("limit", braced.lateral, 0.6 * flange.yield_at_points, at_point),
            ("tension", tension, yielding, in_tension),
        ]
        checks = [c for mode in modes for c in _by_situation(flange, *mode)]
        # The steel alone is a stage of the pour, and the wind adds nothing in the web.
        web = _rule("web", flange.name, POUR)
        return [
            *checks,
            web.check(braced.stress[POUR], m.gather(resistance.bend_buckling), at_point),
        ]

    def system_buckling(self) -> Check:
        m, spans = self.member, self.member.stations.spans
        top, bottom, moment = m.top, m.bottom, self.moments[SAGGING][POUR]
        c, t = (f.lever(m.steel) - f.thickness / 2 for f in m.flanges)
        lateral = buckling.effective_lateral_inertia(
            top.lateral_inertia, bottom.lateral_inertia, c, t
        )
        peak = spans.spread(np.maximum(spans.greatest(moment), 1.0))
        # The sagging zone fades out over its last 5% of moment, so that no point drops out at once.
        weight = m.stations.tributary_length * (ramp(moment, 0.0, 0.05 * peak) + 1e-9)
        length = spans.total(weight)
        Ix, Ieff = (
            spans.total(weight * m.gather(np.asarray(i))) / length
            for i in (m.steel.inertia, lateral)
        )
        L, spacing = np.array(m.bridge.spans), m.bridge.girder_spacing
        Cbs = 1.1 if len(L) == 1 else 2.0
        Mgs = buckling.system_buckling(E, spacing, L, Ix, Ieff, Cbs)

        def write(place: Place) -> Sheet:
            span = spans.members(place.index)
            worst = self.poured.sheet(Place(span.start + int(moment[span].argmax())), SAGGING)
            # A span that never sags has nothing to buckle it.
            moments = worst if place(peak) > 1 else replace(worst, steps=(), values={"Mu": 1.0})
            return moments + place.among(m.layout.span).sheet(
                "Mgs = Cbs*pi^2*S*E*sqrt(Ieff*Ix)/L^2",
                Cbs=Cbs,
                S=spacing,
                E=E,
                Ieff=Ieff,
                Ix=Ix,
                L=L,
            )

        return _SYSTEM.check(2 * peak, spans.spread(0.7 * Mgs), write)


def _by_situation(
    flange: Flange, mode: str, demand: Array, capacity: Array, write: Writer
) -> list[Check]:
    stacked = capacity.ndim == demand.ndim
    continuous = None if mode == "tension" else softened(np.maximum(demand, 0.0) / capacity)
    return [
        _rule(mode, flange.name, case).check(
            demand[case],
            capacity[case] if stacked else capacity,
            partial(_under, write, case),
            continuous=None if continuous is None else continuous[case],
        )
        for case in (POUR, WIND)
    ]


def _under(write: Writer, case: int, place: Place) -> Sheet:
    return write(Place(place.index, case))


def construction_checks(member: Member, *, frame: bool) -> list[Check]:
    bare = BareSteel(member, frame=frame)
    flanges = [check for flange in member.flanges for check in bare.flange_checks(flange)]
    return [*flanges, bare.system_buckling()]
