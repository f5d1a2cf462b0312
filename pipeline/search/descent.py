"""The state of one search, and the moves that both optimizers make with it.

The objective is measured in units of its steepness, and steep constraints are scaled down, so
weights, gains and the tolerance mean the same in any problem.
"""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from pipeline.search.jumps import Fences
from pipeline.search.kuhn_tucker import unbalanced
from pipeline.search.model import Metric, between, planes_near
from pipeline.search.problem import Array, Problem, Solution, Stop
from pipeline.search.space import Point, Slopes, Space
from pipeline.search.subproblem import Planes, Subproblem

_FIRST_RADIUS, _LEAST_RADIUS = 0.25, 1e-7
_FRACTIONS = np.array([[1.0], [0.6], [0.3], [0.1]])  # of a step, tried in one call
# Shares of a step's predicted gain: enough to move, to trust the model, and to search no more.
_SOME, _FAIR, _GOOD = 0.05, 0.5, 0.7
_MEMORY = 10  # Jacobians kept for the sides of kinks
_STEEPEST = 10.0  # a constraint with a larger slope is scaled down to this


@dataclass(frozen=True, eq=False)
class Step:
    subproblem: Subproblem
    move: Array
    multipliers: Array  # of the subproblem's planes
    cost: float  # the predicted change of the objective, with the Lagrangian's curvature
    violations: Array  # predicted, for every constraint


