"""Transverse and longitudinal stiffeners (6.10.11.1, 6.10.11.3), sized by piece."""

from dataclasses import replace
from functools import cache, cached_property, partial

import numpy as np

from checks.aashto.clauses import stiffeners as clauses
from checks.aashto.combinations import Bending
from checks.aashto.member import SAGGING, STIFFENER_LEVEL, E, Member
from checks.aashto.shear import CLOSE_ASPECT, Panels
from checks.aashto.sheet import Place, Rule, Sheet
from checks.arrays import Array
from checks.check import Check, Dimension

THINNEST = 8.0
MARGIN = 1.02
_LONGITUDINAL_WIDTHS = np.concatenate([np.arange(60.0, 400, 5), np.arange(400.0, 2001, 25)])


def _sized(clause: str, name: str, dimension: Dimension, demand: str, capacity: str) -> Rule:
    return Rule(clause, name, "details", dimension, demand, capacity, sized=True)


_WIDTH = _sized("6.10.11.1.2", "transverse stiffener width", "length", "max(50 + D/30, bf/4)", "bt")
_THICKNESS = _sized("6.10.11.1.2", "transverse stiffener thickness", "length", "bt/16", "tp")
_INERTIA = _sized(
    "6.10.11.1.3",
    "transverse stiffener inertia",
    "inertia",
    "min(It1, It2) + (It2 - min(It1, It2))*rho_w",
    "tp*bt^3/3",
)
_SUPPORT = replace(
    _INERTIA,
    name="transverse stiffener inertia beside a longitudinal one",
    demand="bt/bl*D*Il/(3*do)",
    confirmed=False,
)
_L_WIDTH = _sized(
    "6.10.11.3.2", "longitudinal stiffener width", "length", "bl", "0.48*tl*sqrt(E/Fys)"
)
_L_INERTIA = _sized(
    "6.10.11.3.3",
    "longitudinal stiffener inertia",
    "inertia",
    "D*tw^3*max(2.4*(do/D)^2 - 0.13, 0)",
    "Il",
)
_L_RADIUS = _sized(
    "6.10.11.3.3",
    "longitudinal stiffener radius of gyration",
    "length",
    "0.16*do*sqrt(Fys/E)/sqrt(max(1 - 0.6*Fyf/(Rh*Fys), 0.02))",
    "sqrt(Il/(bl*tl + 18*tw^2))",
)
_L_STEEL = Rule(
    "6.10.11.3.3",
    "longitudinal stiffener steel beside the flanges'",
    "details",
    "stress",
    "0.6*Fyf/(0.98*Rh)",
    "Fys",
)
_SPACING = Rule(
    "6.10.11.1.1",
    "stiffener spacing beside a longitudinal stiffener",
    "details",
    "length",
    "do",
    f"{CLOSE_ASPECT}*D",
    False,
)


@cache
def _stress_rule(sense: int) -> Rule:
    name = f"longitudinal stiffener stress, {'sagging' if sense == SAGGING else 'hogging'}"
    demand = f"max(fbu - (fbu + ft)*(tf + {STIFFENER_LEVEL}*D)/d, 0)"
    return Rule("6.10.11.3.1", name, "strength", "stress", demand, "Rh*Fyw", False)


def _no_stiffener(m: Member, bending: Bending, place: Place) -> Sheet:
    plates = m.plate_sheet(place, bending.compressed) + m.hybrid_sheet(place, bending.section)
    return plates + place.sheet(fbu=0.0, ft=0.0)


def stiffener_stress_check(m: Member, bending: Bending) -> Check:
    s, flange = m.plates, bending.compressed
    rule, capacity = _stress_rule(bending.sense), bending.Rh * m.gather(s.web_yield)
    if not m.any_stiffened:
        return rule.check(0.0, capacity, partial(_no_stiffener, m, bending), m.stiffened_points)
    compression, tension = bending.stress[flange], bending.stress[m.other(flange)]
    level = m.gather((flange.thickness + STIFFENER_LEVEL * s.web_depth) / s.depth)
    stress = np.maximum(compression - (compression + tension) * level, 0.0)
    return rule.worst(stress, capacity, bending.depth_sheet, m.stiffened_points)


