"""A compression flange braced only at the cross beams: 6.10.8.2 and 6.10.1.6.

A bay that holds a splice has its weakest section's resistance over its whole length, with Cb = 1.
"""

from functools import cached_property

import numpy as np

from checks.aashto.clauses import buckling, web
from checks.aashto.member import STIFFENER_LEVEL, E, Flange, Member
from checks.aashto.sheet import Place, Sheet, Writer
from checks.arrays import Array
from checks.sections import Elastic

SHEDDING_STEPS = (
    "awc = 2*Dc*tw/(bf*tf)",
    "lambda_w = 2*Dc/tw",
    "lambda_rw = min(max(3.1 + 5/awc, 4.6), 5.7)*sqrt(E/Fyf)",
)
_SHED = "max(1 - awc*max(lambda_w - lambda_rw, 0)/(1200 + 300*awc), 0.05)"
LOCAL_CURVE = (
    "lambda_f = bf/(2*tf)",
    "lambda_pf = 0.38*sqrt(E/Fyf)",
    "lambda_e = min(lambda_f, max(lambda_rf, 12))",
    "Fnc = Rb*(Fmax - (Fmax - Fyr)*max((lambda_e - lambda_pf)/(lambda_rf - lambda_pf), 0))"
    "*(lambda_e/lambda_f)^2",
)
INELASTIC_CURVE = "F1 = Fmax - (Fmax - Fyr)*max((Lb - Lp)/(Lr - Lp), 0)"
RADIUS_STEPS = ("rt = bf/sqrt(12*(1 + Dc*tw/(3*bf*tf)))", "Lp = 1.1*rt*sqrt(E/Fyf)")
_RESIDUAL = "Fyr = max(min(0.7*Fyf, Fyw), 0.5*Fyf)"


def coefficient_sheet(place: Place, member: Member, compressed_share: float) -> Sheet:
    """k of the web, from D and Dc."""
    k = "9*(D/Dc)^2"
    steps = []
    if place(member.stiffened_points):
        steps.append(f"ds = {STIFFENER_LEVEL}*D")
        k = f"max(min(5.17*(D/ds)^2, 11.64*(D/max(Dc - ds, 1e-6*D))^2), {k})"
    if compressed_share <= 0.95:
        return Sheet((*steps, f"k = {k}"))
    return Sheet((*steps, f"k0 = {k}", "k = k0 + (7.2 - k0)*min((Dc/D - 0.95)/0.05, 1)"))


def shedding_sheet(place: Place, member: Member) -> Sheet:
    """Rb, from the plates, Dc and k."""
    if not place(member.stiffened_points):
        return Sheet((*SHEDDING_STEPS, f"Rb = {_SHED}"))
    fade = "min(max((D/tw/(0.95*sqrt(E*k/Fyf)) - 0.98)/0.02, 0), 1)"
    return Sheet((*SHEDDING_STEPS, f"Rb0 = {_SHED}", f"Rb = 1 - (1 - Rb0)*{fade}"))


