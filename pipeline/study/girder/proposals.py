"""What a first study may leave out: girder spacing, web depth, symmetry and blocks."""

from dataclasses import replace
from math import isclose

from checks.check import Notice
from pipeline.girder.study import Range
from pipeline.study.girder.layout import NoLayout, proposed_blocks
from pipeline.study.girder.stiffening import spacings_of
from pipeline.study.girder.tables import DEPTHS_MM, MOST_BLOCKS, BlockTable, GirderFile
from pipeline.study.girder.values import SEARCH
from pipeline.study.keys import Unreadable
from pipeline.study.reading import read_table
from pipeline.study.units import System

GIRDER_SPACING = 0.55  # of the deck's width, which about balances the slab's moments
SIMPLE_SPAN = 1.2  # a simple span needs the depth of a continuous one this much longer
_ROUND_SPACING = {"SI": 100.0, "US": 152.4}
_ROUND_DEPTH = {"SI": 50.0, "US": 50.8}
_OR_RUN = "or use `twingirder run` to have it proposed"


def gives_blocks(file: GirderFile) -> bool:
    return file.gives("blocks") or file.gives("plates_file")


def girder_spacing(file: GirderFile, system: System, sized: bool) -> None:
    bridge = file.bridge
    if bridge.girder_spacing is not None:
        return
    del bridge.girder_spacing  # unreadable, unless it is set below
    if sized:
        bridge.refuse("girder_spacing", "missing, and a design gives it", f"Give it, {_OR_RUN}")
    else:
        bridge.girder_spacing = _rounded(GIRDER_SPACING * file.deck.width, _ROUND_SPACING[system])


def web_depths(file: GirderFile, system: System, sized: bool) -> None:
    bridge = file.bridge
    if bridge.web_depths is not None or file.gives("plates_file"):
        return
    if sized:
        bridge.refuse("web_depths", "missing, and a design gives it", f"Give it, {_OR_RUN}")
        return
    bridge.web_depths = depths_for(bridge.spans, system)


def depths_for(spans: tuple[float, ...], system: System) -> Range:
    span = max(spans) * (SIMPLE_SPAN if len(spans) == 1 else 1)
    ends = span / 30 + 300, min(span / 20 + 600, DEPTHS_MM[1] - 50)
    return Range(*(_rounded(end, _ROUND_DEPTH[system]) for end in ends))


def _rounded(value: float, step: float) -> float:
    return round(round(value / step) * step, 6)


def symmetry(file: GirderFile, system: System, sized: bool) -> None:
    bridge = file.bridge
    if bridge.symmetric is None:
        bridge.symmetric = False
        bridge.symmetric = not gives_blocks(file) and spans_mirror(bridge.spans)


def spans_mirror(spans: tuple[float, ...]) -> bool:
    return all(isclose(a, b, abs_tol=1e-6) for a, b in zip(spans, reversed(spans), strict=True))


def blocks(file: GirderFile, system: System, sized: bool) -> None:
    if file.free_block_ends is None:
        file.free_block_ends = not gives_blocks(file)
    if gives_blocks(file) or file.blocks:
        return
    del file.blocks  # unreadable, unless they are set below
    if sized:
        file.refuse("blocks", "missing", f"Add [[blocks]] or a plates_file, {_OR_RUN}")
        return
    bridge, document = file.bridge, file.origin.document
    if bridge.symmetric and not spans_mirror(bridge.spans):
        raise Unreadable("symmetric")
    try:
        proposed = proposed_blocks(
            bridge.spans,
            bridge.cross_beam_spacing,
            bool(bridge.symmetric),
            file.shop.greatest_length,
        )
    except NoLayout:
        proposed = []
    if not 0 < len(proposed) <= MOST_BLOCKS:
        cause = f"no layout of at most {MOST_BLOCKS} blocks so short has its ends on quarter bays"
        file.shop.refuse("greatest_length", cause, "Allow longer pieces, or give [[blocks]]")
        return
    file.blocks = [read_table(BlockTable, replace(document, data={})) for _ in proposed]
    for block, (name, end) in zip(file.blocks, proposed, strict=True):
        block.name, block.end = name, end
    if bridge.stiffener_spacing is None:
        bridge.stiffener_spacing = spacings_of(SEARCH, file, system)[0]


PROPOSALS = (girder_spacing, web_depths, symmetry, blocks)


def notices(file: GirderFile) -> list[Notice]:
    """A guess that shapes the design is said outright, and not only listed among the inputs."""
    found = []
    if not file.bridge.gives("girder_spacing"):
        text = f"The girder spacing was not given, and is {GIRDER_SPACING} of the deck's width."
        found.append(Notice("note", "girder_spacing", text))
    if not gives_blocks(file):
        text = (
            "The study gives no blocks, so they were proposed: spliced near the points of "
            "dead-load contraflexure, and divided further to ship."
        )
        moved = " The search may move their ends." if file.free_block_ends else ""
        found.append(Notice("note", "blocks", text + moved))
    return found
