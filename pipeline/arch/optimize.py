"""The methods, and what they do about limits that the size bounds put out of reach."""

from dataclasses import dataclass, replace

import numpy as np

from checks.arrays import Array
from pipeline.arch.analysis import Analysis
from pipeline.arch.conflicts import Conflict, conflicts_at
from pipeline.arch.sizing import Sizing
from pipeline.arch.study import Study
from pipeline.search.feasible_directions import feasible_directions
from pipeline.search.penalty import exterior_penalty
from pipeline.search.problem import Stop
from pipeline.search.sequential_lp import Found, sequential_lp
from pipeline.study.plain import PASS_MARK

MOST_ITERATIONS = 500
_ROOM = 1e-5  # beyond the least utilization that a limit out of reach allows
_MOST_CONCESSIONS = 8


@dataclass(frozen=True, eq=False)
class Sized:
    analysis: Analysis  # made afresh from the sizes
    method: str  # the one that gave them
    stop: Stop | None  # None if there was no search
    iterations: int = 0
    conflicts: tuple[Conflict, ...] = ()

    @property
    def feasible(self) -> bool:
        return self.analysis.max_utilization <= PASS_MARK

    @property
    def converged(self) -> bool:
        return self.stop in (None, "converged")


def sized(study: Study) -> Sized:
    sizing = Sizing(study)
    if study.heading.method == "analysis":
        return Sized(sizing.analysis(sizing.start), "analysis", None)
    return _by_slp(sizing) if study.heading.method == "slp" else _by_nlp(sizing)


def _by_nlp(sizing: Sizing) -> Sized:
    problem = sizing.problem
    rough = exterior_penalty(problem, sizing.start, tolerance=1e-3, max_iterations=MOST_ITERATIONS)
    if rough.stop == "infeasible":  # only the linear programs' multipliers can say why
        return _by_slp(sizing)
    found = feasible_directions(problem, rough.x, tolerance=1e-6, max_iterations=MOST_ITERATIONS)
    if found.stop == "infeasible":
        return _by_slp(sizing)
    iterations = len(rough.history) + len(found.history) - 2
    return Sized(sizing.analysis(found.x), "nlp", found.stop, iterations)


def _by_slp(sizing: Sizing) -> Sized:
    """A limit out of reach is eased to the best that can be had, and the others are still met."""
    eased = np.zeros(len(sizing.checks))
    runs = [_slp(sizing, eased, sizing.start)]
    found = runs[0]
    if found.stop == "infeasible":  # a local finding, so ask again from the heaviest rib
        runs.append(_slp(sizing, eased, sizing.problem.upper))
        found = min(runs, key=lambda run: run.constraints.max())
    conflicts: dict[str, Conflict] = {}
    for _ in range(_MOST_CONCESSIONS):
        if found.stop != "infeasible":
            break
        for rule, conflict in conflicts_at(sizing, found).items():
            conflicts.setdefault(rule, conflict)
            eased[sizing.rows_of(rule)] += found.constraints.max() + _ROOM
        found = _slp(sizing, eased, found.x)
        runs.append(found)
    iterations = sum(run.iterations for run in runs)
    return Sized(sizing.analysis(found.x), "slp", found.stop, iterations, tuple(conflicts.values()))


def _slp(sizing: Sizing, eased: Array, start: Array) -> Found:
    def evaluate(z: Array) -> tuple[Array, Array]:
        objectives, constraints = sizing.problem.evaluate(z)
        return objectives, constraints - eased

    problem = replace(sizing.problem, evaluate=evaluate)
    return sequential_lp(problem, sizing.slopes, start, max_iterations=MOST_ITERATIONS)
