"""One combination of grades, as a problem that an optimizer can see.

The variables are the logarithms of the plate sizes and the web depth, the objective is the
logarithm of the study's, and each constraint is the logarithm of a ratio. Most clauses are then
nearly straight lines.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from checks.arrays import Array, Index
from checks.check import Check
from checks.girder import Girder
from pipeline.girder import quantities
from pipeline.girder.rules import all_checks
from pipeline.girder.search.reference import size_limits
from pipeline.girder.search.surfaces import Surfaces
from pipeline.girder.sizes import THICKNESSES, Pieces, plate_grades, sizes_of
from pipeline.girder.study import Design, Range, Study
from pipeline.search.problem import Problem

# The search aims this far below a ratio of 1, to leave room for its tolerance and the surfaces.
MARGIN = 5e-4
SLACK = 1e-2  # a smaller ratio counts as this, whose logarithm is finite
DECIMALS = 3  # of a millimetre, in a continuous size


@dataclass(frozen=True, eq=False)
class Sizing:
    pieces: Pieces  # with the combination's grades
    surfaces: Surfaces
    least: Array  # (5 x blocks + 1,): the sizes, then the depth
    greatest: Array
    yields: Array  # (blocks, 3), held fixed: each step in yield is a problem of its own
    margin: float = MARGIN

    @property
    def study(self) -> Study:
        return self.pieces.study

    def problem(self, centre: Array | None = None, radius: float = np.inf) -> Problem:
        lower, upper = np.log(self.least), np.log(self.greatest)
        if centre is not None:
            lower, upper = (np.clip(centre + r, lower, upper) for r in (-radius, radius))
        return Problem(lower, upper, self.evaluate)

    def variables(self, design: Design) -> Array:
        return np.log(
            np.clip(np.append(sizes_of(design), design.web_depth), self.least, self.greatest)
        )

    def design(self, x: Array) -> Design:
        values = np.clip(np.round(np.exp(x), DECIMALS), self.least, self.greatest)
        return self.pieces.design(float(values[-1]), values[:-1].reshape(-1, 5))

    def girder(self, x: Array) -> Girder:
        values = np.exp(x)
        sizes = values[..., :-1].reshape(*x.shape[:-1], -1, 5)
        return self.pieces.girder(values[..., -1], sizes, self.yields)

    def evaluate(self, x: Array) -> tuple[Array, Array]:
        girder = self.girder(x)
        checks = all_checks(self.pieces, girder, self.surfaces.predict(girder), details=False)
        ratios = np.empty((len(x), len(checks), len(girder.layout.x)))
        for row, check in enumerate(checks):
            ratios[:, row] = _search_ratio(check)
        if self.study.symmetric:  # a pour sequence need not be
            half = (ratios.shape[-1] + 1) // 2
            ratios = np.maximum(ratios[..., :half], ratios[..., : -half - 1 : -1])
        worst = np.maximum.reduceat(ratios, self._groups, axis=-1).reshape(len(x), -1)
        objective = np.log(quantities.objective(self.pieces, girder))
        return objective, np.log(np.maximum(worst, SLACK)) + self.margin

    def worst_by_block(self, constraints: Array) -> Array:
        """The greatest of each block's constraints."""
        by_group = constraints.reshape(-1, len(self._groups)).max(axis=0)
        worst = np.full(len(self.pieces.blocks), -np.inf)
        np.maximum.at(worst, self.pieces.block[self.pieces.layout.piece[self._groups]], by_group)
        return worst

    @cached_property
    def _groups(self) -> Index:
        """Where each constraint's run of points starts. A piece's ends and its interior have a
        constraint each, since any of them may govern and their maximum would have a kink.
        """
        piece = self.pieces.layout.piece
        count = (len(piece) + 1) // 2 if self.study.symmetric else len(piece)
        first = np.flatnonzero(np.diff(piece[:count], prepend=-1))
        starts = np.unique(np.concatenate([first, first + 1, first[1:] - 1, [count - 1]]))
        return np.asarray(starts[starts < count])

    def with_plate(self, plate: tuple[int, int], thickness: Range) -> "Sizing":
        """One plate, by block and number, held to a range and given the yield of its thinnest."""
        block, number = plate
        variable = 5 * block + THICKNESSES[number]
        least, greatest, yields = self.least.copy(), self.greatest.copy(), self.yields.copy()
        least[variable] = max(least[variable], thickness.low)
        greatest[variable] = min(greatest[variable], thickness.high)
        steel = self.study.grades[plate_grades(self.pieces.blocks[block])[number]].steel
        yields[plate] = steel.yield_strength(least[variable])
        return replace(self, least=least, greatest=greatest, yields=yields)


def sizing_of(pieces: Pieces, surfaces: Surfaces, depth: Range) -> Sizing:
    """Each plate starts at the yield of its least thickness, the highest that it can have."""
    study = pieces.study
    least, greatest = size_limits(study)
    yields = np.empty((len(pieces.blocks), 3))
    for index, block in enumerate(pieces.blocks):
        for number, grade in enumerate(plate_grades(block)):
            steel, size = study.grades[grade].steel, (index, THICKNESSES[number])
            greatest[size] = max(min(greatest[size], steel.greatest_thickness), least[size])
            yields[index, number] = steel.yield_strength(least[size])
    return Sizing(
        pieces, surfaces, np.append(least, depth.low), np.append(greatest, depth.high), yields
    )


def _search_ratio(check: Check) -> Array:
    return check.ratio if check.continuous_ratio is None else check.continuous_ratio
