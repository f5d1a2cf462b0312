"""Strength in hogging: 6.10.8, or Appendix A6 where that is allowed and gives more.

A6 is written in moments. Here it is divided by Sxc or Sxt, so that both routes are in stresses.
"""

from dataclasses import replace
from functools import partial

import numpy as np

from checks.aashto.clauses import appendix_a6, buckling, plastic
from checks.aashto.combinations import Bending
from checks.aashto.compression import (
    INELASTIC_CURVE,
    LOCAL_CURVE,
    SHEDDING_STEPS,
    Braced,
    Resistance,
)
from checks.aashto.member import E, Flange
from checks.aashto.sheet import Place, Rule, Sheet, Writer, softened, spread_check
from checks.arrays import Array
from checks.check import Check, Working

_COMPRESSION = "max(fbu + fl/3, 0)"
_LOCAL = Rule(
    "6.10.8.2.2, A6.3.2",
    "flexure, hogging: local buckling of bottom flange",
    "strength",
    "stress",
    _COMPRESSION,
    "Fnc",
)
_LATERAL = replace(
    _LOCAL, clause="6.10.8.2.3, A6.3.3", name="flexure, hogging: lateral buckling of bottom flange"
)
_TENSION = Rule(
    "6.10.8.1.3, A6.1.4", "flexure, hogging: top flange", "strength", "stress", "max(fbu, 0)", "Fnt"
)
_LIMIT = Rule(
    "6.10.1.6", "wind: lateral bending of bottom flange", "strength", "stress", "fl", "0.6*Fyf"
)


