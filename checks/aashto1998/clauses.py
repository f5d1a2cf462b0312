"""The formulas that the 2nd edition does not share with the 10th. Any consistent units serve.

Symbols are the specification's. fc is the factored stress in the compression flange.
"""

import numpy as np

from checks.aashto.clauses import shear, stiffeners, web
from checks.aashto.clauses.curves import line, ramp
from checks.aashto.clauses.fatigue import Category, finite_life
from checks.arrays import Array, Real

FATIGUE_FACTOR = 0.75
COLUMN_FACTOR = 0.90
STUD_FACTOR = 0.85


def effective_width(
    Le: Real, ts: float, tw: Real, bf: Real, spacing: float, overhang: float
) -> Array:
    """4.6.2.6.1: the parts on each side of the web."""
    side = np.minimum(Le / 8, 6 * ts + np.maximum(tw / 2, bf / 4))
    return np.minimum(side, spacing / 2) + np.minimum(side, overhang)


def sagging_hybrid_factor(beta: Real, psi: Real, rho: Real) -> Real:
    """Rh (6.10.4.3.1b)."""
    return 1 - beta * psi * (1 - rho) ** 2 * (3 - psi + rho * psi) / (6 + beta * psi * (3 - psi))


def web_yield_loss(edge_stress: Array, Dn: Array, tw: Real, Fyw: Real) -> Array:
    """The moment lost where the web yields, on the side that is Dn deep (6.10.4.3.1c)."""
    excess = np.maximum(edge_stress - Fyw, 0.0)
    yielded = Dn * excess / np.maximum(edge_stress, Fyw)
    return excess / 2 * tw * yielded * (Dn - yielded / 3)


def shedding_coefficient(Afc: Real, Aft: Real) -> Array:
    """λb (6.10.4.3.2a). Its step at equal flanges is spread over 2%, on the safe side."""
    return 4.64 + (5.76 - 4.64) * ramp(Afc / Aft, 1.0, 1.02)


def load_shedding(E: float, Dc: Real, tw: Real, Afc: Real, fc: Real, lambda_b: Real) -> Array:
    """Rb (6.10.4.3.2a)."""
    limit = lambda_b * np.sqrt(E / fc)
    return web.load_shedding(web.web_to_flange(Dc, tw, Afc), 2 * Dc / tw, limit)


def local_buckling(E: float, outstand: Real, web_slenderness: Real, Fyc: Real) -> Array:
    """Fn/(Rb Rh) (6.10.4.2.4a), from bf/(2 tf) and 2 Dc/tw."""
    return np.minimum(1.904 * E / (outstand**2 * np.sqrt(web_slenderness)), Fyc)


def moment_gradient(larger: Real, middle: Real, smaller: Real) -> Array:
    """Cb (6.10.4.2.5a), from the moments at the two braces and between them.

    A moment that bulges counts as the straight one through the middle, so that Cb falls to 1
    without a step as the peak moves into the bay.
    """
    r = np.clip(np.maximum(2 * middle - larger, smaller) / np.maximum(larger, 1e-9), -1.0, 1.0)
    return np.minimum(1.75 - 1.05 * r + 0.3 * r * r, 2.3)


def composite_lateral_buckling(E: float, Lb: Real, rt: Real, Fyc: Real) -> Array:
    """Fn/(Cb Rb Rh Fyc) (6.10.4.2.5a), before its cap."""
    x = Lb / rt * np.sqrt(Fyc / E)
    return np.minimum(1.33 - 0.187 * np.minimum(x, 4.44), 9.86 / x**2)


def stocky_lateral_buckling(E: float, Lb: Real, Iyc: Real, J: Real, d: Real) -> Array:
    """Mn/(Cb Rh) of bare steel whose web does not buckle (6.10.4.2.6a-1), before its cap."""
    return np.asarray(3.14 * E * Iyc / Lb * np.sqrt(0.772 * J / Iyc + 9.87 * (d / Lb) ** 2))


