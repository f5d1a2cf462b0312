"""What each block can be, apart from its plate sizes, and the combinations of those choices."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import product
from math import prod
from typing import Any

import numpy as np

from pipeline.girder.rules import field_pieces
from pipeline.girder.search.sizing import Sizing, sizing_of
from pipeline.girder.search.surfaces import Surfaces
from pipeline.girder.sizes import SIZES, Pieces
from pipeline.girder.study import Block, Design, Range, SizedBlock, Study

# A block's end moves by these many quarters of a bay at a time.
END_MOVES = (-3, -1, 1, 3)
LEAST_BLOCK = 2000.0


@dataclass(frozen=True)
class Choice:
    grade: str
    web_grade: str
    stiffener_spacing: float
    longitudinal_stiffeners: int
    end: float


@dataclass(frozen=True)
class Combination:
    choices: tuple[Choice, ...]
    depth: Range

    @property
    def name(self) -> str:
        flanges = "-".join(choice.grade for choice in self.choices)
        webs = "-".join(choice.web_grade for choice in self.choices)
        depth = f" at {self.depth.low:.0f} mm" if self.depth.low == self.depth.high else ""
        return flanges + (f" on {webs}" if webs != flanges else "") + depth

    def changed(self, changes: Mapping[int, Choice]) -> "Combination":
        return replace(self, choices=tuple(changes.get(*pair) for pair in enumerate(self.choices)))

    def pieces(self, study: Study) -> Pieces:
        starts = [0.0, *(choice.end for choice in self.choices[:-1])]
        unsized: dict[str, Any] = dict.fromkeys(SIZES, 1.0)
        blocks = zip(study.blocks, starts, self.choices, strict=True)
        return Pieces(study, [SizedBlock(b.name, at, **vars(c), **unsized) for b, at, c in blocks])

    def sizing(self, study: Study, surfaces: Surfaces) -> Sizing:
        pieces = self.pieces(study)
        return sizing_of(pieces, surfaces.on(pieces.layout), self.depth)


def as_offered(study: Study, depth: Range) -> Combination:
    """The study's own layout and stiffening, with each block's first grade."""
    choices = (
        Choice(*grade_pairs(study, b)[0], b.stiffener_spacing, b.longitudinal_stiffeners, b.end)
        for b in study.blocks
    )
    return Combination(tuple(choices), depth)


def combination_of(design: Design, depth: Range) -> Combination:
    choices = (
        Choice(b.grade, b.web_grade, b.stiffener_spacing, b.longitudinal_stiffeners, b.end)
        for b in design.blocks
    )
    return Combination(tuple(choices), depth)


def grade_pairs(study: Study, block: Block) -> list[tuple[str, str]]:
    """A web stronger than its flanges is wasted, and is tried only if nothing else is offered."""

    def strength(grade: str) -> float:
        return study.grades[grade].steel.steps[0][1]

    pairs = []
    for grade in block.grades:
        webs = block.web_grades or (grade,)
        useful = [web for web in webs if strength(web) <= strength(grade)]
        pairs += [(grade, web) for web in useful or [min(webs, key=strength)]]
    return pairs


def grade_choices(study: Study, base: Combination) -> list[list[Choice]]:
    """By block: `base` in each of the grades on offer."""
    return [
        [replace(choice, grade=grade, web_grade=web) for grade, web in grade_pairs(study, block)]
        for block, choice in zip(study.blocks, base.choices, strict=True)
    ]


def every_grading(study: Study, base: Combination) -> list[Combination]:
    return [Combination(choices, base.depth) for choices in product(*grade_choices(study, base))]


def depths_of(study: Study) -> list[Range]:
    depths = study.web_depths
    return [depths] if isinstance(depths, Range) else [Range(depth, depth) for depth in depths]


def count_combinations(study: Study) -> int:
    return len(depths_of(study)) * prod(len(grade_pairs(study, block)) for block in study.blocks)


def has_free_arrangement(study: Study) -> bool:
    stiffening = any(
        block.stiffener_choices or block.longitudinal_choices for block in study.blocks
    )
    return stiffening or (study.free_block_ends and len(study.blocks) > 1)


def rearrangements(study: Study, base: Combination, index: int) -> Iterator[Choice]:
    """One block with another stiffener spacing, number of longitudinal stiffeners, or end."""
    block, choice = study.blocks[index], base.choices[index]
    yield from (replace(choice, stiffener_spacing=spacing) for spacing in block.stiffener_choices)
    for count in block.longitudinal_choices:
        yield replace(choice, longitudinal_stiffeners=count)
        if count and block.stiffener_choices:  # such a web may need closer transverse stiffeners
            close = [s for s in block.stiffener_choices if s <= base.depth.low]
            spacing = max(close, default=min(block.stiffener_choices))
            yield replace(choice, longitudinal_stiffeners=count, stiffener_spacing=spacing)
    if not study.free_block_ends or index == len(study.blocks) - 1:
        return
    layout = base.pieces(study).layout
    braces = layout.braces
    quarters = np.interp(np.arange(4 * len(braces) - 3) / 4, np.arange(len(braces)), braces)
    here = int(np.abs(quarters - choice.end).argmin())
    for place in np.clip(here + np.array(END_MOVES), 0, len(quarters) - 1):
        moved = replace(choice, end=float(quarters[place]))
        clear_of_supports = np.abs(layout.supports - moved.end).min() >= LEAST_BLOCK / 2
        if clear_of_supports and can_be_built(study, base.changed({index: moved})):
            yield moved


def can_be_built(study: Study, combination: Combination) -> bool:
    """No block is shorter than the least or than it was given, and every piece can be shipped."""
    lengths = np.diff([0.0, *(choice.end for choice in combination.choices)])
    given = np.array([block.end - block.start for block in study.blocks])
    if np.any(lengths < np.minimum(given, LEAST_BLOCK) - 1e-6):
        return False
    shipped = [lengths[blocks].sum() for blocks in field_pieces(study)]
    if study.symmetric:
        shipped[-1] *= 2
    return bool(max(shipped) <= (study.shop.greatest_length or np.inf) + 1e-6)
