"""One member of a family: the family's file with other spans, girder spacing or deck width."""

from dataclasses import dataclass
from itertools import accumulate

import numpy as np

from checks.check import Notice
from pipeline.girder.study import Range
from pipeline.study.girder import blocks, proposals
from pipeline.study.girder.tables import GirderFile
from pipeline.study.keys import Unreadable
from pipeline.study.reading import judge
from pipeline.study.units import System

_AT_SUPPORT = 2e-3  # of a span. Any nearer, and only some members would have the gap.


@dataclass(frozen=True)
class Geometry:
    spans: tuple[float, ...]
    span_range: Range  # what the file leaves out is proposed for all of it, alike in every member
    girder_spacing: float | None = None  # None: as in the file
    deck_width: float | None = None


def reshape(file: GirderFile, system: System, geometry: Geometry) -> None:
    """Takes the place of the proposals. Block ends and pours keep their fractions of a span."""
    bridge, deck, given = file.bridge, file.deck, file.bridge.spans
    if len(given) != len(geometry.spans):
        cause = f"there are {len(given)} here, and {len(geometry.spans)} in the family"
        bridge.refuse("spans", cause, "Give as many as the family has")
        file.origin.document.stop_if_faulty()
    if geometry.deck_width is not None:
        deck.roadway += geometry.deck_width - deck.width
        deck.width = geometry.deck_width
    if geometry.girder_spacing is not None:
        bridge.girder_spacing = geometry.girder_spacing
    judge(proposals.girder_spacing, file, system, False)
    judge(proposals.symmetry, file, system, False)
    _propose_depths(file, system, geometry.span_range)
    for pour in file.loads.pours:
        pour.stretches = tuple(
            (_moved(start, given, geometry.spans), _moved(end, given, geometry.spans))
            for start, end in pour.stretches
        )
    if not proposals.gives_blocks(file):  # so that pieces can be shipped at the longest spans
        bridge.spans = (geometry.span_range.high,) * len(given)
    file.free_block_ends = False
    judge(proposals.blocks, file, system, False)
    for block, (_, end) in zip(file.blocks, blocks.place_blocks(file), strict=True):
        block.start, block.length, block.end = None, None, _moved(end, bridge.spans, geometry.spans)
    bridge.spans = geometry.spans


def _propose_depths(file: GirderFile, system: System, spans: Range) -> None:
    bridge = file.bridge
    if bridge.web_depths is None and not file.gives("plates_file"):
        shortest, longest = (
            proposals.depths_for((span,) * len(bridge.spans), system)
            for span in (spans.low, spans.high)
        )
        bridge.web_depths = Range(shortest.low, longest.high)


def _moved(x: float, old: tuple[float, ...], new: tuple[float, ...]) -> float:
    numbers = np.arange(len(old) + 1)
    place = float(np.interp(x, [0, *accumulate(old)], numbers))
    place = round(place) if abs(place - round(place)) < _AT_SUPPORT else place
    return round(float(np.interp(place, numbers, [0, *accumulate(new)])), 6)


def block_ends_are_fixed(file: GirderFile) -> None:
    if file.free_block_ends:
        cause = "in a family, each block end keeps its fraction of its span"
        file.refuse("free_block_ends", cause, "Remove the key")
        raise Unreadable("free_block_ends")


def notices(file: GirderFile, geometry: Geometry | None) -> list[Notice]:
    if geometry or not file.gives("family"):
        return []
    text = "The file describes a family. Only the one bridge that its [bridge] gives was studied."
    return [Notice("note", "family", text)]
