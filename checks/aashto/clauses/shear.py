"""Shear resistance of a web panel: 6.10.9."""

import numpy as np

from checks.arrays import Array, Real

UNSTIFFENED_COEFFICIENT = 5.0
# Above this 2 D tw/(Afc + Aft) the flanges cannot anchor a full tension field.
FULL_FIELD_LIMIT = 2.5


def plastic_shear(D: Real, tw: Real, Fyw: Real) -> Real:
    """Vp."""
    return 0.58 * Fyw * D * tw


def shear_coefficient(D: Real, do: Real) -> Real:
    """k of a stiffened panel."""
    return 5 + 5 * (D / do) ** 2


def buckling_ratio(
    E: float, D: Real, tw: Real, Fyw: Real, k: Real, inelastic: float = 1.12, elastic: float = 1.57
) -> Array:
    """C (6.10.9.3.2). The code's 1.40 is where the two curves cross."""
    stockiness = np.sqrt(E * k / Fyw) * tw / D
    return np.minimum(stockiness * np.minimum(inelastic, elastic * stockiness), 1.0)


def tension_field(Vp: Real, C: Real, aspect: Real, *, full: bool = True) -> Array:
    """Vn of an interior panel with do/D = `aspect` (6.10.9.3.2-2, or -8 if not `full`)."""
    diagonal = np.sqrt(1 + aspect * aspect)
    return np.asarray(Vp * (C + 0.87 * (1 - C) / (diagonal if full else diagonal + aspect)))


def web_to_flanges(D: Real, tw: Real, flange_areas: Real) -> Real:
    return 2 * D * tw / flange_areas
