"""Sequential linear programming with move limits, on HiGHS.

Each step minimizes the linearized objective plus weight × s, where the slack s ≥ 0 bounds every
linearized constraint, so that the program has a solution from any start. The step is taken if it
lowers the merit, objective + weight × largest violation (Fletcher, Practical Methods of
Optimization, chapter 14). Variables, objective and constraints must all be of order 1.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import linprog

from pipeline.search.problem import Array, Problem, Stop

Slopes = Callable[[Array], tuple[Array, Array]]  # the objective's gradient, and the Jacobian

_WIDEST, _NARROWEST = 0.2, 1e-7  # move limits
_LEAST_SHARE = 1e-2  # of the move limit, for a variable that swings to and fro
_LEAST_GAIN = 1e-9
_WEIGHTS = (1e1, 1e2, 1e3, 1e4)
_POOR, _FAIR = 0.25, 0.5  # shares of the predicted gain: below them, shorten or correct the step


@dataclass(frozen=True, eq=False)
class Found:
    """If infeasible, `x` is a local minimum of the largest constraint."""

    x: Array
    constraints: Array
    prices: Array  # the constraints' multipliers; those in conflict have the high ones
    stop: Stop
    iterations: int


@dataclass(frozen=True, eq=False)
class _Point:
    x: Array
    objective: float
    constraints: Array

    @property
    def violation(self) -> float:
        return float(self.constraints.max(initial=0.0))

    def merit(self, weight: float) -> float:
        merit = self.objective + weight * self.violation
        return merit if np.isfinite(merit) else np.inf


@dataclass(frozen=True, eq=False)
class _Program:
    gradient: Array
    jacobian: Array
    constraints: Array
    lower: Array  # of the step
    upper: Array
    weight: float

    def solve(self) -> tuple[Array, Array] | None:
        """The step and the constraints' multipliers. None if HiGHS fails."""
        reach = np.maximum(self.jacobian * self.lower, self.jacobian * self.upper).sum(axis=1)
        fall = np.minimum(self.jacobian * self.lower, self.jacobian * self.upper).sum(axis=1)
        least_slack = (self.constraints + fall).max(initial=0.0)
        rows = self.constraints + reach >= least_slack
        # In units of the move limit, so that HiGHS's tolerances shrink with it. The slack counts
        # from its least, but is not bounded there: the bound would take the rows' multipliers.
        unit, size = float((self.upper - self.lower).max()) or 1.0, len(self.gradient)
        slack = (-1.0 if least_slack > 0 else 0.0, None)
        result = linprog(
            np.append(self.gradient, self.weight) * size,
            np.column_stack([self.jacobian[rows], -np.ones(rows.sum())]),
            (least_slack - self.constraints[rows]) / unit,
            bounds=[*zip(self.lower / unit, self.upper / unit, strict=True), slack],
            options={"presolve": False},
        )
        if result.x is None or result.status:
            return None
        prices = np.zeros(len(rows))
        prices[rows] = -result.ineqlin.marginals / size
        return np.asarray(result.x[:-1] * unit), prices

    def gain(self, step: Array) -> float:
        before, after = self.constraints, self.constraints + self.jacobian @ step
        relief = before.max(initial=0.0) - after.max(initial=0.0)
        return float(self.weight * relief - self.gradient @ step)


def sequential_lp(
    problem: Problem,
    slopes: Slopes,
    start: Array,
    *,
    tolerance: float = 1e-6,
    max_iterations: int = 500,
) -> Found:
    """A local minimum at which no constraint exceeds `tolerance`."""
    search = _Search(problem, slopes, start)
    stop: Stop = "infeasible"
    for weight in _WEIGHTS:  # a minimum outside the constraints may only be too cheaply fined
        if unfinished := search.descend(weight, max_iterations):
            stop = unfinished
            break
        if search.point.violation <= tolerance:
            stop = "converged"
            break
    return Found(search.point.x, search.point.constraints, search.prices, stop, search.iterations)


class _Search:
    def __init__(self, problem: Problem, slopes: Slopes, start: Array) -> None:
        self._problem, self._slopes = problem, slopes
        self.point = self._at(start)
        self.prices = np.zeros_like(self.point.constraints)
        self.iterations = 0

    def descend(self, weight: float, max_iterations: int) -> Stop | None:
        """Move to a minimum of the merit, or say why not."""
        problem, limit = self._problem, _WIDEST
        shares, last = np.ones_like(self.point.x), np.zeros_like(self.point.x)
        slopes = self._slopes(self.point.x)
        while self.iterations < max_iterations:
            here = self.point
            lower = np.maximum(problem.lower - here.x, -limit * shares)
            upper = np.minimum(problem.upper - here.x, limit * shares)
            program = _Program(*slopes, here.constraints, lower, upper, weight)
            if (solved := program.solve()) is None:
                return "stalled"
            step, self.prices = solved
            gain = program.gain(step)
            if gain < _LEAST_GAIN * max(1.0, weight * here.violation) or limit < _NARROWEST:
                return None
            self.iterations += 1
            there = self._tried(program, step, here.merit(weight) - _FAIR * gain)
            won = (here.merit(weight) - there.merit(weight)) / gain
            limit = limit / 2 if won < _POOR else min(1.5 * limit, _WIDEST)
            if won > 0:
                step = there.x - here.x
                shares = np.clip(shares * np.where(step * last < 0, 0.5, 1.5), _LEAST_SHARE, 1)
                self.point, slopes, last = there, self._slopes(there.x), step
        return "iteration limit"

    def _tried(self, program: _Program, step: Array, hoped: float) -> _Point:
        """The step's end. If curvature spoils it, the program is shifted and solved again."""
        there = self._at(self.point.x + step)
        if hoped < there.merit(program.weight) < np.inf:
            shifted = replace(program, constraints=there.constraints - program.jacobian @ step)
            if solved := shifted.solve():
                corrected = self._at(self.point.x + solved[0])
                return min(there, corrected, key=lambda point: point.merit(program.weight))
        return there

    def _at(self, x: Array) -> _Point:
        x = np.clip(x, self._problem.lower, self._problem.upper)
        objectives, constraints = self._problem.evaluate(x[None])
        return _Point(x, float(objectives[0]), constraints[0])
