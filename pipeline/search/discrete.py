"""From a continuous optimum to the best point nearby whose variables come from lists.

Sequential linearization (Olsen and Vanderplaats, AIAA Journal 27, 1989): each round picks the
best point of the linearized problem with HiGHS, and evaluates it. A constraint that this point
breaks keeps its plane there as a cut, so the mistake is not made twice.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.linalg import block_diag
from scipy.optimize import Bounds, LinearConstraint, milp

from pipeline.search.problem import Array, Problem

ROUNDS = 8
# How far from the best a pick may be, in the objective, which should be a logarithm. HiGHS spends
# most of a smaller gap on proving what it has already found.
GAP = 4e-3
NODES = 200  # a limit on work that, unlike one on time, gives the same answer everywhere
# Variables picked together. Earlier ones are then fixed, and later ones still continuous, so the
# work grows with their number and not exponentially.
WINDOW = 16
ROUNDING = 1e-12
_DIFFERENCE = 1e-7
_VIOLATION_PRICE = 100.0


@dataclass(frozen=True, eq=False)
class Choice:
    x: Array
    objective: float
    violation: float  # the greatest, or 0


def best_listed(problem: Problem, start: Array, options: Sequence[Array]) -> Choice:
    """`options` lists, ascending, the values that each variable may take."""
    raised = [
        values[min(np.searchsorted(values, at), len(values) - 1)]
        for values, at in zip(options, start, strict=True)
    ]
    tried = [_evaluated(problem, np.array(raised))]
    free = np.flatnonzero([len(values) > 1 for values in options])
    if not len(free):
        return tried[0]
    point = tried[0].x.copy()
    point[free] = start[free]
    lists = [values for values in options if len(values) > 1]
    low, high = (np.array([values[end] for values in lists]) for end in (0, -1))
    cuts = np.empty((0, len(free) + 1))
    for round_number in range(ROUNDS):
        gradient, planes, violated = _linearized(problem, point, free)
        if round_number:
            # A hair inside, or the solver's own tolerance could offer the same point again.
            cuts = np.vstack([cuts, planes[violated] + 1e-5 * np.eye(len(free) + 1)[-1]])
        highest = (
            np.maximum(planes[:, :-1] * low, planes[:, :-1] * high).sum(axis=1) + planes[:, -1]
        )
        picked = _pick(gradient, np.vstack([planes[highest > 0], cuts]), lists)
        if picked is None:
            break
        point = point.copy()
        point[free] = picked
        if round_number and any(np.array_equal(point, earlier.x) for earlier in tried):
            break
        tried.append(_evaluated(problem, point))
        # Linearizing again so near a feasible point could gain no more than the gap.
        if round_number and not tried[-1].violation:
            break
    return min(tried, key=lambda choice: (choice.violation, choice.objective))


def _evaluated(problem: Problem, x: Array) -> Choice:
    objective, constraints = problem.evaluate(x[None])
    violation = float(constraints.max(initial=0.0))
    return Choice(x, float(objective[0]), violation if violation > ROUNDING else 0.0)


def _linearized(
    problem: Problem, point: Array, free: NDArray[np.intp]
) -> tuple[Array, Array, NDArray[np.bool_]]:
    """The gradient, each constraint's plane (its slopes, then its constant), and which fail."""
    steps = np.where(point[free] + _DIFFERENCE > problem.upper[free], -_DIFFERENCE, _DIFFERENCE)
    rows = np.tile(point, (len(free) + 1, 1))
    rows[np.arange(len(free)), free] += steps
    objectives, constraints = problem.evaluate(rows)
    slopes = ((constraints[:-1] - constraints[-1]) / steps[:, None]).T
    planes = np.column_stack([slopes, constraints[-1] - slopes @ point[free]])
    return (objectives[:-1] - objectives[-1]) / steps, planes, constraints[-1] > ROUNDING


def _pick(gradient: Array, planes: Array, options: Sequence[Array]) -> Array | None:
    """The unknowns are the variables, a slack, and a binary for each step up each list."""
    count = len(options)
    planes = np.unique(planes.round(7), axis=0)
    first = np.array([values[0] for values in options])
    rises = sparse.csr_array(block_diag(*(np.diff(values) for values in options)))
    steps = rises.shape[1]
    # A step up a list can be taken only after the one before it.
    owner = np.repeat(np.arange(count), [len(values) - 1 for values in options])
    in_order = sparse.csr_array(np.diff(np.eye(steps), axis=0)[owner[1:] == owner[:-1]])
    nothing = sparse.csr_array((count, 1))
    rows = [
        LinearConstraint(sparse.hstack([sparse.eye_array(count), nothing, -rises]), 0.0, 0.0),
        LinearConstraint(
            np.hstack([planes[:, :-1], -np.ones((len(planes), 1)), np.zeros((len(planes), steps))]),
            ub=1e-6 - planes[:, -1] - planes[:, :-1] @ first,
        ),
        LinearConstraint(
            sparse.hstack([sparse.csr_array((in_order.shape[0], count + 1)), in_order]), ub=0.0
        ),
    ]
    cost = np.concatenate([gradient, [_VIOLATION_PRICE], np.zeros(steps)])
    lower, upper = np.zeros(len(cost)), np.concatenate([np.full(count + 1, np.inf), np.ones(steps)])
    windows = -(-count // WINDOW)
    window = np.concatenate([np.full(count + 1, -1), owner * windows // count])
    # The gap is relative to the rise from the least values, which is about half the reach.
    reach = float(np.abs(gradient) @ [values[-1] - values[0] for values in options])
    gap = min(2 * GAP / windows / max(reach, GAP), 0.1)
    for number in range(windows):
        whole = window == number
        result = milp(
            cost,
            integrality=whole.astype(np.int64),
            bounds=Bounds(lower, upper),
            constraints=rows,
            options={"mip_rel_gap": gap, "node_limit": NODES, "presolve": windows > 1},
        )
        if result.x is None:
            return None
        lower[whole] = upper[whole] = np.round(result.x[whole])
    taken = np.bincount(owner, lower[count + 1 :], count).astype(int)
    return np.array([options[i][taken[i]] for i in range(count)])
