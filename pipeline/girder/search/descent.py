"""Minimizing one combination on the surfaces, through the steps in its steels' yield."""

from dataclasses import dataclass
from itertools import product

import numpy as np

from checks.arrays import Array
from pipeline.girder.search.reference import reference_design
from pipeline.girder.search.sizing import DECIMALS, Sizing
from pipeline.girder.sizes import THICKNESSES, sizes_of
from pipeline.girder.study import Range
from pipeline.search.feasible_directions import feasible_directions
from pipeline.search.penalty import exterior_penalty
from pipeline.search.problem import Solution

ROUGH, FINE = 1e-3, 1e-4  # tolerances, as fractions of a ratio or of the objective
ITERATIONS = 60
START_SCATTER = 0.35


@dataclass(frozen=True, eq=False)
class Optimum:
    sizing: Sizing  # with the yields of this solution's thicknesses
    solution: Solution

    @property
    def violation(self) -> float:
        return max(float(self.solution.constraints.max()) - ROUGH, 0.0)

    @property
    def rank(self) -> tuple[float, float]:
        return self.violation, self.solution.objective


def starts(sizing: Sizing, count: int, seed: int = 0) -> list[Array]:
    """The rule of thumb, then seeded scatter about it."""
    depth = float(np.sqrt(sizing.least[-1] * sizing.greatest[-1]))
    first = sizing.variables(reference_design(sizing.study, depth, ""))
    scatter = np.random.default_rng(seed).uniform(-1, 1, (count - 1, len(first)))
    return [first, *(first + START_SCATTER * scatter)]


def by_penalty(sizing: Sizing, start: Array) -> Optimum:
    solution = exterior_penalty(sizing.problem(), start, tolerance=ROUGH, max_iterations=ITERATIONS)
    return Optimum(sizing, solution)


def by_feasible_directions(sizing: Sizing, start: Array, radius: float = np.inf) -> Optimum:
    problem = sizing.problem(start, radius)
    solution = feasible_directions(problem, start, tolerance=FINE, max_iterations=ITERATIONS)
    return Optimum(sizing, solution)


def through_yield_steps(optimum: Optimum) -> Optimum:
    """While a plate is thicker than its yield allows, try both sides of that step and keep the
    better. In the end every plate is held within the step whose yield it was given.
    """
    while True:
        sizing, x = optimum.sizing, optimum.solution.x
        limits = _step_limits(sizing)
        excess = sizes_of(sizing.design(x))[:, THICKNESSES] / limits
        block, number = np.unravel_index(excess.argmax(), excess.shape)
        plate = int(block), int(number)
        if excess[plate] <= 1:
            break
        sides = Range(0.0, limits[plate]), Range(limits[plate] + 10**-DECIMALS, np.inf)
        tried = [by_penalty(sizing.with_plate(plate, side), x) for side in sides]
        optimum = min(tried, key=lambda found: found.rank)
    for block_index, plate_number in np.argwhere(np.isfinite(limits)).tolist():
        plate = block_index, plate_number
        sizing = sizing.with_plate(plate, Range(0.0, limits[plate]))
    return Optimum(sizing, optimum.solution)


def _step_limits(sizing: Sizing) -> Array:
    """(blocks, 3): the greatest thickness at which each plate has its present yield."""
    least = sizing.least[:-1].reshape(-1, 5)[:, THICKNESSES]
    limits = np.full(least.shape, np.inf)
    for plate in product(range(len(least)), range(3)):
        above = (limit for limit, _ in sizing.steel(plate).steps[:-1] if limit >= least[plate])
        limits[plate] = next(above, np.inf)
    return limits
