"""One combination of grades, as a problem that an optimizer can see.

The variables are the logarithms of the plate sizes and the web depth, the objective is the
logarithm of the study's, and each constraint is the logarithm of a ratio. Most clauses are then
nearly straight lines.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

import numpy as np

from checks.arrays import Array, Index
from checks.check import Check
from checks.girder import Girder
from checks.steels import Steel
from pipeline.errors import InputError
from pipeline.girder import quantities
from pipeline.girder.rules import all_checks, field_pieces
from pipeline.girder.search.reference import size_limits
from pipeline.girder.search.surfaces import Surfaces
from pipeline.girder.sizes import THICKNESSES, WIDTHS, Pieces, plate_grades, sizes_of
from pipeline.girder.study import Design, Range, Study
from pipeline.search.problem import Problem

# The search aims this far below a ratio of 1, to leave room for its tolerance and the surfaces.
MARGIN = 5e-4
SLACK = 1e-2  # a smaller ratio counts as this, whose logarithm is finite
GIVING_WAY = 0.01
DECIMALS = 3  # of a millimetre, in a continuous size


@dataclass(frozen=True, eq=False)
class Sizing:
    pieces: Pieces  # with the combination's grades
    surfaces: Surfaces
    least: Array  # (5 x blocks + 1,): the sizes, then the depth
    greatest: Array
    leader: Index  # the variable whose value each one takes: itself, unless widths are linked
    yields: Array  # (blocks, 3), held fixed: each step in yield is a problem of its own
    margin: float = MARGIN
    exact: bool = False
    indirect: bool = False  # heed the checks that plates cure only indirectly
    weights: Array | float = 1.0  # by constraint

    @property
    def study(self) -> Study:
        return self.pieces.study

    def problem(self, centre: Array | None = None, radius: float = np.inf) -> Problem:
        lower, upper = np.log(self.least), np.log(self.greatest)
        if centre is not None:
            lower, upper = (np.clip(centre + r, lower, upper) for r in (-radius, radius))
        return Problem(lower, upper, self.evaluate)

    def variables(self, design: Design) -> Array:
        values: Array = np.clip(
            np.append(sizes_of(design), design.web_depth), self.least, self.greatest
        )
        return np.log(values)

    def design(self, x: Array) -> Design:
        return self.design_of_sizes(
            np.clip(np.round(np.exp(x), DECIMALS), self.least, self.greatest)
        )

    def design_of_sizes(self, values: Array) -> Design:
        return self.pieces.design(float(values[-1]), values[self.leader][:-1].reshape(-1, 5))

    def girder(self, x: Array) -> Girder:
        values = np.exp(x)[..., self.leader]
        sizes = values[..., :-1].reshape(*x.shape[:-1], -1, 5)
        return self.pieces.girder(values[..., -1], sizes, self.yields)

    def evaluate(self, x: Array) -> tuple[Array, Array]:
        girder = self.girder(x)
        checks = all_checks(self.pieces, girder, self.surfaces.predict(girder), details=False)
        ratios = np.empty((len(x), len(checks), len(girder.layout.x)))
        for row, check in enumerate(checks):
            ratios[:, row] = _search_ratio(check) if self.indirect or not check.indirect else 0.0
        if self._folded:
            half = (ratios.shape[-1] + 1) // 2
            ratios = np.maximum(ratios[..., :half], ratios[..., : -half - 1 : -1])
        worst = np.maximum.reduceat(ratios, self._groups, axis=-1)
        spared = [[self.exact and _on_sizes_alone(check)] for check in checks]
        constraints = np.log(np.maximum(worst, SLACK)) + np.where(spared, 0.0, self.margin)
        weighted = self.weights * constraints.reshape(len(x), -1)
        return np.log(quantities.objective(self.pieces, girder)), weighted

    def giving_way(self, x: Array) -> "Sizing":
        """Where `x` can't meet every check, the rules on sizes alone can still be kept. In the
        blocks that can't carry their loads, the other checks then count for little.
        """
        girder = self.girder(x)
        checks = all_checks(self.pieces, girder, self.surfaces.predict(girder), details=False)
        loaded = np.array([[not _on_sizes_alone(check)] for check in checks])
        constraints = self.evaluate(x[None])[1].reshape(len(checks), -1)
        overloaded = self.worst_by_block(np.where(loaded, constraints, -1.0)) > self.margin
        gives_way = loaded & overloaded[self._block_of_group]
        return replace(self, weights=np.where(gives_way, GIVING_WAY, 1.0).ravel())

    def with_exact_proportions(self) -> "Sizing":
        """For stock sizes, which may meet a rule of proportion exactly and so need no margin."""
        return replace(self, exact=True)

    def stock(self, variable: int) -> Array:
        catalogue = self.study.catalogue
        if variable == len(self.least) - 1:
            return catalogue.depth_step * np.arange(
                1, self.greatest[-1] // catalogue.depth_step + 2
            )
        return np.array(catalogue.thicknesses if variable % 5 in THICKNESSES else catalogue.widths)

    def narrowed(self, variable: int, allowed: Range) -> "Sizing":
        """One variable held to a range, whose ends are stock sizes if the study asks for those."""
        least, greatest = self.least.copy(), self.greatest.copy()
        low, high = max(least[variable], allowed.low), min(greatest[variable], allowed.high)
        if self.study.plates == "catalogue" and least[variable] < greatest[variable]:
            listed = self.stock(variable)
            listed = listed[(listed >= low) & (listed <= high)]
            if not len(listed):
                raise InputError(
                    f"no stock size lies between {low:g} and {high:g} mm. Add one to [catalogue], "
                    'widen [bounds], or set plates = "continuous".'
                )
            low, high = listed[0], listed[-1]
        least[variable], greatest[variable] = min(low, high), high
        return replace(self, least=least, greatest=greatest)

    def worst_by_block(self, constraints: Array) -> Array:
        """The greatest of each block's constraints."""
        by_group = constraints.reshape(-1, len(self._groups)).max(axis=0)
        worst = np.full(len(self.pieces.blocks), -np.inf)
        np.maximum.at(worst, self._block_of_group, by_group)
        return worst

    @property
    def _block_of_group(self) -> Index:
        return np.asarray(self.pieces.block[self.pieces.layout.piece[self._groups]])

    @property
    def _folded(self) -> bool:
        """Each point then takes the worse of itself and its image: a pour need not be symmetric."""
        return self.study.symmetric and self.pieces.layout.mirrors_itself

    @cached_property
    def _groups(self) -> Index:
        """Where each constraint's run of points starts. A piece's ends and its interior have a
        constraint each, since any of them may govern and their maximum would have a kink.
        """
        piece = self.pieces.layout.piece
        count = (len(piece) + 1) // 2 if self._folded else len(piece)
        first = np.flatnonzero(np.diff(piece[:count], prepend=-1))
        starts = np.unique(np.concatenate([first, first + 1, first[1:] - 1, [count - 1]]))
        return np.asarray(starts[starts < count])

    def with_plate(self, plate: tuple[int, int], thickness: Range) -> "Sizing":
        """One plate, by block and number, held to a range and given the yield of its thinnest."""
        variable = 5 * plate[0] + THICKNESSES[plate[1]]
        narrowed, yields = self.narrowed(variable, thickness), self.yields.copy()
        yields[plate] = self.steel(plate).yield_strength(narrowed.least[variable])
        return replace(narrowed, yields=yields)

    def steel(self, plate: tuple[int, int]) -> Steel:
        block, number = plate
        return self.study.grades[plate_grades(self.pieces.blocks[block])[number]].steel


