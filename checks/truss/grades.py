"""Steel grades and the column curve, in kgf and cm. The paper's k1 to k7 are named beside each."""

from collections.abc import Sequence
from dataclasses import astuple, dataclass

import numpy as np

from checks.arrays import Array, Real

EULER = 1.2e7  # kgf/cm², in the allowable stress of a long column
STRUT_SLENDERNESS, TIE_SLENDERNESS = 120.0, 200.0
THINNEST = 0.8  # cm


@dataclass(frozen=True)
class Steel:
    """One steel's figures, or an array of each for many bars."""

    tension: Real  # k1
    compression: Real  # k1, of a short column
    short: Real = 1.0  # k2: the slenderness up to which a column is short
    long: Real = 2.0  # k3: and from which it is long
    slope: Real = 0.0  # k4
    offset: Real = 1.0  # k5
    plate: Real = 1.0  # k6: the most width over thickness, with both edges held
    outstand: Real = 1.0  # k7: and with one

    @staticmethod
    def stacked(steels: Sequence["Steel"]) -> "Steel":
        rows = {steel: astuple(steel) for steel in set(steels)}
        return Steel(*np.array([rows[steel] for steel in steels], float).T.copy())

    def long_column(self, slenderness: Real) -> Real:
        return EULER / (self.offset + slenderness**2)

    def allowable(self, slenderness: Array, ramp: float = 0.0) -> Array:
        """In compression. The curve steps by up to 0.7% at `long`.

        For a gradient method, `ramp` spreads that step over so much slenderness, on the safe side.
        """
        stocky = self.compression - self.slope * np.maximum(slenderness - self.short, 0)
        if ramp:
            step = self.compression - self.slope * (self.long - self.short)
            step = step - self.long_column(self.long)
            stocky = stocky - step * np.clip(1 - (self.long - slenderness) / ramp, 0, 1)
        return np.where(slenderness < self.long, stocky, self.long_column(slenderness))


_MILD = Steel(1400, 1400, 20, 93, 8.4, 6700, 40, 13)
_HIGH = Steel(2100, 2100, 14, 76, 15, 4500, 32, 11)
GRADES = {
    "SS41": _MILD,
    "SM41": _MILD,
    "SS50": Steel(1700, 1700, 17, 86, 11.3, 5700, 36, 12),
    "SM50": Steel(1900, 1900, 15, 80, 13, 5000, 34, 12),
    "SM50Y": _HIGH,
    "SM53": _HIGH,
    "SM58": Steel(2600, 2600, 14, 67, 21, 3600, 28, 10),
}
