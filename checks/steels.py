"""Steels, and their yield strength by plate thickness."""

from dataclasses import dataclass

import numpy as np

from checks.arrays import Array, Real


@dataclass(frozen=True)
class Steel:
    name: str
    steps: tuple[tuple[float, float], ...]  # (greatest thickness, yield), thinnest first
    confirmed: bool = True  # False: the figures are from memory

    @property
    def greatest_thickness(self) -> float:
        return self.steps[-1][0]

    def yield_strength(self, thickness: Real) -> Array:
        limits, yields = np.array(self.steps).T
        return np.asarray(yields[np.searchsorted(limits[:-1], thickness)])


def fixed_yield(strength: float) -> Steel:
    return Steel(f"{strength:.4g} MPa", ((np.inf, strength),))
