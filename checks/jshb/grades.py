"""The code's tables go by the name of a steel. Here they go by its yield."""

from dataclasses import replace

import numpy as np

from checks.arrays import Array, Real
from checks.sections import ISection

# Yields of SM400, SM490, SM490Y and SM570 in every range of thickness, ascending.
JIS_YIELDS = (215.0, 235.0, 295.0, 315.0, 325.0, 335.0, 355.0, 420.0, 430.0, 450.0)
# Yields up to 40 mm of SM400, SM490, SM490Y, SBHS400, SM570 and SBHS500.
GRADE_YIELDS = (235.0, 315.0, 355.0, 400.0, 450.0, 500.0)


def strength(fy: Real, yields: tuple[float, ...], table: tuple[float, ...]) -> Array:
    """A tabulated stress, which falls in proportion below the weakest steel."""
    return np.asarray(np.interp(fy, (0.0, *yields), (0.0, *table)))


def slenderness(fy: Real, yields: tuple[float, ...], table: tuple[float, ...]) -> Array:
    """A tabulated limit on b/t. It goes with 1/√yield, so a straight line would overstate it."""
    held = np.maximum(fy, yields[0])
    return np.asarray(np.interp(held, yields, np.sqrt(yields) * table) / np.sqrt(held))


def design_yield(fy: Real, thickness: Real, greatest: float) -> Array:
    """JIS gives plates up to 16 mm another 10 N/mm², which the code does not count.

    So 245, 365 and 460 lose 10, and yields near them a part of it. 325 is a thin SM490, which
    loses 10, or a thick SM490Y, which does not.
    """
    bonus = np.interp(fy, (235, 245, 250, 355, 365, 375, 450, 460, 470), (0, 10, 0) * 3)
    thin_sm490 = np.interp(fy, (315, 325, 335), (0, 10, 0)) * np.interp(thickness, (40, 75), (1, 0))
    return np.asarray(np.minimum(fy - bonus - thin_sm490, greatest))


def with_design_yields(plates: ISection, greatest: float) -> ISection:
    return replace(
        plates,
        top_yield=design_yield(plates.top_yield, plates.top_thickness, greatest),
        web_yield=design_yield(plates.web_yield, plates.web_thickness, greatest),
        bottom_yield=design_yield(plates.bottom_yield, plates.bottom_thickness, greatest),
    )
