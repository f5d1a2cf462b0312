"""The true continuous optimum over the groups' areas, with the grades frozen.

The variables are the logarithms of the areas over those at the start. There is a constraint for
each member's stress, and for each displacement limit, in each load case.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from checks.arrays import Array
from checks.truss.grades import STRUT_SLENDERNESS
from pipeline.search.feasible_directions import feasible_directions
from pipeline.search.multipliers import Values, method_of_multipliers
from pipeline.search.penalty import exterior_penalty
from pipeline.search.problem import Problem, Stop
from pipeline.truss.structure import Response, Structure

_RAMP = 0.05  # of slenderness, over which the step in the column curve is spread
_MOST_GROWTH = 25.0  # a logarithm
_TURNS, _SCALINGS = 8, 6
# The dense optimizers' work grows with the cube of the groups, and with every constraint.
MOST_DENSE_GROUPS, _MOST_DENSE_SLOPES = 60, 100_000
_SPARSE_WORK = 6.0  # seconds of Structure.analyses_in
_SOFT, _FIRM = 3.0, 100.0  # the first weight of the penalty: from afar, and from near an optimum
_MOST_CALLS = 12_000
_MET = 1 + 1e-4


@dataclass(frozen=True, eq=False)
class Optimum:
    areas: Array
    cost: float
    worst: float  # utilization
    nearest: float  # the least that the worst displacement came to, over its limit
    stop: Stop
    method: str


class Programme:
    def __init__(self, structure: Structure, start: Array) -> None:
        self.structure, self.start = structure, start
        self._shares = structure.rates[0] / (structure.rates[0] @ start)

    def evaluate(self, points: Array) -> tuple[Array, Array]:
        areas = self.start * np.exp(points)
        return areas @ self._shares, np.array([self._at(row)[2] for row in areas])

    def values(self, point: Array) -> Values:
        areas = self.start * np.exp(point)
        response, capacities, constraints = self._at(areas)
        costs, study = self._shares * areas, self.structure.study
        by_member = (costs / np.bincount(study.group_of))[study.group_of]
        by_member = np.maximum(by_member, 1e-2 * by_member.mean())
        by_limit = np.full(len(study.limits), costs.sum() / np.sqrt(len(study.limits) or 1))
        worth = np.concatenate([by_member, by_limit]).repeat(len(study.cases))
        return Values(
            costs.sum(), costs, constraints, worth, partial(self._pull, response, capacities)
        )

    def _at(self, areas: Array) -> tuple[Response, Array, Array]:
        """The analysis, the capacities with the signs of the forces, and the constraints."""
        response, bars = self.structure.respond(areas), self.structure.bars
        forces, own = response.analysis.forces, response.analysis.areas
        pulled, pushed = own * bars.steel.tension, -bars.capacity(own, _RAMP)
        capacities = np.where(forces >= 0, pulled[:, None], pushed[:, None])
        ratios = np.vstack([forces / capacities, np.abs(response.movements)])
        return response, capacities, ratios.ravel() - 1

    def _pull(self, response: Response, capacities: Array, weights: Array) -> Array:
        """The gradient of a weighted sum of constraints, through forces and capacities."""
        structure, analysis, bars = self.structure, response.analysis, self.structure.bars
        weights = weights.reshape(-1, capacities.shape[1])
        cases = np.flatnonzero(weights.any(axis=0))
        forces, capacities = analysis.forces[:, cases], capacities[:, cases]
        on_stress, on_limits = np.split(weights[:, cases], [len(forces)])
        on_forces = on_stress / capacities
        on_moves = np.zeros((len(structure.truss.free), len(cases)))
        signed = on_limits * np.sign(response.movements[:, cases]) / structure.limits[:, None]
        np.add.at(on_moves, structure.limited, signed)
        slopes = analysis.rates(on_forces, on_moves, cases)
        pulled = np.broadcast_to(bars.steel.tension, len(forces))
        pushed = -bars.capacity_slope(analysis.areas, _RAMP)
        growth = np.where(forces >= 0, pulled[:, None], pushed[:, None])
        slopes -= on_forces * forces * growth / capacities
        return np.asarray(structure.summed(slopes.sum(axis=1)) * response.areas)


_Minimizer = Callable[[Programme, Array, Array, int], tuple[Array, Stop]]


def optimize(structure: Structure, areas: Array) -> Optimum:
    """From the fully stressed `areas`. The result is never dearer than those, scaled to pass.

    The method of multipliers suits any size. Where they are quick enough, the dense optimizers
    then run from both designs: the first method's soft penalty slips past local optima that hold
    a more exact one, as in the ten-bar truss.
    """
    study, bounds = structure.study, structure.respond(areas).bounds
    slopes = len(areas) * (len(study.members) + len(study.limits)) * len(study.cases)
    dense = len(areas) <= MOST_DENSE_GROUPS and slopes <= _MOST_DENSE_SLOPES
    calls = min(structure.analyses_in(_SPARSE_WORK), _MOST_CALLS) / (4 if dense else 1)
    end, stop = _descend(structure, areas, bounds, partial(_sparse, calls))
    found = [_judged(structure, end, stop, "penalty with multipliers")]
    if dense:
        for start in (end, areas):
            refined = _descend(structure, start, bounds, _dense)
            found.insert(0, _judged(structure, *refined, "penalty, then feasible directions"))
    found.append(_judged(structure, areas, "stalled", "fully stressed, and scaled"))
    nearest = min(optimum.nearest for optimum in found)
    if not (passing := [optimum for optimum in found if optimum.worst <= _MET]):
        return replace(found[-1], nearest=nearest, stop=found[0].stop)
    least = min(optimum.cost for optimum in passing)
    equals = [optimum for optimum in passing if optimum.cost <= least * (1 + 1e-5)]
    return min(equals, key=lambda optimum: optimum.stop != "converged")


def _dense(programme: Programme, lower: Array, upper: Array, _: int) -> tuple[Array, Stop]:
    problem = Problem(lower, upper, programme.evaluate)
    rough = exterior_penalty(problem, np.zeros(len(lower)), tolerance=1e-4)
    found = feasible_directions(problem, rough.x, tolerance=1e-6)
    return found.x, found.stop


def _sparse(
    calls: float, programme: Programme, lower: Array, upper: Array, turn: int
) -> tuple[Array, Stop]:
    tolerance = max(2e-5, 2e-7 * len(lower))  # the result is then scaled to pass exactly
    return method_of_multipliers(
        programme.values,
        (lower, upper),
        np.zeros(len(lower)),
        weight=_FIRM if turn else _SOFT,
        tolerance=tolerance,
        max_calls=calls / (1 + turn**2),
    )


def _descend(
    structure: Structure, areas: Array, bounds: Array, minimize: _Minimizer
) -> tuple[Array, Stop]:
    """A member that comes into compression gets a strut's bound, and the search runs again."""
    areas = _scaled(structure, areas)
    for turn in range(_TURNS):
        lower, upper = np.log(bounds / areas), np.full(len(areas), _MOST_GROWTH)
        x, stop = minimize(Programme(structure, areas), lower, upper, turn)
        areas = np.maximum(bounds, areas * np.exp(x))
        needed = structure.respond(areas).bounds
        if (needed <= areas).all():
            return areas, stop
        bounds = np.where(needed > areas, needed, bounds)
        areas = np.maximum(areas, bounds)
    return areas, "iteration limit"


def _worst(response: Response) -> float:
    return max(response.excess, response.shortfall)


def _scaled(structure: Structure, areas: Array) -> Array:
    """Enlarging every area alike leaves the forces as they are, but for the truss's own weight."""
    trial = areas
    for _ in range(_SCALINGS):
        worst = _worst(structure.respond(trial))
        if worst <= 1 + 1e-9:
            return trial
        trial = trial * worst
    return trial if worst <= _MET else areas


def _judged(structure: Structure, areas: Array, stop: Stop, method: str) -> Optimum:
    for _ in range(_SCALINGS):  # a member that is a little short is cheaper to mend by itself
        areas = np.maximum(areas, structure.respond(areas).required)
    response = structure.respond(_scaled(structure, areas))
    cost = float(response.rates @ response.areas)
    # No area mends a strut whose section can't reach a strut's slenderness.
    hopeless = structure.bars.least_slenderness[response.compression > 0] / STRUT_SLENDERNESS
    worst = float(hopeless.max(initial=_worst(response)))
    return Optimum(response.areas, cost, worst, response.excess, stop, method)