class AppendixA6:
    """By segment, with the yield moments where the bare steel's moment is greatest."""

    def __init__(self, bending: Bending, resistance: Resistance) -> None:
        self.member = m = bending.member
        self.resistance = resistance
        s, segment = m.plates, m.by_segment
        _, slenderness, limit = resistance.web_slenderness
        balance = 0.3 * m.top.lateral_inertia / m.bottom.lateral_inertia
        # At most 1 where the appendix may be used (6.10.6.2.3).
        by_piece = np.where(m.may_yield, np.maximum(slenderness / limit, balance), np.inf)
        self.condition = segment(by_piece)

        Mp, Dcp = plastic.hogging_plastic(s, m.bar_area * m.deck.bar_yield, m.bar_height)
        self.Mp, self.Dcp, Rh = segment(Mp), segment(Dcp), segment(resistance.Rh)
        on_steel = np.maximum(m.stations.segments.greatest(bending.on_steel), 0.0)
        self.Myt, self.Myc = (self._yield_moment(flange, on_steel) for flange in m.flanges)
        Fyc, slenderness, limit = segment(s.bottom_yield), segment(slenderness), segment(limit)
        shape = self.Mp / (Rh * np.minimum(self.Myc, self.Myt))
        compact = appendix_a6.compact_limit(E, Fyc, shape, segment(resistance.Dc), self.Dcp, limit)
        self.Sxc, self.Sxt = self.Myc / Fyc, self.Myt / segment(s.top_yield)
        web = slenderness, compact, limit
        self.cap = appendix_a6.plastified(self.Mp, Rh * self.Myc, *web) / self.Sxc
        self.tension = appendix_a6.plastified(self.Mp, Rh * self.Myt, *web) / self.Sxt

        Fyr = appendix_a6.residual_yield(Fyc, segment(s.web_yield), Rh * self.Myt, self.Sxc)
        outstand = segment(s.bottom_width / (2 * s.bottom_thickness))
        thinness = segment(s.web_depth / s.web_thickness)
        self.local = appendix_a6.local_buckling(E, outstand, thinness, Fyc, Fyr, self.cap)
        self.J = appendix_a6.torsion_constant(s)
        self.h = (s.depth + s.web_depth) / 2
        self.S = m.cracked.inertia / m.cracked.axis
        X, rt = segment(self.J / (self.S * self.h)), segment(resistance.rt)
        Lb = m.stations.bays_of_segments.spread(m.bay_length)
        self.uniform = appendix_a6.uniform_lateral_buckling(E, Lb, rt, X, Fyc, 0.5 * Fyc, self.cap)

    def _yield_moment(self, flange: Flange, on_steel: Array) -> Array:
        m = self.member
        steel, cracked = (m.by_segment(flange.lever(s) / s.inertia) for s in (m.steel, m.cracked))
        # Heavy bars can draw the axis up to the top flange, which then never yields first.
        cracked = np.maximum(cracked, 0.01 * steel)
        return plastic.yield_moment(
            m.by_segment(flange.strength), on_steel, on_steel * steel, cracked
        )

    def sheet(self, place: Place) -> Sheet:
        """Fmax and Fnt, after the bottom flange's `Resistance.sheet`."""
        m = self.member
        fall = "min(max((lambda_w - lambda_pw)/(lambda_rw - lambda_pw), 0), 1)"
        return m.piece_sheet(
            place, Fyt=m.top.strength, J=self.J, h=self.h, Sx=self.S
        ) + place.among(m.stations.segments.of_point).sheet(
            *SHEDDING_STEPS,
            "lambda_pw = min(sqrt(E/Fyf)/max(0.54*Mp/(Rh*min(Myc, Myt)) - 0.09, 0.01)^2"
            "*Dc/max(Dcp, 1e-6*Dc), 0.98*lambda_rw)",
            f"Rpc = min(Mp + (Rh*Myc - Mp)*{fall}, Mp)/Myc",
            f"Rpt = min(Mp + (Rh*Myt - Mp)*{fall}, Mp)/Myt",
            "Fmax = Rpc*Fyf",
            "Fnt = Rpt*Fyt",
            Mp=self.Mp,
            Dcp=self.Dcp,
            Myc=self.Myc,
            Myt=self.Myt,
        )

    def local_steps(self) -> Sheet:
        return Sheet(
            (
                "Fyr = max(min(0.7*Fyf, Rh*Myt*Fyf/Myc, Fyw), 0.5*Fyf)",
                "kc = min(max(4/sqrt(D/tw), 0.35), 0.76)",
                "lambda_rf = 0.95*sqrt(E*kc/Fyr)",
                *(step.replace("Rb*", "") for step in LOCAL_CURVE),
            )
        )

    def lateral_steps(self, before: Sheet) -> Sheet:
        limits = Sheet(
            (
                "Fyr = 0.5*Fyf",
                "X = J/(Sx*h)",
                "Lr = 1.95*rt*E/Fyr*sqrt(X)*sqrt(1 + sqrt(1 + 6.76*(Fyr/(E*X))^2))",
            )
        )
        elastic = "F1 = min(pi^2*E/(Lb/rt)^2*sqrt(1 + 0.078*X*(Lb/rt)^2), Fyr)"
        curve = elastic if (before + limits).known("Lb - Lr") > 0 else INELASTIC_CURVE
        return limits + Sheet((curve, "Fnc = min(Cb*F1, Fmax)"))