def slender_lateral_buckling(Lb: Real, Lp: Real, Lr: Real) -> Array:
    """Mn/(Cb Rb Rh My) of bare steel with a slender web (6.10.4.2.6a-2 and -3)."""
    return np.where(Lb > Lr, 0.5 * (Lr / Lb) ** 2, line(Lb, Lp, Lr, 1.0, 0.5))


def ductile_depth(Dt: Real, Fy: Real) -> Array:
    """D′ (6.10.4.2.2a). Fy is in MPa."""
    return np.where(Fy <= 250, 0.9, 0.7) * Dt / 7.5


def compact_sagging(Mp: Real, My: Real, Dp: Real, ductile: Real) -> Array:
    """Mn (6.10.4.2.2a), before the limit on a continuous span."""
    return Mp + (0.85 * My - Mp) * ramp(Dp / ductile, 1.0, 5.0)


def compact_plates(E: float, web_slenderness: Real, outstand: Real, Fyc: Real) -> Array:
    """At most 1 where 2 Dcp/tw and bf/(2 tf) are compact in hogging (6.10.4.1.2, 3 and 6)."""
    root = np.sqrt(E / Fyc)
    of_web, of_flange = web_slenderness / (3.76 * root), outstand / (0.382 * root)
    together = (web_slenderness + 9.35 * outstand) / (6.25 * root)
    interaction = np.minimum(np.minimum(of_web, of_flange) / 0.75, together)
    return np.maximum(np.maximum(of_web, of_flange), interaction)


def compact_bracing(E: float, Ml: Real, Mp: Real, ry: Real, Fyc: Real) -> Array:
    """The greatest Lb of a compact section (6.10.4.1.7), with no credit for reversed bending."""
    return np.asarray((0.124 - 0.0759 * np.clip(Ml / Mp, 0.0, 1.0)) * ry * E / Fyc)


def web_buckling(E: float, D: Real, tw: Real, k: Real, alpha: Real, Fyw: Real) -> Array:
    """The greatest compression in the web (6.10.3.2.2, 6.10.6.3)."""
    return np.minimum(0.9 * E * alpha * k * (tw / D) ** 2, Fyw)


def shear_buckling_ratio(E: float, D: Real, tw: Real, Fyw: Real, k: Real) -> Array:
    """C (6.10.7.3.3a)."""
    return shear.buckling_ratio(E, D, tw, Fyw, k, inelastic=1.10, elastic=1.52)


def bending_share(demand: Real, yielding: Real, resistance: Real) -> Array:
    """How far bending has gone from 0.75 of yield to its resistance. R = 1 - 0.4 times this."""
    return ramp(demand, 0.75 * yielding, np.maximum(resistance, 0.76 * yielding))


def fatigue_resistance(category: Category, N: Real) -> Array:
    """(ΔF)n (6.6.1.2.5), in MPa."""
    return np.maximum(finite_life(category, N), category.threshold / 2)


def stud_fatigue(d: float, N: Real) -> Array:
    """Zr (6.10.7.4.2), in N and mm."""
    return np.maximum(238 - 29.5 * np.log10(np.maximum(N, 1.0)), 19.0) * d * d


def stiffener_inertia(D: Real, tw: Real, do: Real) -> Array:
    """The least It (6.10.8.1.3)."""
    return np.asarray(do * tw**3 * np.maximum(2.5 * (D / do) ** 2 - 2, 0.5))


def stiffener_area(D: Real, tw: Real, C: Real, used: Real) -> Array:
    """The least area of one plate of the web's steel (6.10.8.1.4). `used` is Vu/Vn."""
    return np.maximum(0.15 * 2.4 * D * tw * (1 - C) * used - 18 * tw * tw, 0.0)


def bearing_resistance(bt: Real, tp: Real, clip: float, Fys: Real) -> Array:
    """Of the fitted ends of a pair (6.10.8.2.3)."""
    return stiffeners.bearing_resistance(bt, tp, clip, Fys, factor=1.0)


def column_resistance(E: float, D: Real, As: Real, r: Real, Fys: Real) -> Array:
    """Pn (6.9.4.1)."""
    return stiffeners.column_resistance(E, D, As, r, Fys, base=0.66, elastic=0.88)
