"""From a study's blocks to the pieces of the whole girder."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from checks.arrays import Array, Index
from checks.girder import Girder
from checks.layout import Layout, lay_out
from checks.sections import ISection
from pipeline.girder.study import Design, SizedBlock, Study

# The order of a block's sizes in an array, and which of them are its three plates' thicknesses.
SIZES = ("top_width", "top_thickness", "web_thickness", "bottom_width", "bottom_thickness")
THICKNESSES = [1, 2, 4]
WIDTHS = [0, 3]


def sizes_of(design: Design) -> Array:
    """(blocks, 5)"""
    return np.array([[getattr(block, size) for size in SIZES] for block in design.blocks])


def yields_of(study: Study, design: Design) -> Array:
    """(blocks, 3): top flange, web and bottom flange."""
    return np.array(
        [
            [
                study.grades[grade].steel.yield_strength(thickness)
                for grade, thickness in zip(plate_grades(block), sizes[THICKNESSES], strict=True)
            ]
            for block, sizes in zip(design.blocks, sizes_of(design), strict=True)
        ]
    )


def plate_grades(block: SizedBlock) -> tuple[str, str, str]:
    return block.grade, block.web_grade, block.grade


@dataclass(frozen=True, eq=False)
class Pieces:
    """The blocks laid along the whole length. Their sizes and grades play no part here."""

    study: Study
    blocks: Sequence[SizedBlock]

    @cached_property
    def block(self) -> Index:
        """By piece. A symmetric girder's middle block and its mirror image are one piece."""
        count = len(self.blocks)
        mirrored = range(count - 2, -1, -1) if self.study.symmetric else ()
        return np.array([*range(count), *mirrored])

    @cached_property
    def layout(self) -> Layout:
        bridge = self.study.bridge
        inner = [block.end for block in self.blocks[:-1]]
        if self.study.symmetric:
            inner += [bridge.length - end for end in reversed(inner)]
        return _layout(
            bridge.spans,
            self.study.cross_beam_spacing,
            (0.0, *inner, bridge.length),
            tuple(self.blocks[index].stiffener_spacing for index in self.block),
        )

    def design(self, depth: float, sizes: Array) -> Design:
        """These blocks with other sizes, (blocks, 5)."""
        blocks = zip(self.blocks, sizes.tolist(), strict=True)
        return Design(
            depth, tuple(replace(b, **dict(zip(SIZES, s, strict=True))) for b, s in blocks)
        )

    def girder(self, depth: Array, sizes: Array, yields: Array) -> Girder:
        """From depths (...), sizes (..., blocks, 5) and yields (blocks, 3)."""
        top_width, top, web, bottom_width, bottom = (
            np.take(size, self.block, axis=-1) for size in np.moveaxis(sizes, -1, 0)
        )
        even = np.ones_like(web)
        section = ISection(
            top_width,
            top,
            depth[..., None] * even,
            web,
            bottom_width,
            bottom,
            *(strength * even for strength in yields[self.block].T),
        )
        ribs = np.array([block.longitudinal_stiffeners for block in self.blocks])[self.block]
        return Girder(self.study.bridge, self.layout, section, ribs)


def girder_of(study: Study, design: Design) -> Girder:
    pieces = Pieces(study, design.blocks)
    return pieces.girder(np.array(design.web_depth), sizes_of(design), yields_of(study, design))


# The codes cache their work by layout, so equal layouts should be one object.
_layout = lru_cache(maxsize=16)(lay_out)
