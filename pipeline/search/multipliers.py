"""The exterior penalty method with multipliers, for problems too large for a dense Jacobian.

Hestenes and Powell (1969), with Rockafellar's form for inequalities. It needs only the gradient of
one weighted sum of the constraints, which a structure gives for one more solve. Each penalty
function is minimized within the bounds by limited-memory BFGS.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.optimize import Bounds, minimize

from pipeline.search.problem import Array, Stop

_GROWTH, _MOST_WEIGHT = 4.0, 3e3
_FAR = 0.05  # a violation that is hopeless if the greatest weight doesn't lessen it
_INNER = 100  # iterations between updates of the multipliers


@dataclass(frozen=True, eq=False)
class Values:
    objective: float  # above 0
    gradient: Array
    constraints: Array  # at most 0 where they are met
    worth: Array  # a guess at each one's multiplier, were it active
    pull: Callable[[Array], Array]  # the gradient of a weighted sum of the constraints


def method_of_multipliers(
    evaluate: Callable[[Array], Values],
    bounds: tuple[Array, Array],
    start: Array,
    *,
    weight: float,
    tolerance: float,
    max_calls: float,
) -> tuple[Array, Stop]:
    """A local minimum, from outside. The variables should be the logarithms of sizes.

    The penalty starts at `weight` times each constraint's worth.
    It has converged when no constraint exceeds `tolerance`, and a round changes the objective by
    less than a tenth of that share of it.
    """
    x, here = start, evaluate(start)
    multipliers = np.zeros(len(here.constraints))
    while max_calls > 0:
        weights, before = weight * here.worth, here
        x, calls = _minimized(evaluate, bounds, x, here, multipliers, weights)
        here, max_calls = evaluate(x), max_calls - calls - 1
        multipliers = np.maximum(multipliers + weights * here.constraints, 0)
        violation = here.constraints.max()
        if violation <= tolerance and abs(here.objective / before.objective - 1) < tolerance / 10:
            return x, "converged"
        if weight == _MOST_WEIGHT and violation > max(_FAR, 0.99 * before.constraints.max()):
            return x, "infeasible"
        if violation > max(tolerance, before.constraints.max() / 2):
            weight = min(weight * _GROWTH, _MOST_WEIGHT)
    return x, "iteration limit"


def _minimized(
    evaluate: Callable[[Array], Values],
    bounds: tuple[Array, Array],
    start: Array,
    here: Values,
    multipliers: Array,
    weights: Array,
) -> tuple[Array, int]:
    # A sum of sizes, as a function of their logs, curves along each as much as it slopes.
    shares = np.abs(here.gradient) / here.objective
    scale = np.sqrt(np.maximum(shares, 1e-3 * shares.mean()))

    def penalized(z: Array) -> tuple[float, Array]:
        values = evaluate(z / scale)
        pushes = np.maximum(multipliers + weights * values.constraints, 0)
        value = values.objective + 0.5 * float(np.sum((pushes**2 - multipliers**2) / weights))
        gradient = values.gradient + values.pull(pushes)
        return value / here.objective, gradient / (scale * here.objective)

    # The penalty is bounded, so a member must not be tempted to vanish in one round.
    low, high = np.maximum(bounds[0], start - 1), np.minimum(bounds[1], start + 1)
    found = minimize(
        penalized,
        start * scale,
        jac=True,
        method="L-BFGS-B",
        bounds=Bounds(low * scale, high * scale),
        options={"maxiter": _INNER, "maxfun": 2 * _INNER, "ftol": 1e-13, "gtol": 1e-9},
    )
    return np.clip(found.x / scale, *bounds), found.nfev
