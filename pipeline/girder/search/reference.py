"""A rule-of-thumb design, where searches start and around which the surfaces are sampled.

It knows nothing of grades or prices, so that a new list of either reuses the stored samples.
"""

import numpy as np

from checks.arrays import Array
from checks.layout import Layout
from pipeline.girder.sizes import Pieces
from pipeline.girder.study import Block, Design, Range, SizedBlock, Study

WORKING_STRESS = 210.0
TRAFFIC = 4e-3  # over the roadway, on the worst spans
FLANGE_ASPECT = 20.0  # width over thickness
WEB_SLENDERNESS = 140.0
TOP_SHARE = 0.7  # of the bottom flange's area


def depth_range(study: Study) -> Range:
    depths = study.web_depths
    return depths if isinstance(depths, Range) else Range(min(depths), max(depths))


def size_limits(study: Study) -> tuple[Array, Array]:
    """The least and greatest sizes, (blocks, 5). A size that the study gives is both."""
    bounds = study.bounds
    width, thickness = bounds.flange_width, bounds.flange_thickness
    ranges = (width, thickness, bounds.web_thickness, width, thickness)
    given = np.array([_given_sizes(block) for block in study.blocks], dtype=float)
    free = np.isnan(given)
    return (
        np.where(free, [limit.low for limit in ranges], given),
        np.where(free, [limit.high for limit in ranges], given),
    )


def reference_design(study: Study, depth: float, grade: str) -> Design:
    blocks = [
        SizedBlock(
            block.name,
            block.start,
            block.end,
            grade,
            grade,
            *(1.0, 1.0, 1.0, 1.0, 1.0),
            block.stiffener_spacing,
            block.longitudinal_stiffeners,
        )
        for block in study.blocks
    ]
    pieces = Pieces(study, blocks)
    peak = np.zeros(len(blocks))
    np.maximum.at(peak, pieces.block[pieces.layout.piece], _moments(study, pieces.layout))
    web = np.array([depth / WEB_SLENDERNESS / (1 + b.longitudinal_stiffeners / 2) for b in blocks])
    bottom = peak / (WORKING_STRESS * depth) - web * depth / 6
    # The least flange that the usual proportions allow.
    least = (depth / 6) ** 2 / FLANGE_ASPECT
    top, bottom = (
        np.sqrt(np.maximum(a, least) / FLANGE_ASPECT) for a in (TOP_SHARE * bottom, bottom)
    )
    sizes = np.column_stack([FLANGE_ASPECT * top, top, web, FLANGE_ASPECT * bottom, bottom])
    return pieces.design(depth, np.clip(sizes, *size_limits(study)))


def _given_sizes(block: Block) -> tuple[float | None, ...]:
    return (*(block.top_flange or (None, None)), block.web, *(block.bottom_flange or (None, None)))


def _moments(study: Study, layout: Layout) -> Array:
    """The greatest magnitude at each check point of a prismatic beam, by three moments."""
    bridge = study.bridge
    deck, spans = bridge.deck, np.array(bridge.spans)
    count = len(spans)
    equations = np.diag(2 * (spans[:-1] + spans[1:]))
    equations += (np.diag(spans[1:-1], 1) + np.diag(spans[1:-1], -1))[: count - 1, : count - 1]
    loaded = np.diag(spans**3 / 4)
    at_supports = np.pad(-np.linalg.solve(equations, loaded[:-1] + loaded[1:]), ((1, 1), (0, 0)))
    along = layout.x - layout.supports[layout.span]
    by_span = np.array([np.interp(layout.x, layout.supports, ends) for ends in at_supports.T])
    by_span[layout.span, np.arange(len(along))] += along * (spans[layout.span] - along) / 2

    slab = deck.unit_weight * deck.width * deck.thickness / 2
    dead = 1.2 * slab + bridge.loads.barrier + bridge.loads.surfacing * deck.roadway / 2
    live = TRAFFIC * deck.roadway / 2 * (1 + 20e3 / spans.mean())  # axles count more when short
    extremes = [
        dead * by_span.sum(axis=0) + live * pick(by_span, 0).sum(axis=0)
        for pick in (np.maximum, np.minimum)
    ]
    return np.asarray(np.abs(extremes).max(axis=0))
