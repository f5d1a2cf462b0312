"""The modified method of feasible directions, with a variable metric.

Vanderplaats, "An efficient feasible directions algorithm for design synthesis", AIAA Journal 22
(1984). The direction runs along the active constraints and up to the near ones, and the line
search follows them by Newton corrections. Once a point is feasible, so is every later one.
"""

from functools import partial

import numpy as np

from pipeline.search.descent import Descent, Step, half_square
from pipeline.search.problem import Array, Problem, Solution
from pipeline.search.space import Point

_PUSH_OFF = 0.2  # a correction aims inside a violated constraint, by this share of the violation
_CORRECTIONS = 5
_WARM_RADIUS = 0.01


def feasible_directions(
    problem: Problem, start: Array, *, tolerance: float = 1e-6, max_iterations: int = 200
) -> Solution:
    """A local minimum, approached through points where no constraint exceeds `tolerance`."""
    descent = Descent(problem, start, tolerance)
    if not descent.can_move:
        return descent.solution("converged")
    # A start on the edge of the feasible region is likely to be near the optimum.
    if descent.point.constraints.size:
        descent.radius = min(descent.radius, _WARM_RADIUS + 2 * abs(descent.point.largest))
    for _ in range(max_iterations):
        step = descent.plan(descent.hard_weight)
        if not descent.feasible(descent.point):
            _push_off(descent, step)
            continue
        prices = descent.prices(step)
        merit = partial(_feasible_merit, descent, prices)
        gain = merit(descent.point) - step.cost - float(prices @ step.violations)
        if stop := descent.verdict(gain):
            return descent.solution(stop)
        descent.advance(step, gain, merit, corrections=_CORRECTIONS, push_off=_PUSH_OFF)
    return descent.solution("iteration limit")


def _feasible_merit(descent: Descent, prices: Array, point: Point) -> float:
    """The objective, less what the point gains by using up the tolerance."""
    if not descent.feasible(point):
        return np.inf
    return descent.rise(point) + float(prices @ np.maximum(descent.excess(point), 0))


def _push_off(descent: Descent, step: Step) -> None:
    """Move toward the feasible region, by the cheapest of the ways there."""
    weight = descent.hard_weight
    penalty = descent.penalty(descent.point, weight)
    gain = penalty - step.cost - half_square(step.violations, weight)
    if descent.stuck or gain <= descent.tolerance * penalty:
        descent.concede(step)
        return
    merit = partial(descent.penalized, weight=weight)
    descent.advance(step, gain, merit, corrections=_CORRECTIONS, push_off=_PUSH_OFF)
    if descent.feasible(descent.point):
        descent.reopen()