class Descent:
    def __init__(self, problem: Problem, start: Array, tolerance: float) -> None:
        if not 0 < tolerance < np.inf:
            raise ValueError(f"the tolerance must be a positive number, not {tolerance}")
        self.tolerance = tolerance
        self.hard_weight = 1e3 / tolerance  # at which the subproblem's planes are as good as walls
        self.radius = _FIRST_RADIUS
        self._space = Space(problem, start)
        self.point = self._space.first_point()
        self._tried = [self.point]
        self._history = [(self.point.objective, self.point.largest)]
        self._conceded = np.zeros(len(self.point.constraints))
        self._scales = np.ones_like(self._conceded)
        self._binding = np.zeros(len(self._conceded), bool)
        self._elsewhere: deque[Slopes] = deque(maxlen=_MEMORY)
        self._fences = Fences(self._space.lower, self._space.upper)
        self.can_move = self._space.size > 0
        if self.can_move:
            self._stand_at(self._space.slopes(self.point))
            self._metric = Metric(self._here)

    @property
    def stuck(self) -> bool:
        return self.radius < _LEAST_RADIUS

    def reopen(self) -> None:
        """Restore the move limit, for a new merit function."""
        self.radius = max(self.radius, 0.1 * _FIRST_RADIUS)

    def rise(self, point: Point) -> float:
        """The objective at `point`, from that at the current point."""
        return (point.objective - self.point.objective) / self._here.steepness

    def excess(self, point: Point) -> Array:
        """Scaled constraints, each within the tolerance exactly when the problem's own is."""
        return (point.constraints - self._conceded - self.tolerance) * self._scales + self.tolerance

    def feasible(self, point: Point) -> bool:
        return bool(np.all(point.constraints - self._conceded <= self.tolerance))

    def penalty(self, point: Point, weight: float) -> float:
        return half_square(np.maximum(self.excess(point), 0), weight)

    def penalized(self, point: Point, weight: float) -> float:
        return self.rise(point) + self.penalty(point, weight)

    def plan(self, weight: float) -> Step:
        """The best step within the move limit, on the constraints that it could reach."""
        here, z = self._here, self.point.z
        lower = np.clip(self._fences.lower - z, -self.radius, 0)
        upper = np.clip(self._fences.upper - z, 0, self.radius)
        reach = np.maximum(here.jacobian * lower, here.jacobian * upper).sum(axis=1)
        planes = self._planes(2 * reach * self._scales)
        gradient = here.gradient / here.steepness
        subproblem = Subproblem(gradient, self._metric.inverse_root(), planes, lower, upper, weight)
        move, multipliers = subproblem.solve(self._binding[planes.owners])
        self._binding[:] = False
        self._binding[planes.owners[multipliers > 0]] = True
        cost = gradient @ move + 0.5 * move @ self._metric.matrix @ move
        violations = np.maximum(planes.highest(move, len(reach)), 0)
        return Step(subproblem, move, multipliers, float(cost), violations)

    def prices(self, step: Step) -> Array:
        """The multiplier of each scaled constraint."""
        owners = step.subproblem.planes.owners
        return np.bincount(owners, step.multipliers, len(self._scales)).astype(float)

    def verdict(self, gain: float) -> Stop | None:
        """Why to stop at a feasible point, if at all. A small gain may be only a short step's."""
        if gain <= self.tolerance and self._optimality() <= 3 * np.sqrt(self.tolerance):
            return "converged"
        return "stalled" if self.stuck or gain <= 1e-4 * self.tolerance else None

    def advance(
        self,
        step: Step,
        gain: float,
        merit: Callable[[Point], float],
        *,
        corrections: int,
        push_off: float = 0.0,
    ) -> None:
        """Move along `step` as far as lowers `merit`, and take one Jacobian.

        If much of the predicted `gain` is missed, that Jacobian is taken at the step's end, to
        learn what was in the way.
        """
        start = merit(self.point)
        best, end = self._search(step, merit, start - _GOOD * gain, corrections, push_off)
        share = (start - merit(best)) / gain if gain > 0 else 0.0
        self._resize(step, end, share)
        here, beyond = self._here, share < _FAIR and np.isfinite(end.objective)
        if share >= _SOME or beyond:
            there = self._space.slopes(end if beyond else best)
            self._metric.learn(here, there, self.prices(step) * self._scales)
            if beyond:
                self._elsewhere.append(there)
            if share >= _SOME:
                self._elsewhere.append(here)
                self._stand_at(between(here, there, best) if beyond else there)
        self._history.append((self.point.objective, self.point.largest))

    def concede(self, step: Step) -> None:
        """Accept the violations that no step can lessen, so that the rest can be made cheap."""
        hopeless = (step.violations > self.tolerance) & (self.excess(self.point) > 0)
        if not hopeless.any():
            hopeless = self.excess(self.point) > self.tolerance
        self._conceded[hopeless] = self.point.constraints[hopeless]
        self.reopen()

    def solution(self, stop: Stop) -> Solution:
        """The cheapest feasible point tried; failing that, the one of least violation."""
        passing = [point for point in self._tried if point.largest <= self.tolerance]
        if not passing and (self._conceded.any() or not self.can_move):
            stop = "infeasible"
        elif passing and self._conceded.any():
            stop = "stalled"
        if passing := passing or [point for point in self._tried if self.feasible(point)]:
            best = min(passing, key=lambda point: point.objective)
        else:
            best = min(self._tried, key=lambda point: (self.penalty(point, 1.0), point.objective))
        if np.abs(best.z - self.point.z).max(initial=0) > self._nearness():
            self._stand_at(self._space.slopes(best))
        return Solution(
            x=self._space.unscaled(best.z[None])[0],
            objective=best.objective,
            constraints=best.constraints.copy(),
            stop=stop,
            optimality=self._optimality() if self.can_move else 0.0,
            calls=self._space.calls,
            history=tuple(self._history),
        )

    def _resize(self, step: Step, end: Point, share: float) -> None:
        length = float(np.abs(step.move).max())
        if share > _GOOD:
            self.radius = max(self.radius, 2 * length)
        elif share < _FAIR:
            self.radius = length * (0.6 if share >= _SOME else 0.4)
            if fences := self._fences.against_jump(self._space, self._here, end):
                self._fences = fences
                self.reopen()

    def _search(
        self,
        step: Step,
        merit: Callable[[Point], float],
        good: float,
        corrections: int,
        push_off: float,
    ) -> tuple[Point, Point]:
        """The best point along the step, bent to follow the constraints, and the straight end.

        A Newton correction solves the subproblem again, with each plane shifted by its error at
        the step's end. That error grows with the square of the length, and so does the bend.
        """
        planes, move, multipliers = step.subproblem.planes, step.move, step.multipliers
        found = self._try_arc(step.move, move)
        best, straight = min(found, key=merit), found[0]
        for _ in range(corrections):
            end = found[0]
            if merit(best) <= good or np.isinf(end.objective) or not len(planes.owners):
                break
            excess = self.excess(end)
            target = excess + push_off * np.maximum(excess, 0)
            error = target[planes.owners] - planes.highest(move, len(excess))[planes.owners]
            shifted = replace(planes, values=planes.values + np.maximum(error, -1e3))
            likely = (multipliers > 0) | (excess[planes.owners] > 0)
            move, multipliers = replace(step.subproblem, planes=shifted).solve(likely)
            found = self._try_arc(step.move, move)
            best = min([best, *found], key=merit)
            if not self.penalty(found[0], 1.0) < 0.5 * self.penalty(end, 1.0):
                break
        return best, straight

    def _try_arc(self, move: Array, corrected: Array) -> list[Point]:
        arc = _FRACTIONS * move + _FRACTIONS**2 * (corrected - move)
        found = self._space.points(self.point.z + arc)
        self._tried += [point for point in found if np.isfinite(point.objective)]
        blank = np.zeros_like(self._scales)  # so that a failure's merit is infinite, and not NaN
        return [p if np.isfinite(p.objective) else replace(p, constraints=blank) for p in found]

    def _stand_at(self, slopes: Slopes) -> None:
        self._here, self.point = slopes, slopes.point
        self._scales = _STEEPEST / np.maximum(np.abs(slopes.jacobian).max(axis=1), _STEEPEST)

    def _planes(self, reach: Array | float) -> Planes:
        """The scaled planes of the constraints that are within `reach` of their limit."""
        excess = self.excess(self.point)
        near = excess + reach >= 0
        for there in self._elsewhere:
            near |= (self.excess(there.point) > 0) & np.isfinite(excess)
        raw = planes_near(self._here, self._elsewhere, np.flatnonzero(near))
        scales = self._scales[raw.owners]
        values = excess[raw.owners] + scales * (raw.values - self.point.constraints[raw.owners])
        return Planes(raw.owners, values, scales[:, None] * raw.normals)

    def _nearness(self) -> float:
        return max(30 * self.tolerance, 1e-5)

    def _optimality(self) -> float:
        near = self._nearness()
        planes = self._planes(near)
        left = unbalanced(self._space, self._here, planes.normals[planes.values >= -near], near)
        return float(np.linalg.norm(left))


def half_square(violations: Array, weight: float) -> float:
    return 0.5 * weight * float(violations @ violations)