class WebStiffeners:
    """Plates of the web's steel. Arrays are by piece."""

    def __init__(self, member: Member) -> None:
        self.member, s = member, member.plates
        self.D, self.tw, self.Fys = s.web_depth, s.web_thickness, s.web_yield
        self.Fyc = np.maximum(s.top_yield, s.bottom_yield)
        self.widest_flange = np.maximum(s.top_width, s.bottom_width)
        factors = [member.hybrid_factor(e) for e in (member.steel, member.short, member.cracked)]
        self.Rh = np.minimum(factors[0], np.minimum(factors[1], factors[2]))

    @cached_property
    def longitudinal(self) -> tuple[Array, Array]:
        """The width and thickness that each piece would need, whether it has one or not."""
        at = self.member.stations
        do = at.pieces.greatest(at.panel_length)
        width = _LONGITUDINAL_WIDTHS.reshape(-1, *[1] * self.D.ndim)
        if not self.member.any_stiffened:
            width = width[:1]
        Il, r = clauses.longitudinal_section(width, self._thickness(width), self.tw)
        stiff = Il >= MARGIN * clauses.least_longitudinal_inertia(self.D, self.tw, do)
        stable = r >= MARGIN * clauses.least_longitudinal_radius(E, do, self.Fys, self.Fyc, self.Rh)
        chosen = np.where(stiff & stable, width, width[-1]).min(axis=0)
        return chosen, self._thickness(chosen)

    def _thickness(self, width: Array) -> Array:
        needed = MARGIN * width / clauses.greatest_width(E, 1.0, self.Fys)
        return np.maximum(np.ceil(needed), THINNEST)

    @cached_property
    def transverse(self) -> tuple[Array, Array]:
        """Sized for the full tension field, and stocky enough to yield before they buckle."""
        m, at = self.member, self.member.stations
        slenderness = np.minimum(np.sqrt(0.31 * E / self.Fys), 16.0) / MARGIN
        It2 = clauses.tension_field_inertia(E, self.D, self.Fys, self.Fys, slenderness)
        least = clauses.least_transverse_width(self.D, self.widest_flange)
        width = np.maximum((3 * slenderness * It2) ** 0.25, least)
        if m.any_stiffened:
            bl, tl = self.longitudinal
            Il, _ = clauses.longitudinal_section(bl, tl, self.tw)
            do = at.pieces.least(at.panel_length)
            per_width = clauses.inertia_beside_longitudinal(1.0, bl, self.D, do, Il)
            width = np.maximum(width, np.cbrt(3 * slenderness * per_width) * m.stiffened)
        width = np.ceil(MARGIN * width)
        return width, np.maximum(np.ceil(width / slenderness), THINNEST)

    def _sheet(self, place: Place) -> Sheet:
        m = self.member
        return place.sheet(E=E, do=m.stations.panel_length) + m.piece_sheet(
            place,
            D=self.D,
            tw=self.tw,
            Fys=self.Fys,
            Fyf=self.Fyc,
            Rh=self.Rh,
            bf=self.widest_flange,
        )

    def room_checks(self) -> list[Check]:
        """What no size of longitudinal stiffener can cure."""
        m, present = self.member, self.member.stiffened_points
        steel = m.gather(np.asarray(clauses.stiffener_yield_limit(self.Fyc, self.Rh)))
        # The allowance passes a spacing at the limit that a unit conversion has rounded up.
        longest = m.gather(CLOSE_ASPECT * (1 + 1e-12) * self.D)
        return [
            _SPACING.check(m.stations.panel_length, longest, self._sheet, present),
            _L_STEEL.check(steel, m.gather(self.Fys), self._sheet, present),
        ]

    def sized_checks(self, panels: Panels) -> list[Check]:
        m, present, do = (
            self.member,
            self.member.stiffened_points,
            self.member.stations.panel_length,
        )
        by_piece = (
            *self.transverse,
            *self.longitudinal,
            self.D,
            self.tw,
            self.Fys,
            self.Fyc,
            self.Rh,
        )
        bt, tp, bl, tl, D, tw, Fys, Fyc, Rh = map(m.gather, by_piece)
        It = clauses.transverse_inertia(bt, tp)
        It1 = clauses.buckling_inertia(D, tw, do)
        It2 = clauses.tension_field_inertia(E, D, Fys, Fys, bt / tp)
        required = clauses.required_inertia(It1, It2, panels.Vu.values, panels.Vcr, panels.Vn)
        Il, r = clauses.longitudinal_section(bl, tl, tw)

        def write(place: Place) -> Sheet:
            return self._sheet(place) + place.sheet(
                "Il = (bl^3*tl + 18*tw^4)/12 + bl*tl*18*tw^2/(bl*tl + 18*tw^2)*((bl + tw)/2)^2",
                bt=bt,
                tp=tp,
                bl=bl,
                tl=tl,
            )

        def with_shear(place: Place) -> Sheet:
            steps = (
                "It1 = min(do, D)*tw^3*max(2.5*(D/do)^2 - 2, 0.5)",
                "rho_t = max(Fyw/min(0.31*E*(tp/bt)^2, Fys), 1)",
                "It2 = D^4*rho_t^1.3*(Fyw/E)^1.5/40",
                "rho_w = min(max((Vu - Vcr)/(max(Vn, 1.000001*Vcr) - Vcr), 0), 1)",
            )
            return panels.Vu.sheet(place) + panels.sheet(place) + write(place) + Sheet(steps)

        least_width = clauses.least_transverse_width(D, m.gather(self.widest_flange))
        return [
            _WIDTH.check(least_width, bt, write),
            _THICKNESS.check(bt / 16, tp, write),
            _INERTIA.check(required, It, with_shear),
            _SUPPORT.check(
                clauses.inertia_beside_longitudinal(bt, bl, D, do, Il), It, write, present
            ),
            _L_WIDTH.check(bl, clauses.greatest_width(E, tl, Fys), write, present),
            _L_INERTIA.check(clauses.least_longitudinal_inertia(D, tw, do), Il, write, present),
            _L_RADIUS.check(
                clauses.least_longitudinal_radius(E, do, Fys, Fyc, Rh), r, write, present
            ),
        ]
