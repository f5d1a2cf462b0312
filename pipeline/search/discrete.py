"""From a continuous optimum to the best point nearby whose variables come from lists.

Sequential linearization, after Olsen and Vanderplaats: each round picks the best point of the
linearized problem with HiGHS, and evaluates it. A constraint that this point breaks keeps its
plane there as a cut, so the mistake is not made twice.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.linalg import block_diag
from scipy.optimize import Bounds, LinearConstraint, milp

from pipeline.search.problem import Array, Problem

Index = NDArray[np.intp]

OPEN_ROUNDS = 7  # over the whole lists, where the variables are few; otherwise there is one
# After those, how many places each variable may move down and up its list in a round.
# The last rounds only repair: with many variables, any saving would break something else.
MOVES = ((1, 1), (1, 1), (0, 2), (0, 2), (1, 1), (0, 2))
# How far from the best a pick may be, in the objective, which should be a logarithm. HiGHS spends
# most of a smaller gap on proving what it has already found.
GAP = 4e-3
NODES = 100  # a limit on work that, unlike one on time, gives the same answer everywhere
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
    last = np.array([len(values) - 1 for values in options])

    def evaluated(places: Index) -> Choice:
        x = np.array([options[i][places[i]] for i in range(len(options))])
        objective, constraints = problem.evaluate(x[None])
        violation = float(constraints.max(initial=0.0))
        return Choice(x, float(objective[0]), violation if violation > ROUNDING else 0.0)

    raised = [np.searchsorted(values, at) for values, at in zip(options, start, strict=True)]
    places = np.minimum(raised, last)
    tried = [evaluated(places)]
    if not len(free := np.flatnonzero(last)):
        return tried[0]
    lists = [values for values in options if len(values) > 1]
    point = np.where(last > 0, start, tried[0].x)
    cuts = np.empty((0, len(free) + 1))
    anywhere = [(last.max(), last.max())] * (OPEN_ROUNDS if len(free) <= WINDOW else 1)
    for number, (down, up) in enumerate([*anywhere, *MOVES]):
        gradient, planes, violated = _linearized(problem, point, free)
        if number:
            # A hair inside, or the solver's own tolerance could offer the same point again.
            cuts = np.vstack([cuts, planes[violated] + 1e-5 * np.eye(len(free) + 1)[-1]])
        low, high = (np.clip(places + move, 0, last)[free] for move in (-down, up))
        picked = _pick(gradient, np.vstack([planes, cuts]), lists, low, high)
        if picked is None:
            break
        places[free] = picked
        tried.append(evaluated(places))
        point = tried[-1].x
        # Linearizing again so near a feasible point could gain no more than the gap.
        if number and not tried[-1].violation:
            break
    return min(tried, key=lambda choice: (choice.violation, choice.objective))


def _linearized(
    problem: Problem, point: Array, free: Index
) -> tuple[Array, Array, NDArray[np.bool_]]:
    """The gradient, each constraint's plane (its slopes, then its constant), and which fail."""
    steps = np.where(point[free] + _DIFFERENCE > problem.upper[free], -_DIFFERENCE, _DIFFERENCE)
    rows = np.tile(point, (len(free) + 1, 1))
    rows[np.arange(len(free)), free] += steps
    objectives, constraints = problem.evaluate(rows)
    slopes = ((constraints[:-1] - constraints[-1]) / steps[:, None]).T
    planes = np.column_stack([slopes, constraints[-1] - slopes @ point[free]])
    return (objectives[:-1] - objectives[-1]) / steps, planes, constraints[-1] > ROUNDING


def _pick(
    gradient: Array, planes: Array, lists: Sequence[Array], low: Index, high: Index
) -> Index | None:
    """The best place in each list, from `low` to `high`.

    The unknowns are each variable's rise from its lowest value, a slack for each plane, and a
    binary for each step up each list.
    """
    count = len(lists)
    options = [lists[i][low[i] : high[i] + 1] for i in range(count)]
    first, reach = np.array([[values[0], values[-1] - values[0]] for values in options]).T
    slopes, room = planes[:, :-1], 1e-6 - planes[:, -1] - planes[:, :-1] @ first
    in_reach = np.maximum(slopes, 0) @ reach > room
    planes = np.unique(np.column_stack([slopes, room])[in_reach].round(7), axis=0)
    # Dropping the faint pull of far variables makes the program sparse. The next round mends it.
    slopes = np.where(np.abs(planes[:, :-1]) * reach < 1e-4, 0.0, planes[:, :-1])

    owner = np.repeat(np.arange(count), high - low)
    if not len(owner):
        return None
    rises = block_diag(*(np.diff(values)[None] for values in options))
    # A step up a list can be taken only after the one before it.
    in_order = np.diff(np.eye(len(owner)), axis=0)[owner[1:] == owner[:-1]]
    continuous = count + len(planes)
    rows = [
        _rows(0.0, 0.0, np.eye(count, continuous), -rises),
        _rows(-np.inf, planes[:, -1], slopes, -np.eye(len(planes), len(planes) + len(owner))),
        _rows(-np.inf, 0.0, np.zeros((len(in_order), continuous)), in_order),
    ]
    cost = np.concatenate([gradient, np.full(len(planes), _VIOLATION_PRICE), np.zeros(len(owner))])
    lower, upper = np.zeros(len(cost)), np.append(np.full(continuous, np.inf), np.ones(len(owner)))
    windows = -(-count // WINDOW)
    window = np.append(np.full(continuous, -1), owner * windows // count)
    # The gap is relative to the objective's rise, which is about half of its reach.
    gap = min(2 * GAP / windows / max(float(np.abs(gradient) @ reach), GAP), 0.1)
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
    return low + np.bincount(owner, lower[continuous:], count).astype(np.intp)


def _rows(least: float, most: Array | float, *blocks: Array) -> LinearConstraint:
    return LinearConstraint(sparse.csr_array(np.hstack(blocks)), least, most)