class Resistance:
    """What does not depend on the loads. By piece, unless it says otherwise."""

    def __init__(self, member: Member, flange: Flange, section: Elastic, *, sheds: bool) -> None:
        self.member, self.flange, self.section, self.sheds = member, flange, section, sheds
        s = member.plates
        self.Dc = np.maximum(flange.web_depth(section), 0.01 * s.web_depth)
        self.Rh = member.hybrid_factor(section)
        self.Rb = self._load_shedding() if sheds else np.ones_like(self.Dc)
        self.rt = buckling.gyration_radius(flange.width, flange.thickness, self.Dc, s.web_thickness)

    @cached_property
    def k(self) -> Array:
        m = self.member
        return m.bend_buckling_coefficient(m.plates.web_depth, self.Dc, m.stiffened)

    @cached_property
    def web_slenderness(self) -> tuple[Array, Array, Array]:
        """awc, λw and λrw."""
        tw = self.member.plates.web_thickness
        awc = np.asarray(web.web_to_flange(self.Dc, tw, self.flange.area))
        return awc, 2 * self.Dc / tw, web.noncompact_limit(E, self.flange.strength, awc)

    def _load_shedding(self) -> Array:
        m, Rb = self.member, web.load_shedding(*self.web_slenderness)
        if not m.any_stiffened:
            return Rb
        D, tw = m.plates.web_depth, m.plates.web_thickness
        helped = web.stiffened_load_shedding(E, D, tw, self.k, self.flange.strength, Rb)
        return np.where(m.stiffened, helped, Rb)

    @cached_property
    def bend_buckling(self) -> Array:
        s, Fyc = self.member.plates, self.flange.strength
        return web.bend_buckling(E, s.web_depth, s.web_thickness, self.k, Fyc, s.web_yield, self.Rh)

    @cached_property
    def local(self) -> Array:
        f, Fyw = self.flange, self.member.plates.web_yield
        return buckling.local_buckling(E, f.width, f.thickness, f.strength, Fyw, self.Rb, self.Rh)

    @cached_property
    def lateral(self) -> tuple[Array, Array, Array]:
        """By segment: the resistance to a uniform moment, its cap, and the elastic stress."""
        m, Fyc = self.member, self.flange.strength
        Fyr = 0.5 * Fyc
        if m.any_stiffened:
            Fyr = np.where(m.stiffened, buckling.residual_yield(Fyc, m.plates.web_yield), Fyr)
        rt, Fyc, Fyr, Rh, Rb = map(m.by_segment, (self.rt, Fyc, Fyr, self.Rh, self.Rb))
        Lb = m.stations.bays_of_segments.spread(m.bay_length)
        uniform = buckling.uniform_lateral_buckling(E, Lb, rt, Fyc, Fyr, Rh)
        return Rb * uniform, Rb * Rh * Fyc, Rb * buckling.elastic_lateral_buckling(E, Lb, rt)

    def sheet(self, place: Place) -> Sheet:
        """The plates, Dc, k, Rh, Rb, rt and Lp."""
        m, piece = self.member, place.among(self.member.layout.piece)
        return (
            m.plate_sheet(place, self.flange)
            + piece.sheet(Dc=self.Dc)
            + m.hybrid_sheet(place, self.section)
            + coefficient_sheet(place, m, piece(self.Dc / m.plates.web_depth))
            + (shedding_sheet(place, m) if self.sheds else piece.sheet(Rb=1.0))
            + Sheet(RADIUS_STEPS)
        )

    def local_steps(self) -> Sheet:
        return Sheet(("Fmax = Rh*Fyf", _RESIDUAL, "lambda_rf = 0.56*sqrt(E/Fyr)", *LOCAL_CURVE))

    def lateral_steps(self, place: Place) -> Sheet:
        m, piece = self.member, place.among(self.member.layout.piece)
        Fyc, stiffened = piece(self.flange.strength), place(m.stiffened_points)
        Fyr = buckling.residual_yield(Fyc, piece(m.plates.web_yield)) if stiffened else 0.5 * Fyc
        _, Lr = buckling.bracing_limits(E, piece(self.rt), Fyc, Fyr)
        elastic = place(m.stations.bay_length) > Lr
        return Sheet(
            (
                "Fmax = Rh*Fyf",
                _RESIDUAL if stiffened else "Fyr = 0.5*Fyf",
                "Lr = pi*rt*sqrt(E/Fyr)",
                "F1 = pi^2*E/(Lb/rt)^2" if elastic else INELASTIC_CURVE,
                "Fnc = Rb*min(Cb*F1, Fmax)",
            )
        )


