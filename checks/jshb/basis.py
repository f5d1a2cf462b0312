"""What one edition sets: its combinations, its limits and the numbers of its clauses."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from checks.arrays import Real
from checks.jshb.figures import Clause, Figure


@dataclass(frozen=True)
class Combination:
    """Factors on the actions, and the factor by which the limits may then be raised."""

    label: str
    dead: float = 1.0
    live: float = 1.0
    sustained: float = 0.0  # creep and shrinkage
    thermal: float = 0.0  # the difference in temperature of slab and steel
    increase: float = 1.0
    top_increase: float = 1.0  # of the top of a composite girder, in compression

    def factor(self, action: str) -> float:
        if action in ("creep", "shrinkage"):
            return self.sustained
        return {"live": self.live, "thermal": self.thermal}.get(action, self.dead)

    def raised(self, top: bool) -> float:
        return self.top_increase if top else self.increase


@dataclass(frozen=True)
class Flange:
    width: Real
    thickness: Real
    fy: Real


@dataclass(frozen=True, eq=False)
class Basis:
    """Limits are stresses, and take the design yield."""

    clauses: Mapping[str, Clause]
    greatest_yield: float
    composite: tuple[Combination, ...]
    non_composite: Combination
    erection: Combination
    uplift: Combination
    tension: Callable[[Real], Figure]
    shear: Callable[[Real], Figure]
    outstand: Callable[[Flange, Real], Figure]  # and the web's thickness
    lateral: Callable[[Flange, Real, Real], Figure]  # and the web's area, and the braced length
    column: Callable[[Figure, Real], Figure]  # l/r first
    bearing: Callable[[Real], Figure]
    concrete: Callable[[float], Figure]  # takes the concrete's strength
    bars: Callable[[float], Figure]
    web_yields: tuple[float, ...]
    # These two have a row for each number of longitudinal stiffeners.
    web_ratios: tuple[tuple[float, ...], ...]  # the greatest b/t at `web_yields`
    panel: tuple[tuple[float, ...], ...]  # c0, then c1 and c2 of a long and of a short panel
    stud: tuple[float, float]  # coefficients of a tall and of a short stud
    cracked_permanent: Combination | None = None
    against_yield: Combination | None = None
