"""`jshb-1996-shell`: chapter 3 of Konishi, Tomizawa and Miki (2002).

Von Mises stresses from the shell model, under 1.2 D + 2.0 L, are held to 1.7 times the
allowable stresses of 1996. It is a study's method, not a code that a bridge may be built to.
"""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from checks.arrays import Real
from checks.bridge import Bridge
from checks.check import Check, LimitState, Notice
from checks.girder import Effects, Girder, Studs
from checks.jshb import buckling, notices
from checks.jshb.actions import combine
from checks.jshb.analysis import Analysis
from checks.jshb.basis import Combination
from checks.jshb.edition import NOT_CHECKED, Edition
from checks.jshb.figures import Clause, Figure, constant, figure, given, greatest
from checks.jshb.limits_1996 import BASIS
from checks.jshb.proportions import plate_checks
from checks.jshb.service import service_checks
from checks.jshb.studs import size_studs
from checks.loads import VERTICAL, Quantity, StaticCase, dead_cases

_PAPER = Clause("Konishi et al. 3(2)", True)
_QUANTITIES: tuple[Quantity, ...] = (
    *VERTICAL,
    "stress_top",
    "stress_bottom",
    "stress_web_top",
    "stress_web_bottom",
    "stress_web_shear",
)
_ERECTION = Combination("1.2 D, the whole slab wet on the bare steel", dead=1.2)
_SERVICE = Combination("1.2 D + 2.0 L", dead=1.2, live=2.0)


def von_mises(sigma: Figure, tau: Figure) -> Figure:
    value = np.sqrt(sigma.value**2 + 3 * tau.value**2)
    return figure(value, "sqrt(sigma^2 + 3 * tau^2)", sigma=sigma, tau=tau)


def _stresses(analysis: Analysis, state: LimitState) -> Iterator[Check]:
    section, stage = analysis.section, ", erection" if state == "construction" else ""

    def extreme(symbol: str, quantity: str) -> Figure:
        if state == "construction":
            parts = {"before": analysis.dead(quantity)["before"]}
            return greatest(*(combine(symbol, parts, sign, (_ERECTION,)) for sign in (1, -1)))
        return analysis.force(symbol, quantity, (_SERVICE,))

    def check(name: str, demand: Figure, fy: Real) -> Check:
        allowable = BASIS.tension(fy).value
        limit = figure(1.7 * allowable, "1.7 * sigma_a", sigma_a=allowable)
        return _PAPER.check(f"{name}, von Mises{stage}", state, "stress", demand, limit)

    tau = extreme("tau", "stress_web_shear")
    for side, flange in buckling.flanges(section).items():
        yield check(f"{side} flange", extreme("s", f"stress_{side}"), flange.fy)
        edge = von_mises(extreme("s", f"stress_web_{side}"), tau)
        yield check(f"{side} of web", edge, section.web_yield)


def _proportions(analysis: Analysis) -> Iterator[Check]:
    section = analysis.section
    stiffeners = np.minimum(analysis.longitudinal, 1)
    limit = given("N_table", buckling.web_table(BASIS, section.web_yield, stiffeners))
    ratio = buckling.web_ratio(section.web_depth, section.web_thickness)
    yield _PAPER.check("web slenderness", "proportions", "", ratio, limit)

    # Either flange may be in compression, so Iyc/Iy < 0.9 follows from the other's > 0.1.
    flanges = buckling.flanges(section)
    inertia = {side: each.thickness * each.width**3 / 12 for side, each in flanges.items()}
    total = inertia["top"] + inertia["bottom"] + section.web_depth * section.web_thickness**3 / 12
    for side, flange in flanges.items():
        share = figure(
            inertia[side] / total,
            "t_f * b_f^3 / 12 / I_y",
            t_f=flange.thickness,
            b_f=flange.width,
            I_y=total,
        )
        name = f"{side} flange's share of the lateral stiffness"
        yield _PAPER.check(name, "proportions", "", constant(0.1), share)


class ShellEdition(Edition):
    def scope(self, bridge: Bridge, yields: Mapping[str, float]) -> Sequence[Notice]:
        return [*self.remarks, *notices.coverage(self.basis, bridge, yields, self.cracked_fraction)]

    def static_cases(self, bridge: Bridge) -> Sequence[StaticCase]:
        return dead_cases(bridge.loads.barrier, bridge.loads.surfacing, _QUANTITIES)

    def studs(self, girder: Girder, effects: Effects) -> Studs:
        return size_studs(Analysis(self.basis, girder, effects, staged=False))

    def checks(self, girder: Girder, effects: Effects, *, details: bool = True) -> Sequence[Check]:
        analysis = Analysis(self.basis, girder, effects, staged=False)
        return [
            *plate_checks(self.basis, analysis.section),
            *_proportions(analysis),
            *_stresses(analysis, "construction"),
            *_stresses(analysis, "strength"),
            *service_checks(analysis),
        ]

    def notices(self, girder: Girder, effects: Effects) -> Sequence[Notice]:
        found = [
            *notices.thick_plates(self.basis, girder),
            *notices.anchored_uplift(Analysis(self.basis, girder, effects, staged=False)),
        ]
        if np.any(girder.longitudinal_stiffeners > 1):
            text = "The method knows one longitudinal stiffener at most; a second is not counted."
            found.append(Notice("warning", _PAPER.number, text))
        return found


CODE = ShellEdition(
    "Shell stresses against the 1996 Japanese allowable stresses (Konishi et al. 2002)",
    BASIS,
    (
        Notice(
            "warning",
            _PAPER.number,
            "This design may not be buildable. As in the paper, buckling during the pour and in "
            "service, forms, the order of pours, creep, shrinkage, temperature, cracking of the "
            "slab and fatigue are all left out. Use jshb-2017 for a real bridge.",
        ),
    ),
    cracked_fraction=0.0,
    traffic_quantities=_QUANTITIES,
    not_checked=(
        "Local and lateral buckling of the flanges, and buckling of web panels",
        "Forms, erection loads and the order of pours",
        "Creep, shrinkage and the difference in temperature of slab and steel",
        "Stresses in the slab and its bars",
        "Fatigue",
        "Stiffeners and studs, which are sized by the 1996 rules but not checked",
        *NOT_CHECKED,
    ),
)
