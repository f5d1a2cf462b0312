"""Plastic and yield moments, and the resistance of a compact section: D6.1, D6.2, 6.10.7."""

from dataclasses import dataclass

import numpy as np

from checks.aashto.clauses.curves import ramp
from checks.arrays import Array, Real
from checks.sections import ISection


@dataclass(frozen=True, eq=False)
class Sagging:
    Mp: Array
    Dp: Array  # from the top of the deck to the plastic axis
    Dt: Array
    Dcp: Array


def yield_force(section: ISection) -> Array:
    return (
        section.top_area * section.top_yield
        + section.web_area * section.web_yield
        + section.bottom_area * section.bottom_yield
    )


def sagging_plastic(section: ISection, beff: float, ts: float, haunch: float, fc: float) -> Sagging:
    """D6.1, without the bars. The haunch runs from the top of the web."""
    crushed = yield_force(section) / (0.85 * fc * beff * ts)
    block = ts * np.minimum(crushed, 1.0)
    Dt = section.web_top + haunch + ts
    Mp, (flange, web, bottom) = _balance(section, 0.85 * fc * beff * block, Dt - block / 2)
    # The axis leaps the haunch as the deck fills up; spread the leap, on the safe side.
    gap = np.maximum(haunch - section.top_thickness, 0.0) * ramp(crushed, 0.98, 1.0)
    return Sagging(Mp, block + gap + flange + web + bottom, Dt, web)


def hogging_plastic(section: ISection, bar_force: float, above_web: float) -> tuple[Array, Array]:
    """Mp and Dcp (D6.1, D6.3.2), with the bars at yield and no concrete."""
    force = np.minimum(bar_force, yield_force(section))
    Mp, (_, web, _) = _balance(section, force, section.web_top + above_web)
    return Mp, section.web_depth - web


def _balance(section: ISection, deck_force: Array, height: Array) -> tuple[Array, list[Array]]:
    """The plastic moment, and the depth of each plate that lies above the axis."""
    s = section
    left = (yield_force(s) - deck_force) / 2
    moment, depths = deck_force * height, []
    for top, thickness, strength in (
        (s.depth, s.top_thickness, s.top_width * s.top_yield),
        (s.web_top, s.web_depth, s.web_thickness * s.web_yield),
        (s.bottom_thickness, s.bottom_thickness, s.bottom_width * s.bottom_yield),
    ):
        above = np.minimum(np.maximum(left / strength, 0.0), thickness)
        moment = moment + strength * (above * (2 * top - above) - thickness * (top - thickness / 2))
        left = left - above * strength
        depths.append(above)
    return moment, depths


def yield_moment(Fyf: Real, MD: Real, fD: Real, stress_per_moment: Real) -> Array:
    """My of one flange (D6.2.2), which the factored permanent moment MD stresses to fD.

    `stress_per_moment` is 1/S of the section that carries the rest. Where the permanent load
    alone yields the flange, My is the share of it that does so.
    """
    added = np.maximum(Fyf - fD, 0.0) / np.maximum(stress_per_moment, 1e-30)
    return np.asarray(MD * Fyf / np.maximum(fD, Fyf) + added)


def compact_resistance(Mp: Real, Dp: Real, Dt: Real) -> Array:
    """Mn (6.10.7.1.2), before the limit on a continuous span."""
    return Mp * np.minimum(1.07 - 0.7 * Dp / Dt, 1.0)


def continuous_span_limit(Rh: Real, My: Real) -> Real:
    """6.10.7.1.2-3."""
    return 1.3 * Rh * My


def ductility_limit(Dt: Real) -> Real:
    """On Dp (6.10.7.3)."""
    return 0.42 * Dt


def compact_web_ratio(E: float, D: Real, tw: Real, Dcp: Real, Fyc: Real) -> Array:
    """At most 1 where the web lets a sagging section be compact (6.10.6.2.2)."""
    return np.maximum(D / tw / 150, 2 * Dcp / tw / (3.76 * np.sqrt(E / Fyc)))
