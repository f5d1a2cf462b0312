"""Buckling of a compression flange and of the pair of girders: 6.10.8.2, 6.10.1.6, 6.10.3.4.2."""

import numpy as np

from checks.aashto.clauses.curves import line
from checks.arrays import Array, Real

# Lp over rt √(E/Fyc). Editions 3 to 9 have 1.0.
PLATEAU = 1.1
GREATEST_FLANGE_SLENDERNESS = 12.0
# The share of the elastic buckling stress at which the amplification factor leaves its pole.
NEAR_BUCKLING = 0.99


def residual_yield(Fyc: Real, Fyw: Real) -> Array:
    """Fyr of 6.10.8.2.2."""
    return np.maximum(np.minimum(0.7 * Fyc, Fyw), 0.5 * Fyc)


def local_limits(E: float, Fyc: Real, Fyr: Real) -> tuple[Array, Array]:
    """λpf and λrf (6.10.8.2.2)."""
    return 0.38 * np.sqrt(E / Fyc), 0.56 * np.sqrt(E / Fyr)


def local_curve(slenderness: Real, compact: Real, noncompact: Real, top: Real, knee: Real) -> Array:
    """The code's line, continued by elastic buckling past the flanges that it allows."""
    held = np.minimum(slenderness, np.maximum(noncompact, GREATEST_FLANGE_SLENDERNESS))
    return line(held, compact, noncompact, top, knee) * (held / slenderness) ** 2


def local_buckling(
    E: float, bfc: Real, tfc: Real, Fyc: Real, Fyw: Real, Rb: Real, Rh: Real
) -> Array:
    """Fnc (6.10.8.2.2)."""
    Fyr = residual_yield(Fyc, Fyw)
    return Rb * local_curve(bfc / (2 * tfc), *local_limits(E, Fyc, Fyr), Rh * Fyc, Fyr)


def gyration_radius(bfc: Real, tfc: Real, Dc: Real, tw: Real) -> Array:
    """rt (6.10.8.2.3)."""
    return np.asarray(bfc / np.sqrt(12 + 4 * Dc * tw / (bfc * tfc)))


def bracing_limits(
    E: float, rt: Real, Fyc: Real, Fyr: Real, plateau: float = PLATEAU
) -> tuple[Array, Array]:
    """Lp and Lr (6.10.8.2.3)."""
    return plateau * rt * np.sqrt(E / Fyc), np.pi * rt * np.sqrt(E / Fyr)


def elastic_lateral_buckling(E: float, Lb: Real, rt: Real) -> Array:
    """Fe under a uniform moment."""
    return np.asarray(np.pi**2 * E * (rt / Lb) ** 2)


def uniform_lateral_buckling(
    E: float, Lb: Real, rt: Real, Fyc: Real, Fyr: Real, Rh: Real, plateau: float = PLATEAU
) -> Array:
    """Fnc (6.10.8.2.3) with Cb and Rb of 1."""
    Lp, Lr = bracing_limits(E, rt, Fyc, Fyr, plateau)
    return np.where(Lb > Lr, elastic_lateral_buckling(E, Lb, rt), line(Lb, Lp, Lr, Rh * Fyc, Fyr))


def lateral_buckling(Cb: Real, uniform: Real, cap: Real) -> Array:
    """The resistance under a moment gradient (6.10.8.2.3, A6.3.3)."""
    return np.minimum(Cb * uniform, cap)


def moment_gradient(Mmax: Real, MA: Real, MB: Real, MC: Real) -> Array:
    """Cb (6.10.8.2.3b), held between 1 and the 2.3 of earlier editions.

    Mmax is the greatest moment that compresses the flange; the others may have either sign.
    """
    weighted = 2.5 * np.abs(Mmax) + 3 * np.abs(MA) + 4 * np.abs(MB) + 3 * np.abs(MC)
    return np.asarray(np.minimum(np.maximum(12.5 * Mmax / np.maximum(weighted, 1e-9), 1.0), 2.3))


def amplification(fbu: Real, Fe: Real) -> Array:
    """The second-order factor on lateral bending (6.10.1.6).

    It is 1 wherever Lb <= 1.1 Lp √(Cb Rb Fyc/fbu), so that test needs no branch. From 0.99 Fe on
    it grows in step with fbu, to keep the ratios of a buckled flange finite.
    """
    share = fbu / Fe
    factor = 0.85 / (1 - np.minimum(share, NEAR_BUCKLING)) * np.maximum(share / NEAR_BUCKLING, 1.0)
    return np.asarray(np.maximum(factor, 1.0))


def effective_lateral_inertia(Iyc: Real, Iyt: Real, c: Real, t: Real) -> Real:
    """Ieff (6.10.3.4.2). c and t run from the centroid to the centres of the flanges."""
    return Iyc + t / c * Iyt


def system_buckling(E: float, spacing: float, L: Real, Ix: Real, Ieff: Real, Cbs: float) -> Array:
    """Mgs (6.10.3.4.2), of both girders together."""
    return np.asarray(Cbs * np.pi**2 * spacing * E * np.sqrt(Ieff * Ix) / L**2)
