"""The web in bending: 6.10.1.9, 6.10.1.10 and D6.3.1."""

import numpy as np

from checks.aashto.clauses.curves import ramp
from checks.arrays import Array, Real


def depth_in_compression(depth: Real, tfc: Real, fc: Real, ft: Real) -> Array:
    """Dc (D6.3.1), from the compression at one face of the steel and the tension at the other."""
    gradient = np.maximum(np.maximum(fc + ft, fc), 1e-9)
    return np.maximum(depth * fc / gradient - tfc, 0.01 * depth)


def hybrid_factor(Dn: Real, tw: Real, Afn: Real, Fyw: Real, fn: Real) -> Array:
    """Rh (6.10.1.10.1)."""
    beta = 2 * Dn * tw / Afn
    rho = np.minimum(Fyw / fn, 1.0)
    return np.asarray((12 + beta * rho * (3 - rho * rho)) / (12 + 2 * beta))


def web_to_flange(Dc: Real, tw: Real, Afc: Real) -> Real:
    """awc."""
    return 2 * Dc * tw / Afc


def noncompact_limit(E: float, Fyc: Real, awc: Real) -> Array:
    """λrw (6.10.6.2.3). Editions 3 to 9 have 5.7 √(E/Fyc), which any awc below 1.9 gives."""
    return np.minimum(np.maximum(3.1 + 5 / awc, 4.6), 5.7) * np.sqrt(E / Fyc)


def load_shedding(awc: Real, slenderness: Real, limit: Real) -> Array:
    """Rb (6.10.1.10.2), from λw and λrw. The floor is far beyond any web that the code allows."""
    shed = awc * np.maximum(slenderness - limit, 0.0) / (1200 + 300 * awc)
    return np.maximum(1 - shed, 0.05)


def stiffened_load_shedding(E: float, D: Real, tw: Real, k: Real, Fyc: Real, Rb: Real) -> Array:
    """Rb with a longitudinal stiffener: 1 while D/tw <= 0.95 √(E k/Fyc), else the given value.

    The code's step is spread over the last 2% below the limit, on the safe side.
    """
    return 1 - (1 - Rb) * ramp(D / tw / (0.95 * np.sqrt(E * k / Fyc)), 0.98, 1.0)


def bend_buckling_coefficient(D: Real, Dc: Real) -> Array:
    """k (6.10.1.9.1)."""
    return _towards_both_edges(9 * (D / Dc) ** 2, Dc / D)


def stiffened_bend_buckling_coefficient(D: Real, Dc: Real, ds: Real) -> Array:
    """k (6.10.1.9.2), with one stiffener at ds from the compression flange."""
    outer_panel = 5.17 * (D / ds) ** 2
    inner_panel = 11.64 * (D / np.maximum(Dc - ds, 1e-6 * D)) ** 2
    # The lesser panel governs, and they change places at the code's ds/Dc = 0.4.
    k = np.maximum(np.minimum(outer_panel, inner_panel), 9 * (D / Dc) ** 2)
    return _towards_both_edges(k, Dc / D)


def _towards_both_edges(k: Real, compressed: Real) -> Array:
    """k drops to 7.2 once both edges are compressed. The step is spread on the safe side."""
    return k + (7.2 - k) * ramp(compressed, 0.95, 1.0)


def bend_buckling(E: float, D: Real, tw: Real, k: Real, Fyc: Real, Fyw: Real, Rh: Real) -> Array:
    """Fcrw (6.10.1.9.1)."""
    return np.minimum(0.9 * E * k * (tw / D) ** 2, np.minimum(Rh * Fyc, Fyw / 0.7))
