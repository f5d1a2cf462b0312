"""The deck and its studs: 5.4.2, 6.10.1.7 and 6.10.10."""

import math

import numpy as np

from checks.arrays import Array, Real

LEAST_REINFORCEMENT = 0.01


def concrete_modulus(density: float, fc: float) -> float:
    """Ec (C5.4.2.4) in MPa, from kg/m³ and MPa. The constant is the code's 33,000, converted."""
    return 0.04274 * math.sqrt(density**3 * fc)


def cracking_limit(fc: float) -> float:
    """0.9 fr in MPa: above this tension the deck needs its 1% of bars (6.10.1.7)."""
    return 0.9 * 0.63 * math.sqrt(fc)


def least_bars(deck_area: float) -> float:
    """6.10.1.7."""
    return LEAST_REINFORCEMENT * deck_area


def stud_area(d: float) -> float:
    return math.pi * d * d / 4


def stud_strength(d: float, Fu: float) -> float:
    """Qn (6.10.10.4.3)."""
    return 0.70 * stud_area(d) * Fu


def stud_strength_to_2020(d: float, Fu: float, fc: float, Ec: float) -> float:
    """Qn up to the 9th edition, where it goes with a resistance factor of 0.85."""
    return stud_area(d) * min(0.5 * math.sqrt(fc * Ec), Fu)


def sagging_force(fc: float, deck_area: float, steel_force: Real) -> Array:
    """Pp (6.10.10.4.2)."""
    return np.minimum(0.85 * fc * deck_area, steel_force)


def hogging_force(fc: float, deck_area: float, steel_force: Real) -> Array:
    """Pn (6.10.10.4.2)."""
    return np.minimum(0.45 * fc * deck_area, steel_force)


def fatigue_pitch(per_row: Real, Zr: Real, Vsr: Real) -> Real:
    """6.10.10.1.2."""
    return per_row * Zr / Vsr
