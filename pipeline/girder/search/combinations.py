"""Which combinations of grades to search: all of them, or, past a limit, the promising ones.

Blocks affect each other only weakly, through stiffness and a shared bay. So one search can try a
new choice in every third block at once, and credit each with the change in its own neighbourhood.
The number of searches then does not grow with the number of blocks.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import product
from math import prod

import numpy as np

from checks.arrays import Array
from pipeline.girder import quantities
from pipeline.girder.search.descent import ROUGH, by_penalty, starts, through_yield_steps
from pipeline.girder.search.reference import reference_design
from pipeline.girder.search.sizing import Sizing, sizing_of
from pipeline.girder.search.surfaces import Surfaces
from pipeline.girder.sizes import Pieces
from pipeline.girder.study import Block, Range, Study

MOST_ENUMERATED = 128
FINALISTS = 6  # at each depth
STRIDE = 3
ROUNDS = 4
# What a violation costs in comparing blocks: enough that no saving outweighs one of 1%.
VIOLATION_PRICE = 100.0


@dataclass(frozen=True)
class Choice:
    """What one block can be, apart from its plate sizes."""

    grade: str
    web_grade: str


@dataclass(frozen=True)
class Combination:
    choices: tuple[Choice, ...]
    depth: Range

    @property
    def name(self) -> str:
        flanges = "-".join(choice.grade for choice in self.choices)
        webs = "-".join(choice.web_grade for choice in self.choices)
        depth = f" at {self.depth.low:.0f} mm" if self.depth.low == self.depth.high else ""
        return flanges + (f" on {webs}" if webs != flanges else "") + depth

    def changed(self, changes: dict[int, Choice]) -> "Combination":
        return replace(self, choices=tuple(changes.get(*pair) for pair in enumerate(self.choices)))

    def sizing(self, study: Study, surfaces: Surfaces) -> Sizing:
        blocks = reference_design(study, self.depth.low, "").blocks
        chosen = [replace(b, **vars(c)) for b, c in zip(blocks, self.choices, strict=True)]
        return sizing_of(Pieces(study, chosen), surfaces, self.depth)


@dataclass(frozen=True, eq=False)
class Estimate:
    """A combination's optimum on the surfaces."""

    x: Array
    by_block: Array  # the objective, raised where a block fails

    @property
    def total(self) -> float:
        return float(self.by_block.sum())


# Estimates each combination, from a start or the usual one. None where that broke down.
Estimator = Callable[[Sequence[tuple[Combination, Array | None]]], list[Estimate | None]]


def choices_of(study: Study, block: Block) -> list[Choice]:
    """A web stronger than its flanges is wasted, and is tried only if nothing else is offered."""

    def strength(grade: str) -> float:
        return study.grades[grade].steel.steps[0][1]

    choices = []
    for grade in block.grades:
        webs = block.web_grades or (grade,)
        useful = [web for web in webs if strength(web) <= strength(grade)]
        choices += [Choice(grade, web) for web in useful or [min(webs, key=strength)]]
    return choices


def depths_of(study: Study) -> list[Range]:
    depths = study.web_depths
    return [depths] if isinstance(depths, Range) else [Range(depth, depth) for depth in depths]


def count_combinations(study: Study) -> int:
    return len(depths_of(study)) * prod(len(choices_of(study, block)) for block in study.blocks)


def every_combination(study: Study) -> list[Combination]:
    offered = [choices_of(study, block) for block in study.blocks]
    return [Combination(c, depth) for depth in depths_of(study) for c in product(*offered)]


def estimate(job: tuple[Sizing, Array | None]) -> Estimate:
    sizing, start = job
    first = starts(sizing, 1)[0] if start is None else start
    optimum = through_yield_steps(by_penalty(sizing, first))
    solution, pieces = optimum.solution, sizing.pieces
    by_piece = quantities.objective_by_piece(pieces, optimum.sizing.girder(solution.x))
    violation = np.maximum(sizing.worst_by_block(solution.constraints) - ROUGH, 0)
    by_block = np.bincount(pieces.block, by_piece) * (1 + VIOLATION_PRICE * violation)
    return Estimate(solution.x, by_block)


def promising(study: Study, depth: Range, estimator: Estimator) -> list[tuple[Combination, Array]]:
    """The best combination found at one depth and its closest rivals, each with a start."""
    offered = [choices_of(study, block) for block in study.blocks]
    known: dict[Combination, Estimate] = {}

    def learn(combinations: Sequence[Combination], start: Array | None) -> list[Combination]:
        new = [c for c in dict.fromkeys(combinations) if c not in known]
        for combination, found in zip(new, estimator([(c, start) for c in new]), strict=True):
            if found is not None:
                known[combination] = found
        return [combination for combination in combinations if combination in known]

    def cheapest() -> Combination:
        return min(known, key=lambda combination: known[combination].total)

    most = max(map(len, offered))
    even = [Combination(tuple(c[k % len(c)] for c in offered), depth) for k in range(most)]
    if not (even := learn(even, None)):
        return []
    winners = np.argmin([known[combination].by_block for combination in even], axis=0)
    merged = Combination(tuple(even[k].choices[block] for block, k in enumerate(winners)), depth)
    learn([merged], known[cheapest()].x)

    for _ in range(ROUNDS):
        best = cheapest()
        trials = learn(_trials(best, offered), known[best].x)
        changes = sorted(_changes(best, trials, known), key=lambda change: change[0])
        gains = {block: choice for cost, block, choice in reversed(changes) if cost < 0}
        singles = [best.changed({block: choice}) for _, block, choice in changes[: FINALISTS - 1]]
        learn([best.changed(gains), *singles], known[best].x)
        if known[cheapest()].total > (1 - ROUGH) * known[best].total:
            break
    ranked = sorted(known, key=lambda combination: known[combination].total)
    return [(combination, known[combination].x) for combination in ranked[:FINALISTS]]


def _trials(best: Combination, offered: Sequence[Sequence[Choice]]) -> list[Combination]:
    others = [[c for c in choices if c != best.choices[i]] for i, choices in enumerate(offered)]
    return [
        best.changed(
            {i: others[i][k] for i in range(first, len(others), STRIDE) if k < len(others[i])}
        )
        for first in range(STRIDE)
        for k in range(max(map(len, others)))
    ]


def _changes(
    best: Combination, trials: Sequence[Combination], known: dict[Combination, Estimate]
) -> list[tuple[float, int, Choice]]:
    """What each change of one block's choice adds to it and its neighbours."""
    return [
        (
            float((known[trial].by_block - known[best].by_block)[max(i - 1, 0) : i + 2].sum()),
            i,
            choice,
        )
        for trial in trials
        for i, choice in enumerate(trial.choices)
        if choice != best.choices[i]
    ]
