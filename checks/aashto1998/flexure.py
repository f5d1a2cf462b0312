"""Flexural strength (6.10.4): in moments where a section is compact, else in staged stresses."""

from dataclasses import dataclass, replace
from functools import partial, reduce
from typing import cast

import numpy as np

from checks.aashto.clauses import plastic
from checks.aashto.clauses.curves import ramp
from checks.aashto.combinations import Bending
from checks.aashto.member import HOGGING, SAGGING, E, Flange
from checks.aashto.sheet import Place, Sheet, Writer
from checks.aashto1998 import clauses, wind
from checks.aashto1998.compression import LOCAL, Compressed, Unbraced
from checks.aashto1998.member import Member1998
from checks.aashto1998.rules import SENSES, recalled
from checks.arrays import Array
from checks.check import Check

# Stands for "cannot be compact", and keeps the continuous ratios finite.
_NEVER = 1e3


@dataclass(frozen=True, eq=False)
class Limit:
    """One stress limit of a noncompact section."""

    clause: str
    name: str
    stress: Array
    Fy: Array
    Fn: Array
    symbols: str  # of Fn
    write: Writer
    windward: bool  # the bottom flange, which the deck does not hold against the wind


class Flexure:
    """In one sense. `condition` is at most 1 where the section is compact."""

    def __init__(self, member: Member1998, sense: int) -> None:
        self.member = m = member
        cases, factors = wind.combinations(m.bridge.loads)
        self.bending = b = Bending(m, sense, cases)
        self.wind = wind.LateralBending(m, m.bottom, factors)
        self.lateral = self.wind.stress()
        self.name = f"flexure, {SENSES[sense]}"
        write = partial(b.stress_sheet, flange=b.compressed)
        if sense == SAGGING and m.deck.composite:
            self.side = Compressed.staged(b)
        else:
            self.side = Compressed.on(m, b.compressed, b.section, b.stress[b.compressed], write)
        self.bay = Unbraced(self.side, b.total) if sense == HOGGING else None
        self.limits = self._limits()

        self.My = np.maximum(np.minimum(*map(self._yield_moment, m.flanges)), 1.0)
        self.Mn, condition, self._plastic_sheet = (
            self._hogging(self.bay) if self.bay else self._sagging()
        )
        self.condition = np.where(m.may_yield.take(m.layout.piece, -1), condition, _NEVER)

    def _yield_moment(self, flange: Flange) -> Array:
        m, b = self.member, self.bending
        permanent = b.on_steel + b.long_term if b.sense == SAGGING else b.on_steel
        # A flange at the neutral axis would go from never yielding to yielding in one step.
        unit = np.maximum(m.unit_stress(flange, b.section), 0.05 * m.unit_stress(flange, m.steel))
        return plastic.yield_moment(flange.yield_at_points, permanent, b.permanent[flange], unit)

    def _limits(self) -> list[Limit]:
        m, b, side = self.member, self.bending, self.side
        pulled, Fyc = m.other(side.flange), side.flange.yield_at_points
        Fyt, write = pulled.yield_at_points, partial(b.stress_sheet, flange=pulled)
        tension = b.stress[pulled], Fyt, b.Rh * Fyt, "Rh*Fyf", write, pulled is m.bottom
        limits = [Limit("6.10.4.2.4b", f"{pulled.name} flange", *tension)]
        if b.sense == SAGGING and m.deck.composite:
            held = side.stress, Fyc, side.held, "Rb*Rh*Fyf", side.sheet, False
            return [Limit("6.10.4.2.4a", "top flange", *held), *limits]
        name = f"yield or local buckling of {side.flange.name} flange"
        local = side.stress, Fyc, side.local, LOCAL, side.sheet, side.flange is m.bottom
        limits.append(Limit("6.10.4.2.4a", name, *local))
        if bay := self.bay:
            clause = "6.10.4.2.5a" if m.deck.composite else "6.10.4.2.6a"
            lateral = bay.side.stress, Fyc, bay.Fn, "Fnc", bay.sheet, True
            limits.append(Limit(clause, "lateral buckling of bottom flange", *lateral))
        return limits

    def _sagging(self) -> tuple[Array, Array, Writer]:
        m, s, deck = self.member, self.member.plates, self.member.deck
        if not deck.composite:
            return self.My, np.asarray(_NEVER), lambda place: place.sheet("Mn = My", My=self.My)
        beff = cast(float, m.beff)  # one width for each piece broadcasts just as well
        section = plastic.sagging_plastic(s, beff, deck.thickness, deck.haunch, deck.strength)
        ductile = clauses.ductile_depth(section.Dt, s.bottom_yield)
        web = 2 * section.Dcp / s.web_thickness / (3.76 * np.sqrt(E / s.top_yield))
        Mp, Dp, ductile, web = map(m.gather, (section.Mp, section.Dp, ductile, web))
        Mn = clauses.compact_sagging(Mp, self.My, Dp, ductile)
        step = "Mp + (0.85*My - Mp)*min(max((Dp/Dd - 1)/4, 0), 1)"
        if len(m.bridge.spans) > 1:
            Mn = np.minimum(Mn, plastic.continuous_span_limit(self.bending.Rh, self.My))
            step = f"min({step}, 1.3*Rh*My)"

        def write(place: Place) -> Sheet:
            return place.sheet(f"Mn = {step}", Mp=Mp, My=self.My, Dp=Dp, Dd=ductile)

        return Mn, np.maximum(web, Dp / (5 * ductile)), write

    def _hogging(self, bay: Unbraced) -> tuple[Array, Array, Writer]:
        """A bay is compact only if all of it is."""
        m, s, bays = self.member, self.member.plates, self.member.stations.bays
        Mp, Dcp = plastic.hogging_plastic(s, cast(float, m.bars) * m.deck.bar_yield, m.bar_height)
        outstand = s.bottom_width / (2 * s.bottom_thickness)
        plates = clauses.compact_plates(E, 2 * Dcp / s.web_thickness, outstand, s.bottom_yield)
        Mp, ry = m.gather(Mp), m.gather(np.sqrt(m.lateral_inertia / m.steel.area))
        smaller = bays.spread(bay.moments[2].max(axis=0))
        longest = clauses.compact_bracing(E, smaller, Mp, ry, m.bottom.yield_at_points)
        plates = m.gather(np.where(m.may_yield, plates, _NEVER))
        condition = bays.spread(bays.greatest(np.maximum(plates, m.stations.bay_length / longest)))
        return Mp, condition, lambda place: place.sheet("Mn = Mp", Mp=Mp)

    def bending_share(self) -> Array:
        """At each point, for the interaction with shear (6.10.7.3.3). It has no step."""
        shares = [clauses.bending_share(x.stress, x.Fy, x.Fn).max(axis=0) for x in self.limits]
        stressed = reduce(np.maximum, shares)
        compact = clauses.bending_share(self.bending.total, self.My, self.Mn).max(axis=0)
        return np.asarray(compact + (stressed - compact) * ramp(self.condition, 0.98, 1.0))

    def checks(self) -> list[Check]:
        checks = [
            *map(self._noncompact, self.limits),
            self.side.slenderness_check(self.name, "strength"),
        ]
        if self.bay or self.member.deck.composite:
            checks.append(self._compact())
        return checks

    def _noncompact(self, limit: Limit) -> Check:
        symbols = "max(fbu, 0) + fl" if limit.windward else "max(fbu, 0)"
        name = f"{self.name}, noncompact: {limit.name}"
        rule = recalled(limit.clause, name, "strength", "stress", symbols, limit.symbols)
        demand = np.maximum(limit.stress, 0.0) + (self.lateral if limit.windward else 0.0)
        check = rule.worst(
            demand, limit.Fn, lambda p: limit.write(p) + self.wind.sheet(p), self.condition > 1
        )
        ratio = np.minimum(check.demand / check.capacity, self.condition)
        return replace(check, continuous_ratio=ratio)

    def _compact(self) -> Check:
        m, b = self.member, self.bending
        clause = "6.10.4.2.1" if self.bay else "6.10.4.2.2a"
        symbols = "max(Mu, 0) + fl*Sx"
        rule = recalled(clause, f"{self.name}, compact", "strength", "moment", symbols, "Mn")
        modulus = 1 / m.unit_stress(m.bottom, b.section)

        def write(place: Place) -> Sheet:
            sheet = b.stress_sheet(place, m.bottom) + self.wind.sheet(place)
            return sheet + self._plastic_sheet(place) + place.sheet(Sx=modulus)

        demand = np.maximum(b.total, 0.0) + self.lateral * modulus
        check = rule.worst(demand, self.Mn, write, self.condition <= 1)
        ratio = np.minimum(check.demand / check.capacity, 1 / np.maximum(self.condition, 1e-9))
        return replace(check, continuous_ratio=ratio)
