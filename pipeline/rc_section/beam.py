"""The problem: which sections are acceptable, and what they cost."""

from collections.abc import Callable
from dataclasses import dataclass

from checks.arrays import Real
from checks.rc_section import SectionRules
from pipeline.search.lattice_walk import Status

SLACK = 1e-9  # relative, so that a section exactly on a limit passes


@dataclass(frozen=True)
class Section:
    b: float
    h: float
    tension_steel: float
    compression_steel: float
    resisting_moment: float
    cost: float


@dataclass(frozen=True)
class Rates:
    steel: float
    concrete: float
    formwork: float


@dataclass(frozen=True)
class Beam:
    moment: float
    rules: SectionRules
    rates: Rates
    min_aspect: float
    max_aspect: float

    def costs(self, b: Real, h: Real) -> tuple[Real, Real, Real]:
        """Of the steel, the concrete and the formwork. None falls as b or h grows."""
        steel = self.rules.tension_steel(b, h) + self.rules.compression_steel(b, h)
        rates = self.rates
        return rates.steel * steel, rates.concrete * b * h, rates.formwork * (b + 2 * h)

    def cost(self, b: Real, h: Real) -> Real:
        return sum(self.costs(b, h))

    def status(self, b: float, h: float) -> Status:
        if b <= 0 or h / b > self.max_aspect * (1 + SLACK):
            return "too-narrow"
        if h / b < self.min_aspect * (1 - SLACK) or h <= self.rules.cover_tension * (1 + SLACK):
            return "too-wide"
        return "too-weak" if self.rules.resisting_moment(b, h) < self.moment * (1 - SLACK) else "ok"

    def section(self, b: float, h: float) -> Section:
        rules = self.rules
        figures = rules.tension_steel, rules.compression_steel, rules.resisting_moment, self.cost
        return Section(float(b), float(h), *(float(figure(b, h)) for figure in figures))

    def strong_width(self, h: Real) -> Real:
        """The width that just resists the moment."""
        return self.moment / self.rules.resisting_moment(1.0, h)

    def strong_height(self, aspect: float, resists: Callable[[Real, Real], Real]) -> float:
        """The height at which a section of this h/b just resists the moment.

        Bisection, since the paper's cubic has other roots below the cover.
        """
        cover = self.rules.cover_tension
        low = high = 1e-120
        while cover + high == cover or resists((cover + high) / aspect, cover + high) < self.moment:
            low, high = high, high * 1e4
        low, high = cover + low, cover + high
        while low < (middle := (low + high) / 2) < high:
            weak = resists(middle / aspect, middle) < self.moment
            low, high = (middle, high) if weak else (low, middle)
        return high

    def heights(self) -> tuple[float, float]:
        """Where the curve of strength meets the least and the greatest aspect."""
        resists = self.rules.resisting_moment
        return (
            self.strong_height(self.min_aspect, resists),
            self.strong_height(self.max_aspect, resists),
        )
