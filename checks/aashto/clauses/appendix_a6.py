"""Appendix A6: resistance above first yield where the web is compact or noncompact."""

import numpy as np

from checks.aashto.clauses.buckling import PLATEAU, elastic_lateral_buckling, local_curve
from checks.aashto.clauses.curves import line, ramp
from checks.arrays import Array, Real
from checks.sections import ISection


def compact_limit(E: float, Fyc: Real, shape: Real, Dc: Real, Dcp: Real, limit: Real) -> Array:
    """λpw(Dc) (A6.2), from the shape factor Mp/(Rh My) and λrw.

    Held 2% below λrw, so that the resistance falls from one to the other without a step.
    """
    plastic = np.sqrt(E / Fyc) / np.maximum(0.54 * shape - 0.09, 0.01) ** 2
    return np.asarray(np.minimum(plastic * Dc / np.maximum(Dcp, 1e-6 * Dc), 0.98 * limit))


def plastified(Mp: Real, RhMy: Real, slenderness: Real, compact: Real, limit: Real) -> Array:
    """Rpc Myc or Rpt Myt (A6.2), from that flange's Rh My, λw, λpw(Dc) and λrw."""
    return np.minimum(Mp + (RhMy - Mp) * ramp(slenderness, compact, limit), Mp)


def residual_yield(Fyc: Real, Fyw: Real, RhMyt: Real, Sxc: Real) -> Array:
    """Fyr (A6.3.2)."""
    return np.maximum(np.minimum(np.minimum(0.7 * Fyc, Fyw), RhMyt / Sxc), 0.5 * Fyc)


def local_buckling(E: float, flange: Real, web: Real, Fyc: Real, Fyr: Real, RpcFyc: Real) -> Array:
    """Mnc/Sxc (A6.3.2), from the slendernesses bfc/(2 tfc) and D/tw."""
    kc = np.minimum(np.maximum(4 / np.sqrt(web), 0.35), 0.76)
    return local_curve(flange, 0.38 * np.sqrt(E / Fyc), 0.95 * np.sqrt(E * kc / Fyr), RpcFyc, Fyr)


def torsion_constant(section: ISection) -> Array:
    """J (A6.3.3)."""
    s = section
    top = s.top_thickness**3 * np.maximum(s.top_width - 0.63 * s.top_thickness, 0.0)
    bottom = s.bottom_thickness**3 * np.maximum(s.bottom_width - 0.63 * s.bottom_thickness, 0.0)
    return (s.web_depth * s.web_thickness**3 + top + bottom) / 3


def uniform_lateral_buckling(
    E: float,
    Lb: Real,
    rt: Real,
    X: Real,
    Fyc: Real,
    Fyr: Real,
    RpcFyc: Real,
    plateau: float = PLATEAU,
) -> Array:
    """Mnc/Sxc (A6.3.3) with Cb of 1. X is J/(S h), with the elastic modulus S."""
    Lp = plateau * rt * np.sqrt(E / Fyc)
    Lr = 1.95 * rt * E / Fyr * np.sqrt(X + np.sqrt(X * X + 6.76 * (Fyr / E) ** 2))
    elastic = elastic_lateral_buckling(E, Lb, rt) * np.sqrt(1 + 0.078 * X * (Lb / rt) ** 2)
    # The code's rounded constants leave the two curves 0.3% apart at Lr.
    return np.where(Lb > Lr, np.minimum(elastic, Fyr), line(Lb, Lp, Lr, RpcFyc, Fyr))
