"""A rectangular reinforced-concrete section by working stresses (Fujii, equations 11 to 18).

The section has the balanced tension steel, and further equal areas in tension and compression.
The neutral axis stays at the balanced depth k d. Any consistent units.
"""

from dataclasses import dataclass

import numpy as np

from checks.arrays import Real

CREEP = 2.0  # on the stress of compression steel, as ACI 318-63 allows


@dataclass(frozen=True)
class SectionRules:
    """Methods take the width b and the overall height h, as numbers or arrays."""

    allowable_concrete: float
    allowable_steel: float
    modular_ratio: float
    cover_tension: float
    cover_compression: float
    compression_share: float

    @property
    def k(self) -> float:
        concrete = self.modular_ratio * self.allowable_concrete
        return concrete / (concrete + self.allowable_steel)

    @property
    def j(self) -> float:
        return 1 - self.k / 3

    def depth(self, h: Real) -> Real:
        return h - self.cover_tension

    def balanced_moment(self, b: Real, h: Real) -> Real:
        return self.allowable_concrete * self.k * self.j * b * self.depth(h) ** 2 / 2

    def balanced_steel(self, b: Real, h: Real) -> Real:
        return self.k * self.allowable_concrete * b * self.depth(h) / (2 * self.allowable_steel)

    def tension_steel(self, b: Real, h: Real) -> Real:
        return self.balanced_steel(b, h) / (1 - self.compression_share)

    def compression_steel(self, b: Real, h: Real) -> Real:
        return self.compression_share * self.tension_steel(b, h)

    def compression_stress(self, h: Real) -> Real:
        """Steel at or below the neutral axis counts for nothing."""
        above_axis = self.k - self.cover_compression / self.depth(h)
        stress = CREEP * self.modular_ratio * self.allowable_concrete * above_axis / self.k
        limited: Real = np.minimum(np.maximum(stress, 0.0), self.allowable_steel)
        return limited

    def resisting_moment(self, b: Real, h: Real) -> Real:
        """Proportional to b, and rising with h, which must exceed the tension cover."""
        arm = self.depth(h) - self.cover_compression
        couple = self.compression_steel(b, h) * self.compression_stress(h) * arm
        return self.balanced_moment(b, h) + couple
