"""Choosing among more combinations than can be enumerated.

Blocks affect each other only weakly, through stiffness and a shared bay. So one search can try a
new choice in every third block at once, and credit each with the change in its own neighbourhood.
The number of searches then does not grow with the number of blocks.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from checks.arrays import Array
from pipeline.girder.search.combinations import (
    Choice,
    Combination,
    can_be_built,
    grade_choices,
    rearrangements,
)
from pipeline.girder.search.descent import ROUGH, usual_start
from pipeline.girder.search.sizing import Sizing
from pipeline.girder.search.surfaces import Surfaces
from pipeline.girder.search.yield_steps import at_own_yields
from pipeline.girder.study import Study
from pipeline.runner import Failure, Runner

FINALISTS = 6
STRIDE = 3
ROUNDS = 5
NEARLY_AS_CHEAP = 0.025  # of the whole objective


@dataclass(frozen=True, eq=False)
class Estimate:
    """A combination's optimum on the surfaces."""

    x: Array
    by_block: Array  # the objective, raised where a block fails

    @property
    def total(self) -> float:
        return float(self.by_block.sum())


def estimate(job: tuple[Sizing, Array | None]) -> Estimate:
    sizing, start = job
    optimum = at_own_yields(sizing, usual_start(sizing) if start is None else start)
    return Estimate(optimum.solution.x, optimum.by_block)


@dataclass(frozen=True, eq=False)
class BlockwiseSearch:
    study: Study
    surfaces: Surfaces
    runner: Runner
    rearrange: bool = False  # the stiffening and the block ends are free too, not just the grades
    _known: dict[Combination, Estimate] = field(default_factory=dict)

    def finalists(self, base: Combination) -> list[tuple[Combination, Array | None]]:
        """The best combination found, then its closest rivals, each with its sizes."""
        if not self._open(base):
            return [(base, None)]  # its own search will say what is wrong
        for _ in range(ROUNDS):
            before = self._known[self._ranked()[0]].total
            self._improve(self._ranked()[0])
            if self._known[self._ranked()[0]].total > (1 - ROUGH) * before:
                break
        return [(found, self._known[found].x) for found in self._ranked()[:FINALISTS]]

    def shortlist(self, base: Combination) -> list[tuple[Combination, Estimate]]:
        """Quicker: after the opening, a block is changed only to what seemed nearly as cheap."""
        even = self._open(base)
        best = self._ranked()[0]
        rises: dict[tuple[int, Choice], float] = {}
        for other in even:
            rise = self._known[other].by_block - self._known[best].by_block
            for change in enumerate(other.choices):
                rises[change] = min(rise[change[0]], rises.get(change, np.inf))
        near = [c for c in rises if rises[c] < NEARLY_AS_CHEAP * self._known[best].total]
        for block, choice in sorted(near, key=rises.__getitem__):
            self._learn([self._ranked()[0].changed({block: choice})])
        return [(found, self._known[found]) for found in self._ranked()]

    def _open(self, base: Combination) -> list[Combination]:
        """Try each grade throughout, which is returned, and then each block's best of those."""
        offered = grade_choices(self.study, base)
        even = [
            Combination(tuple(choices[k % len(choices)] for choices in offered), base.depth)
            for k in range(max(map(len, offered)))
        ]
        if even := self._learn(even):
            winners = np.argmin([self._known[each].by_block for each in even], axis=0)
            self._learn([base.changed({i: even[k].choices[i] for i, k in enumerate(winners)})])
        return even

    def _improve(self, best: Combination) -> None:
        changes = []
        for trial in self._learn(self._trials(best)):
            rise = self._known[trial].by_block - self._known[best].by_block
            changes += [
                (float(rise[max(i - 1, 0) : i + 2].sum()), i, choice)
                for i, choice in enumerate(trial.choices)
                if choice != best.choices[i]
            ]
        changes.sort(key=lambda change: change[0])
        gains = {block: choice for cost, block, choice in reversed(changes) if cost < 0}
        singles = [best.changed({block: choice}) for _, block, choice in changes[: FINALISTS - 1]]
        self._learn([best.changed(gains), *singles])

    def _trials(self, best: Combination) -> list[Combination]:
        others: list[list[Choice]] = []
        for i, choices in enumerate(grade_choices(self.study, best)):
            choices += rearrangements(self.study, best, i) if self.rearrange else []
            others.append(
                [choice for choice in dict.fromkeys(choices) if choice != best.choices[i]]
            )
        blocks = range(len(others))
        return [
            best.changed({i: others[i][k] for i in blocks[first::STRIDE] if k < len(others[i])})
            for first in range(STRIDE)
            for k in range(max(map(len, others)))
        ]

    def _learn(self, combinations: Sequence[Combination]) -> list[Combination]:
        """Estimate those that are new, from the best sizes so far, and return those known."""
        start = self._known[self._ranked()[0]].x if self._known else None
        wanted = [c for c in dict.fromkeys(combinations) if can_be_built(self.study, c)]
        if new := [combination for combination in wanted if combination not in self._known]:
            jobs = [(c.name, (c.sizing(self.study, self.surfaces), start)) for c in new]
            results = self.runner.map("compare choices", estimate, jobs)
            for combination, result in zip(new, results, strict=True):
                if not isinstance(result, Failure):
                    self._known[combination] = result
        return [combination for combination in wanted if combination in self._known]

    def _ranked(self) -> list[Combination]:
        return sorted(self._known, key=lambda combination: self._known[combination].total)
