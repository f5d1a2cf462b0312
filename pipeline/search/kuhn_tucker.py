"""The first-order (Kuhn-Tucker) measure: how steeply the objective can still fall."""

import numpy as np

from pipeline.search.problem import Array, Problem
from pipeline.search.space import Slopes, Space
from pipeline.search.subproblem import nonnegative_fit

_KINK_PROBES = 8


def optimality(problem: Problem, x: Array, active_tolerance: float = 1e-4) -> float:
    """The share of the objective's gradient that the active constraints and bounds don't balance.

    0 at a Kuhn-Tucker point, 1 where nothing stands in the way. A constraint is active above
    `-active_tolerance`, and a bound or a kink within that scaled distance. It says nothing of
    feasibility.
    """
    space = Space(problem, x)
    (point,) = space.points(np.zeros((1, space.size)))
    if np.isinf(point.objective):
        raise ValueError("the problem has no finite value at this point")
    if not space.size:
        return 0.0
    here = space.slopes(point)
    active = point.constraints >= -active_tolerance
    normals = here.jacobian[active]
    left = unbalanced(space, here, normals, active_tolerance)
    for _ in range(_KINK_PROBES):
        if np.linalg.norm(left) < active_tolerance or not active.any():
            break
        # If a kink bars the way down, the gradients just across it balance more.
        (ahead,) = space.points(-active_tolerance * left[None] / np.abs(left).max())
        if np.isinf(ahead.objective):
            break
        normals = np.vstack([normals, space.slopes(ahead).jacobian[active]])
        before, left = left, unbalanced(space, here, normals, active_tolerance)
        if np.linalg.norm(left) > 0.99 * np.linalg.norm(before):
            break
    return float(np.linalg.norm(left))


def unbalanced(space: Space, here: Slopes, normals: Array, nearness: float) -> Array:
    """What is left of the relative gradient after `normals` and the near bounds push back."""
    z, axes = here.point.z, np.eye(space.size)
    pushes = np.vstack(
        [normals, axes[space.upper - z <= nearness], -axes[z - space.lower <= nearness]]
    ).T
    gradient = here.gradient / here.steepness
    return gradient + pushes @ nonnegative_fit(pushes, -gradient)