class Braced:
    """The flange under stacked loads. `moment` and `stress` are positive where they compress it."""

    def __init__(
        self, resistance: Resistance, moment: Array, stress: Array, lateral_moment: Array
    ) -> None:
        """`lateral_moment` is by bay, and of first order."""
        self.resistance, self.member = resistance, resistance.member
        m, flange, at = self.member, resistance.flange, self.member.stations
        self.stress = stress
        self._moments = at.bays.greatest(moment), *(moment.take(q, -1) for q in at.quarter_points)
        self.Cb = np.where(at.spliced_bay, 1.0, buckling.moment_gradient(*self._moments))
        uniform, cap, elastic = map(at.bays_of_segments.least, resistance.lateral)
        self.bay_stress = at.bays.greatest(stress)
        self.bay_capacity = buckling.lateral_buckling(self.Cb, uniform, cap)
        self._Fe = self.Cb * elastic
        amplified = lateral_moment * buckling.amplification(self.bay_stress, self._Fe)
        self._least_modulus = m.least_by_bay(flange.lateral_modulus)
        self.bay_lateral = amplified / self._least_modulus
        self.lateral = at.bays.spread(amplified) / flange.lateral_modulus_at_points

    def point_sheet(self, place: Place, stress: Writer, lateral_moment: Writer) -> Sheet:
        """fbu and fl at the point, and its section. `lateral_moment` must end in Ml."""
        return (
            stress(place)
            + lateral_moment(place)
            + self.resistance.sheet(place)
            + self._amplification_sheet(place)
            + Sheet(("Sl = tf*bf^2/6", "fl = AF*Ml/Sl"))
        )

    def bay_sheet(
        self, place: Place, weakest: Place, stress: Sheet, lateral_moment: Writer
    ) -> Sheet:
        """The bay's greatest fl, and the section at `weakest`, after the steps of `stress`."""
        # The stress may lie in another piece: its section is not the one that resists.
        section = self.resistance.sheet(weakest)
        derived = {step.partition(" =")[0] for step in section.steps} | set(section.values)
        own = tuple(step for step in stress.steps if step.partition(" =")[0] not in derived)
        return (
            Sheet(own, stress.values, stress.load, stress.envelopes)
            + lateral_moment(place)
            + section
            + self._amplification_sheet(place)
            + place.among(self.member.layout.bay).sheet("fl = AF*Ml/Sl", Sl=self._least_modulus)
        )

    def lateral_sheet(self, place: Place, stress: Writer, lateral_moment: Writer) -> Sheet:
        uniform, cap, _ = self.resistance.lateral
        weakest = self.peak(place, -self.member.stations.segments.spread(np.minimum(uniform, cap)))
        sheet = self.bay_sheet(
            place, weakest, stress(self.peak(place, self.stress)), lateral_moment
        )
        return sheet + self.resistance.lateral_steps(weakest)

    def peak(self, place: Place, values: Array) -> Place:
        """Where in the place's bay the values are greatest."""
        bay = self.member.stations.bays.members(place.index)
        return max(
            (Place(i, place.case) for i in range(bay.start, bay.stop)), key=lambda p: p(values)
        )

    def _amplification_sheet(self, place: Place) -> Sheet:
        m, bay = self.member, place.among(self.member.layout.bay)
        sheet = bay.sheet(Lb=m.bay_length, fmax=self.bay_stress)
        if bay(m.stations.spliced_bay):
            sheet += bay.sheet(Cb=1.0, Fe=self._Fe)
        else:
            weighted = "max(2.5*abs(Mmax) + 3*abs(MA) + 4*abs(MB) + 3*abs(MC), 1e-9)"
            sheet += bay.sheet(
                f"Cb = min(max(12.5*Mmax/{weighted}, 1), 2.3)",
                "Fe = Cb*Rb*pi^2*E/(Lb/rt)^2",
                **dict(zip(("Mmax", "MA", "MB", "MC"), self._moments, strict=True)),
            )
        near = buckling.NEAR_BUCKLING
        if bay(self.bay_stress / self._Fe) > near:
            return sheet + Sheet((f"AF = 0.85/(1 - {near})*fmax/({near}*Fe)",))
        return sheet + Sheet(("AF = max(0.85/(1 - fmax/Fe), 1)",))
