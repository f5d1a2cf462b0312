"""Fatigue resistance of details and studs, in MPa: 6.6.1.2."""

from dataclasses import dataclass

import numpy as np

from checks.arrays import Array, Real

FATIGUE_I = 1.75
FATIGUE_II = 0.80
_DAYS = 365 * 75
_KSI = 6.894757


@dataclass(frozen=True)
class Category:
    constant: float  # A
    threshold: float
    slope: float


def _from_ksi(constant: float, threshold: float, slope: float = 3.0) -> Category:
    return Category(constant * _KSI**slope, threshold * _KSI, slope)


CATEGORIES = {
    "A": _from_ksi(250e8, 24),
    "B": _from_ksi(120e8, 16),
    "B'": _from_ksi(61e8, 12),
    "C": _from_ksi(44e8, 10),
    "C'": _from_ksi(44e8, 12),
    "D": _from_ksi(22e8, 7),
    "E": _from_ksi(11e8, 4.5),
    "E'": _from_ksi(3.9e8, 2.6),
}
STUD = _from_ksi(1040e8, 7, slope=5)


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
