"""Fatigue resistance of details and studs, in MPa: 6.6.1.2."""

from dataclasses import dataclass

import numpy as np

from checks.arrays import Array, Real

FATIGUE_I = 1.75
FATIGUE_II = 0.80
_DAYS = 365 * 75


@dataclass(frozen=True)
class Category:
    constant: float  # A
    threshold: float
    slope: float = 3.0


CATEGORIES = {
    "A": Category(82.0e11, 165.0),
    "B": Category(39.3e11, 110.0),
    "B'": Category(20.0e11, 82.7),
    "C": Category(14.4e11, 69.0),
    "C'": Category(14.4e11, 82.7),
    "D": Category(7.21e11, 48.3),
    "E": Category(3.61e11, 31.0),
    "E'": Category(1.28e11, 17.9),
}
STUD = Category(16_200e11, 48.3, 5.0)


def cycles(single_lane_adtt: float, per_truck: Real) -> Real:
    """N in 75 years (6.6.1.2.5)."""
    return _DAYS * per_truck * single_lane_adtt


def finite_life(category: Category, N: Real) -> Array:
    """(ΔF)n against Fatigue II (6.6.1.2.5). Against Fatigue I it is the threshold."""
    return np.asarray((category.constant / np.maximum(N, 1.0)) ** (1 / category.slope))


def infinite_life_traffic(category: Category, per_truck: Real = 1.0) -> Real:
    """The single-lane ADTT above which infinite life is the lesser demand (6.6.1.2.3)."""
    equivalent: float = (category.threshold * FATIGUE_II / FATIGUE_I) ** category.slope
    return category.constant / (_DAYS * per_truck * equivalent)


def single_lane_share(lanes: int) -> float:
    """p (3.6.1.4.2)."""
    return 1.0 if lanes <= 1 else 0.85 if lanes == 2 else 0.80
