"""Minimizing one combination on the surfaces."""

from dataclasses import dataclass

import numpy as np

from checks.arrays import Array
from pipeline.girder import quantities
from pipeline.girder.search.reference import reference_design
from pipeline.girder.search.sizing import Sizing
from pipeline.search.feasible_directions import feasible_directions
from pipeline.search.penalty import exterior_penalty
from pipeline.search.problem import Solution

ROUGH, FINE = 1e-3, 1e-4  # tolerances, as fractions of a ratio or of the objective
ITERATIONS = 60
# What a violation costs in comparing blocks: enough that no saving outweighs one of 1%.
VIOLATION_PRICE = 100.0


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

    @property
    def by_block(self) -> Array:
        """The objective, raised where a block fails."""
        sizing, pieces = self.sizing, self.sizing.pieces
        by_piece = quantities.objective_by_piece(pieces, sizing.girder(self.solution.x))
        violation = np.maximum(sizing.worst_by_block(self.solution.constraints) - ROUGH, 0)
        return np.asarray(np.bincount(pieces.block, by_piece) * (1 + VIOLATION_PRICE * violation))


def usual_start(sizing: Sizing) -> Array:
    depth = float(np.sqrt(sizing.least[-1] * sizing.greatest[-1]))
    return sizing.variables(reference_design(sizing.study, depth, ""))


def by_penalty(sizing: Sizing, start: Array) -> Optimum:
    solution = exterior_penalty(sizing.problem(), start, tolerance=ROUGH, max_iterations=ITERATIONS)
    return Optimum(sizing, solution)


def by_feasible_directions(sizing: Sizing, start: Array, radius: float = np.inf) -> Optimum:
    problem = sizing.problem(start, radius)
    solution = feasible_directions(problem, start, tolerance=FINE, max_iterations=ITERATIONS)
    return Optimum(sizing, solution)
