"""Wind (3.8.1.2), and the lateral bending that it puts in a flange (4.6.2.7, 6.10.3.5)."""

from dataclasses import dataclass

import numpy as np

from checks.aashto.combinations import Combination, strength_combinations
from checks.aashto.member import Flange, Member
from checks.aashto.pours import UNIT_WIND
from checks.aashto.sheet import Place, Sheet
from checks.arrays import Array
from checks.bridge import Loads

BASE_PRESSURE = 2.4e-3
LEAST_LOAD = 4.4  # N/mm
# The gust taken to match the base wind, which this edition gives as a fastest mile.
BASE_GUST = 51_000.0
_FACTORS = {"Strength III": 1.4, "Strength V": 0.4}


def combinations(loads: Loads) -> tuple[list[Combination], list[float]]:
    """The strength combinations, which have not changed, and this edition's factors on wind."""
    cases = strength_combinations(loads, wind=True)
    return cases, [loads.load_modifier * _FACTORS.get(case.name, 0.0) for case in cases]


@dataclass(frozen=True, eq=False)
class LateralBending:
    """Under stacked factors. With `frame`, from the shell model: there is no plan bracing."""

    member: Member
    flange: Flange
    factors: list[float]
    frame: bool = False

    def _pressure(self) -> Array:
        m = self.member
        scale = (m.bridge.loads.wind_speed / BASE_GUST) ** 2
        pressure = scale * np.maximum(BASE_PRESSURE, LEAST_LOAD / m.bay_depth)
        return m.stacked(self.factors) * pressure

    def _unit_moment(self) -> Array:
        m = self.member
        if not self.frame:
            return m.bay_depth / 2 * m.bay_length**2 / 10
        moments = np.abs(m.effects[f"lateral_{self.flange.name}.wind"])
        return m.stations.bays.greatest(moments) / UNIT_WIND

    def stress(self) -> Array:
        moment = self.member.stations.bays.spread(self._pressure() * self._unit_moment())
        return moment / self.flange.lateral_modulus_at_points

    def sheet(self, place: Place) -> Sheet:
        """Ends in fl, given the flange's plates."""
        m = self.member
        return place.among(m.layout.bay).sheet(
            "Ml = Pz/P1*Mframe" if self.frame else "Ml = Pz*dw/2*Lb^2/10",
            "fl = Ml/(tf*bf^2/6)",
            Pz=self._pressure(),
            P1=UNIT_WIND,
            Mframe=self._unit_moment() * UNIT_WIND,
            dw=m.bay_depth,
            Lb=m.bay_length,
        )
