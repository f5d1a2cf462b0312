"""The rib as a problem for the optimizers.

The variables are ln(size / start) and the objective is ln(volume), so no unit is left, and the
powers that sections are made of become nearly straight lines.
"""

from dataclasses import astuple, dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from checks.arrays import Array, Index, Mask
from fem.two_hinged import Rib
from pipeline.arch.analysis import Analysis, Check
from pipeline.arch.axis import mirrors_itself
from pipeline.arch.study import Study
from pipeline.search.problem import Problem

_KNEE = 0.5  # below this utilization its logarithm goes on as a straight line
_ORDINATES = 200_000  # of one pass through the analysis, so that its arrays stay in the cache


@dataclass(frozen=True, eq=False)
class Sizing:
    study: Study

    @cached_property
    def rib(self) -> Rib:
        return Rib(self.study.points)

    @cached_property
    def owners(self) -> Index:
        """The variable of each size: (sizes, segments)."""
        slots = np.arange(self.study.segments)
        if self.study.symmetric:
            slots = np.minimum(slots, slots[::-1])
        others = [1 + i * (slots.max() + 1) + slots for i in range(len(self.study.sizes) - 1)]
        return np.array([0 * slots, *others])

    @property
    def start(self) -> Array:
        return np.zeros(self.owners.max() + 1)

    @cached_property
    def problem(self) -> Problem:
        first, least, most = self._ranges
        lower, upper = self.start, self.start
        lower[self.owners], upper[self.owners] = np.log(least / first), np.log(most / first)
        return Problem(lower, upper, self._evaluate)

    def analysis(self, z: Array) -> Analysis:
        """A size that has reached a bound is exactly that bound."""
        first, least, most = self._ranges
        sizes = first * np.exp(z[..., self.owners])
        sizes = np.where(sizes < least * (1 + 1e-13), least, sizes)
        return Analysis(self.study, self.rib, np.where(sizes > most * (1 - 1e-13), most, sizes))

    def slopes(self, z: Array) -> tuple[Array, Array]:
        """The objective's gradient and the constraints' Jacobian."""
        analysis = self.analysis(z)
        gradient = analysis.volume_rates().ravel() @ self._shared / analysis.volume
        rates = self._rows(analysis.utilization_rates(), ()).reshape(-1, self.owners.size)
        ratios = self._rows(analysis.utilizations, ())
        return gradient, rates @ self._shared / np.maximum(ratios, _KNEE)[:, None]

    @cached_property
    def checks(self) -> list[Check]:
        """What each constraint is."""
        by_rule = self.analysis(self.start).utilizations
        return [
            Check(rule, index)
            for rule, values in by_rule.items()
            for index in np.ndindex(values[self._kept].shape)
        ]

    def rows_of(self, rule: str) -> Mask:
        return np.array([check.rule == rule for check in self.checks])

    def _evaluate(self, z: Array) -> tuple[Array, Array]:
        step = max(1, _ORDINATES // (4 * self.study.segments**2))
        volumes, ratios = [], []
        for first in range(0, len(z), step):
            analysis = self.analysis(z[first : first + step])
            volumes.append(analysis.volume)
            ratios.append(self._rows(analysis.utilizations, analysis.volume.shape))
        ratio = np.vstack(ratios)
        constraints = np.log(np.maximum(ratio, _KNEE)) + np.minimum(ratio / _KNEE - 1, 0)
        return np.log(np.concatenate(volumes) / self._first_volume), constraints

    def _rows(self, by_rule: dict[str, Array], designs: tuple[int, ...]) -> Array:
        """In the order of `checks`, flat for each design."""
        index = (*[slice(None)] * len(designs), self._kept)
        return np.hstack([values[index].reshape(*designs, -1) for values in by_rule.values()])

    @cached_property
    def _kept(self) -> slice:
        """The segments or nodes to constrain: a mirrored rib's right half only repeats its left."""
        mirrored = self.study.symmetric and mirrors_itself(self.study.points)
        return slice((self.study.segments + 1) // 2 if mirrored else None)

    @cached_property
    def _first_volume(self) -> float:
        return float(self.analysis(self.start).volume)

    @cached_property
    def _ranges(self) -> Array:
        """Start, min and max: (3, sizes, 1)."""
        return np.array([astuple(size) for size in self.study.sizes]).T[..., None]

    @cached_property
    def _shared(self) -> sparse.csr_array:
        count = self.owners.size
        return sparse.csr_array((np.ones(count), (np.arange(count), self.owners.ravel())))
