"""The compressed side of a noncompact section: its flange (6.10.4.2.4 to 6) and its web.

Arrays run over the check points, behind any stacked load combinations.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from checks.aashto.clauses import buckling, web
from checks.aashto.clauses.curves import ramp
from checks.aashto.combinations import Bending
from checks.aashto.compression import coefficient_sheet
from checks.aashto.member import E, Flange, Member
from checks.aashto.sheet import Place, Sheet, Writer
from checks.aashto1998 import clauses
from checks.aashto1998.rules import recalled
from checks.arrays import Array
from checks.check import Check, LimitState
from checks.sections import Elastic

LOCAL = "Rb*Rh*min(1.904*E/((bf/(2*tf))^2*sqrt(2*Dc/tw)), Fyf)"


@dataclass(frozen=True, eq=False)
class Compressed:
    member: Member
    flange: Flange
    section: Elastic  # the one that sets Rh
    stress: Array
    Dc: Array
    write: Writer  # gives fbu

    @classmethod
    def on(
        cls, m: Member, flange: Flange, section: Elastic, stress: Array, write: Writer
    ) -> "Compressed":
        """With Dc from the section's own axis."""
        Dc = np.maximum(flange.web_depth(section), 0.01 * m.plates.web_depth)
        return cls(m, flange, section, stress, m.gather(Dc), write)

    @classmethod
    def staged(cls, bending: Bending) -> "Compressed":
        """With Dc from the summed stresses (6.10.3.1.4a)."""
        m, flange = bending.member, bending.compressed
        stress, tension = bending.stress[flange], bending.stress[m.other(flange)]
        d, tf = m.gather(m.plates.depth), m.gather(flange.thickness)
        Dc = web.depth_in_compression(d, tf, stress, tension)
        return cls(
            m, flange, bending.section, stress, Dc, lambda p: bending.stress_sheet(p, flange)
        )

    @cached_property
    def tw(self) -> Array:
        return self.member.gather(self.member.plates.web_thickness)

    @cached_property
    def slenderness(self) -> Array:
        return 2 * self.Dc / self.tw

    @cached_property
    def fc(self) -> Array:
        return np.maximum(self.stress, 1.0)

    @cached_property
    def lambda_b(self) -> Array:
        m = self.member
        return m.gather(clauses.shedding_coefficient(self.flange.area, m.other(self.flange).area))

    @cached_property
    def Rh(self) -> Array:
        return self.member.gather(self.member.hybrid_factor(self.section))

    @cached_property
    def Rb(self) -> Array:
        area = self.member.gather(self.flange.area)
        Rb = clauses.load_shedding(E, self.Dc, self.tw, area, self.fc, self.lambda_b)
        return np.where(self.member.stiffened_points, 1.0, Rb)

    @cached_property
    def held(self) -> Array:
        """Fn of a flange that cannot buckle."""
        return self.Rb * self.Rh * self.flange.yield_at_points

    @cached_property
    def local(self) -> Array:
        f = self.flange
        outstand = self.member.gather(f.width / (2 * f.thickness))
        Fcr = clauses.local_buckling(E, outstand, self.slenderness, f.yield_at_points)
        return self.Rb * self.Rh * Fcr

    def sheet(self, place: Place) -> Sheet:
        """fbu, the plates, Dc, Rh and Rb."""
        m, stress = self.member, self.write(place)
        # Over a bay, the stress may come from another piece than the one that resists it.
        section = m.plate_sheet(place, self.flange) + m.hybrid_sheet(place, self.section)
        own = tuple(step for step in stress.steps if step.startswith(("M", "f")))
        shed = "max(1 - awc*max(2*Dc/tw - lambda_b*sqrt(E/fs), 0)/(1200 + 300*awc), 0.05)"
        return (
            replace(stress, steps=own)
            + section
            + place.sheet(
                "fs = max(fbu, 1)",
                "lambda_b = 4.64 + 1.12*min(max((bf*tf/Aft - 1)/0.02, 0), 1)",
                "awc = 2*Dc*tw/(bf*tf)",
                "Rb = 1" if place(m.stiffened_points) else f"Rb = {shed}",
                Dc=self.Dc,
                Aft=m.gather(m.other(self.flange).area),
            )
        )

    def slenderness_check(self, situation: str, state: LimitState) -> Check:
        name = f"{situation}: web slenderness at {self.flange.name} flange"
        rule = recalled("6.10.2.2", name, state, "", "2*Dc/tw", "limit*sqrt(E/fs)")
        limit = np.where(self.member.stiffened_points, 11.63, 6.77)
        capacity = limit * np.sqrt(E / self.fc)
        demand = np.broadcast_to(self.slenderness, capacity.shape)
        return rule.worst(demand, capacity, lambda p: self.sheet(p) + p.sheet(limit=limit))

    def web_check(self, clause: str, situation: str, state: LimitState) -> Check:
        m, s = self.member, self.member.plates
        name = f"{situation}: web bend-buckling at {self.flange.name} flange"
        rule = recalled(clause, name, state, "stress", "fcw", "min(0.9*E*alpha*k/(D/tw)^2, Fyw)")
        D, tf, Fyw = map(m.gather, (s.web_depth, self.flange.thickness, s.web_yield))
        k = m.bend_buckling_coefficient(D, self.Dc, m.stiffened_points)
        alpha = np.where(m.stiffened_points | (state == "fatigue"), 1.0, 1.25)

        def write(place: Place) -> Sheet:
            edge = place.sheet("fcw = max(fbu, 0)*Dc/(Dc + tf)", alpha=alpha)
            return self.sheet(place) + coefficient_sheet(place, m, place(self.Dc / D)) + edge

        stress = np.maximum(self.stress, 0.0) * self.Dc / (self.Dc + tf)
        return rule.worst(stress, clauses.web_buckling(E, D, self.tw, k, alpha, Fyw), write)


