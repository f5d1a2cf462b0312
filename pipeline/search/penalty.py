"""The exterior penalty method: minimize objective + ½ weight Σ violation², for a rising weight.

Fiacco and McCormick, Nonlinear Programming (1968). Each step minimizes the penalty function of
the linearized constraints within a move limit, so a large weight doesn't slow it.
"""

from functools import partial

from pipeline.search.descent import Descent, Step, half_square
from pipeline.search.problem import Array, Problem, Solution

_FIRST_WEIGHT, _GROWTH = 100.0, 10.0


def exterior_penalty(
    problem: Problem, start: Array, *, tolerance: float = 1e-6, max_iterations: int = 200
) -> Solution:
    """A local minimum, approached from outside until no constraint exceeds `tolerance`."""
    descent = Descent(problem, start, tolerance)
    if not descent.can_move:
        return descent.solution("converged")
    weight = _FIRST_WEIGHT
    for _ in range(max_iterations):
        weight, step, gain = _plan(descent, weight)
        if descent.feasible(descent.point):
            if stop := descent.verdict(gain):
                return descent.solution(stop)
        elif descent.stuck or gain <= tolerance * descent.penalty(descent.point, weight):
            descent.concede(step)
            weight = _FIRST_WEIGHT
            continue
        descent.advance(step, gain, partial(descent.penalized, weight=weight), corrections=2)
    return descent.solution("iteration limit")


def _plan(descent: Descent, weight: float) -> tuple[float, Step, float]:
    """The next weight, step and predicted gain. The weight rises once it has little to give."""
    while True:
        step = descent.plan(weight)
        penalty = descent.penalty(descent.point, weight)
        gain = penalty - step.cost - half_square(step.violations, weight)
        spent = descent.stuck or gain <= max(0.3 * penalty, descent.tolerance)
        if not spent or descent.feasible(descent.point) or weight >= descent.hard_weight:
            return weight, step, gain
        weight *= _GROWTH
        if descent.stuck:
            descent.reopen()