def sizing_of(pieces: Pieces, surfaces: Surfaces, depth: Range) -> Sizing:
    """Each plate starts at the yield of its least thickness, the highest that it can have."""
    study = pieces.study
    least, greatest = (
        np.append(*pair) for pair in zip(size_limits(study), (depth.low, depth.high), strict=True)
    )
    leader = np.arange(len(least))
    for blocks in field_pieces(study) if study.shop.one_flange_width else ():
        for width in WIDTHS:
            linked = 5 * np.array(blocks) + width
            # A width that is given leads; if two differ, the shop's check says so.
            first = linked[np.argmax(least[linked] == greatest[linked])]
            following = linked[(least[linked] < greatest[linked]) & (linked != first)]
            leader[following], greatest[following] = first, least[following]
    sizing = Sizing(pieces, surfaces, least, greatest, leader, np.zeros((len(pieces.blocks), 3)))
    for variable in range(len(least)):
        sizing = sizing.narrowed(variable, Range(0.0, np.inf))
    for plate in product(range(len(pieces.blocks)), range(3)):
        sizing = sizing.with_plate(plate, Range(0.0, sizing.steel(plate).greatest_thickness))
    return sizing


def _on_sizes_alone(check: Check) -> bool:
    return check.limit_state == "proportions" or check.clause == "shop"


def _search_ratio(check: Check) -> Array:
    return check.ratio if check.continuous_ratio is None else check.continuous_ratio