class Unbraced:
    """Lateral buckling between cross beams. Each section of a bay meets its greatest stress."""

    def __init__(self, side: Compressed, moment: Array) -> None:
        m, flange, at = side.member, side.flange, side.member.stations

        def at_peak(place: Place) -> Sheet:
            bay = at.bays.members(place.index)
            places = (Place(point, place.case) for point in range(bay.start, bay.stop))
            return side.write(max(places, key=lambda p: p(side.stress)))

        self.side = replace(
            side, stress=at.bays.spread(at.bays.greatest(side.stress)), write=at_peak
        )
        ends = moment.take(at.bays.first, -1), moment.take(at.bays.last, -1)
        self.moments = np.maximum(*ends), moment.take(at.quarter_points[1], -1), np.minimum(*ends)
        self.Cb = at.bays.spread(
            np.where(at.spliced_bay, 1.0, clauses.moment_gradient(*self.moments))
        )
        bf, tf = m.gather(flange.width), m.gather(flange.thickness)
        self.rt = buckling.gyration_radius(bf, tf, side.Dc, side.tw)
        self.bare = side.section is m.steel
        if self.bare:
            self.Fn = self._bare()
        else:
            u = clauses.composite_lateral_buckling(
                E, at.bay_length, self.rt, flange.yield_at_points
            )
            self.Fn = self.side.held * np.minimum(self.Cb * u, 1.0)

    def _bare(self) -> Array:
        """6.10.4.2.6a, divided by Sxc."""
        side, m, s = self.side, self.side.member, self.side.member.plates
        Fyc, Lb = side.flange.yield_at_points, m.stations.bay_length
        squares = s.web_area * s.web_thickness**2 + sum(f.area * f.thickness**2 for f in m.flanges)
        self.J, self.Sxc = m.gather(squares / 3), 1 / m.unit_stress(side.flange, m.steel)
        Iyc, d = m.gather(side.flange.lateral_inertia), m.gather(s.depth)
        stocky = clauses.stocky_lateral_buckling(E, Lb, Iyc, self.J, d) / (self.Sxc * Fyc)
        Lp = 1.76 * self.rt * np.sqrt(E / Fyc)
        self.Lr = np.maximum(4.44 * np.sqrt(Iyc * d * E / (self.Sxc * Fyc)), 1.01 * Lp)
        slender = clauses.slender_lateral_buckling(Lb, Lp, self.Lr)
        # The code's step from one formula to the other is spread over 2%, on the safe side.
        ratio = side.slenderness / (side.lambda_b * np.sqrt(E / Fyc))
        self.slender = ramp(ratio, 0.98, 1.0) * ~m.stiffened_points
        first = np.minimum(self.Cb * stocky, 1.0)
        second = side.Rb * np.minimum(self.Cb * slender, 1.0)
        return np.asarray(side.Rh * Fyc * (first + (second - first) * self.slender))

    def sheet(self, place: Place) -> Sheet:
        """Ends in Fnc."""
        m = self.side.member
        bay = place.among(m.layout.bay)
        gradient = bay.sheet(
            "rm = min(max(max(2*MB - M2, M0)/max(M2, 1e-9), -1), 1)",
            "Cb = 1" if bay(m.stations.spliced_bay) else "Cb = min(1.75 - 1.05*rm + 0.3*rm^2, 2.3)",
            "rt = bf/sqrt(12*(1 + Dc*tw/(3*bf*tf)))",
            Lb=m.bay_length,
            **dict(zip(("M2", "MB", "M0"), self.moments, strict=True)),
        )
        composite = (
            "xb = Lb/rt*sqrt(Fyf/E)",
            "u = min(1.33 - 0.187*min(xb, 4.44), 9.86/xb^2)",
            "Fnc = Rb*Rh*Fyf*min(Cb*u, 1)",
        )
        return (
            self.side.sheet(place)
            + gradient
            + (self._bare_sheet(place) if self.bare else Sheet(composite))
        )

    def _bare_sheet(self, place: Place) -> Sheet:
        elastic = place(self.side.member.stations.bay_length) > place(self.Lr)
        return place.sheet(
            "Iyc = tf*bf^3/12",
            "u1 = min(Cb*3.14*E*Iyc/Lb*sqrt(0.772*J/Iyc + 9.87*(d/Lb)^2)/(Sxc*Fyf), 1)",
            "Lp = 1.76*rt*sqrt(E/Fyf)",
            "Lr = max(4.44*sqrt(Iyc*d*E/(Sxc*Fyf)), 1.01*Lp)",
            "u = 0.5*(Lr/Lb)^2" if elastic else "u = 1 - 0.5*max((Lb - Lp)/(Lr - Lp), 0)",
            "u2 = Rb*min(Cb*u, 1)",
            "Fnc = Rh*Fyf*(u1 + (u2 - u1)*slender)",
            J=self.J,
            Sxc=self.Sxc,
            slender=self.slender,
        )