class Hogging:
    def __init__(self, bending: Bending) -> None:
        self.bending, self.member = bending, bending.member
        m = self.member
        self.resistance = Resistance(m, m.bottom, m.cracked, sheds=True)
        stress = bending.stress[m.bottom]
        self.braced = Braced(self.resistance, bending.total, stress, bending.wind_moment)
        self.a6 = AppendixA6(bending, self.resistance)
        self.spread = m.stations.segments.spread
        self.condition = self.spread(self.a6.condition)
        self.a6_stress = bending.total / self.spread(self.a6.Sxc)
        self._stress_sheet = partial(bending.stress_sheet, flange=m.bottom)

    def _a6_stress_sheet(self, place: Place, modulus: Array) -> Sheet:
        segment = place.among(self.member.stations.segments.of_point)
        sheet = self.bending.sheet(place) + segment.sheet("fbu = Mu/Sy", Sy=modulus)
        return replace(sheet, load=f"{sheet.load}, by Appendix A6")

    def _point_sheet(self, place: Place) -> Sheet:
        return self.braced.point_sheet(place, self._stress_sheet, self.bending.wind_sheet)

    def local(self) -> Check:
        third, a6 = self.braced.lateral / 3, self.a6

        def by_a6(place: Place) -> Sheet:
            stress = partial(self._a6_stress_sheet, modulus=a6.Sxc)
            sheet = self.braced.point_sheet(place, stress, self.bending.wind_sheet)
            return sheet + a6.sheet(place) + a6.local_steps()

        plain = _LOCAL.worst(
            np.maximum(self.braced.stress + third, 0.0),
            self.member.gather(self.resistance.local),
            lambda place: self._point_sheet(place) + self.resistance.local_steps(),
        )
        liberal = _LOCAL.worst(
            np.maximum(self.a6_stress + third, 0.0), self.spread(a6.local), by_a6
        )
        return _better(plain, liberal, self.condition)

    def lateral(self) -> Check:
        at, braced, a6 = self.member.stations, self.braced, self.a6
        third, wind = braced.bay_lateral / 3, self.bending.wind_sheet

        def by_a6(place: Place) -> Sheet:
            weakest = braced.peak(place, -self.spread(np.minimum(a6.uniform, a6.cap)))
            stress = self._a6_stress_sheet(braced.peak(place, self.a6_stress), a6.Sxc)
            sheet = braced.bay_sheet(place, weakest, stress, wind) + a6.sheet(weakest)
            return sheet + a6.lateral_steps(sheet)

        uniform, cap = (at.bays_of_segments.least(values) for values in (a6.uniform, a6.cap))
        # Worked by bay, and only then spread over the points.
        plain = _LATERAL.worst(
            np.maximum(braced.bay_stress + third, 0.0),
            braced.bay_capacity,
            self._from_bay(lambda place: braced.lateral_sheet(place, self._stress_sheet, wind)),
        )
        liberal = _LATERAL.worst(
            np.maximum(at.bays.greatest(self.a6_stress) + third, 0.0),
            buckling.lateral_buckling(braced.Cb, uniform, cap),
            self._from_bay(by_a6),
        )
        by_bay = _better(plain, liberal, at.bays_of_segments.greatest(a6.condition))
        return spread_check(by_bay, self.member.layout.bay)

    def _from_bay(self, write: Writer) -> Writer:
        return lambda bay: write(bay.among(self.member.stations.bays.first))

    def tension(self) -> Check:
        m, bending, a6 = self.member, self.bending, self.a6
        plain = _TENSION.worst(
            np.maximum(bending.stress[m.top], 0.0),
            bending.Rh * m.top.yield_at_points,
            lambda place: bending.stress_sheet(place, m.top) + Sheet(("Fnt = Rh*Fyf",)),
        )
        liberal = _TENSION.worst(
            np.maximum(bending.total, 0.0) / self.spread(a6.Sxt),
            self.spread(a6.tension),
            lambda p: self._a6_stress_sheet(p, a6.Sxt) + self.resistance.sheet(p) + a6.sheet(p),
        )
        return _better(plain, liberal, self.condition)

    def lateral_limit(self) -> Check:
        limit = 0.6 * self.member.bottom.yield_at_points
        check = _LIMIT.worst(self.braced.lateral, limit, self._point_sheet)
        return replace(check, continuous_ratio=softened(check.demand / limit))


def _better(plain: Check, liberal: Check, condition: Array) -> Check:
    """The liberal check where the condition is at most 1 and it gives the lower ratio."""
    safe, bold = (np.asarray(check.demand / check.capacity) for check in (plain, liberal))
    chosen = (condition <= 1) & (bold < safe)

    def explain(point: int) -> Working:
        write = (liberal if chosen[point] else plain).explain
        assert write is not None
        return write(point)

    return replace(
        plain,
        demand=np.where(chosen, liberal.demand, plain.demand),
        capacity=np.where(chosen, liberal.capacity, plain.capacity),
        continuous_ratio=softened(np.minimum(safe, np.maximum(bold, condition))),
        explain=explain,
    )


def hogging_checks(bending: Bending) -> list[Check]:
    hogging = Hogging(bending)
    return [hogging.local(), hogging.lateral(), hogging.tension(), hogging.lateral_limit()]
