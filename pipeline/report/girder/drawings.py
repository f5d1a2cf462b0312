"""The girder's elevation and the bridge's cross-section."""

from itertools import pairwise

import numpy as np

from pipeline.girder.shell_model import CROSS_BEAM_DEPTH
from pipeline.report import plots
from pipeline.report.drawing import NOTES, Drawing, Layer, to_dxf, to_plot
from pipeline.report.girder.view import View, block_grade

WEBS = Layer("WEBS", plots.INK, 7)
FLANGES = Layer("FLANGES", plots.INK, 7)
STIFFENERS = Layer("STIFFENERS", plots.SOFT, 3, 0.4)
CROSS_BEAMS = Layer("CROSS_BEAMS", plots.INK, 5, 0.9)
BEARINGS = Layer("BEARINGS", plots.INK, 1)
DECK = Layer("DECK", plots.SOFT, 9)

# From the nearer flange, as fractions of the web's depth, by the number on that side.
LONGITUDINAL_LEVELS = {0: (), 1: (0.2,), 2: (0.14, 0.36)}
_PAGE = plots.WIDTH / plots.FONT  # this and the sizes below are in heights of the text
_HEADINGS = 9.5  # the room to the left of an elevation
_LINE = 1.35
_BELOW = 12  # from the foot of one span's web to the top of the next one's


def elevation_plot(view: View) -> plots.Plot:
    """A row for each span, all at one scale. A symmetric girder stops after its middle."""
    bridge, supports = view.study.bridge, view.verdict.girder.layout.supports
    drawing = Drawing(max(bridge.spans) / (_PAGE - _HEADINGS - 1.5))
    pitch = view.verdict.design.web_depth + _BELOW * drawing.text_size
    for row, (start, end) in enumerate(pairwise(supports[: view.spans_shown + 1])):
        drawing.origin = (_HEADINGS * drawing.text_size - start, -row * pitch)
        _elevation(view, drawing, start, end)
    webs = dict.fromkeys(block.web_grade for block in view.verdict.design.blocks)
    return to_plot(drawing, [(f"web of grade {grade}", _tint(view, grade)) for grade in webs])


def cross_section_plot(view: View) -> plots.Plot:
    width = max(1.25 * view.study.bridge.deck.width, 3 * view.verdict.design.web_depth)
    drawing = Drawing(width / _PAGE, origin=(width / 2, 0))
    _cross_section(view, drawing)
    return to_plot(drawing)


def elevation_dxf(view: View) -> str:
    """The whole girder from the origin, which is at the foot of its web; a cross-section below."""
    bridge, depth = view.study.bridge, view.verdict.design.web_depth
    drawing = Drawing(depth / 10)
    drawing.write((0, 1.3 * depth), view.study.name)
    _elevation(view, drawing, 0, bridge.length)
    drawing.origin = (bridge.deck.width / 2, -3.5 * depth)
    _cross_section(view, drawing)
    place = view.units.distance.show(view.governing.x)
    drawing.write((-bridge.deck.width / 2, -0.5 * depth), f"Cross-section at x = {place}")
    return to_dxf(drawing, view.units.plate)


def _tint(view: View, grade: str) -> str:
    return plots.colour(list(view.study.grades).index(grade)) + "50"


def _elevation(view: View, drawing: Drawing, start: float, end: float) -> None:
    layout, depth = view.verdict.girder.layout, view.verdict.design.web_depth
    units, size = view.units, drawing.text_size
    for piece, (left, right) in enumerate(pairwise(np.clip(layout.splices, start, end))):
        if right > left:
            _piece(view, drawing, piece, (left, right))
    headings = ["Block, grade", *map(units.plate.heading, ("Top", "Web", "Bottom"))]
    for line, heading in enumerate([*headings, units.distance.heading("Length")]):
        drawing.write((start - _HEADINGS * size, _baseline(drawing, line)), heading)

    for x in layout.stiffeners[(layout.stiffeners >= start) & (layout.stiffeners <= end)]:
        drawing.line(STIFFENERS, (x, 0), (x, depth))
        if x in layout.braces:
            drawing.line(CROSS_BEAMS, *((x, level) for level in _cross_beam_levels(view)))
    foot = -float(view.verdict.girder.pieces.bottom_thickness.max())
    supports = layout.supports[(layout.supports >= start) & (layout.supports <= end)]
    for x in supports:
        base = ((x + side * 0.6 * size, foot - size) for side in (-1, 1))
        drawing.line(BEARINGS, (x, foot), *base, fill="white")
    for left, right in pairwise(supports):
        number = np.searchsorted(layout.supports, right)
        text = f"Span {number}: {units.distance.show(right - left)}"
        drawing.dimension((left, right), depth + 1.2 * size, text)


def _piece(view: View, drawing: Drawing, piece: int, x: tuple[float, float]) -> None:
    block, units, depth = view.piece_blocks[piece], view.units, view.verdict.design.web_depth
    drawing.box(WEBS, x, (0, depth), _tint(view, block.web_grade))
    drawing.box(FLANGES, x, (depth, depth + block.top_thickness), plots.INK)
    drawing.box(FLANGES, x, (-block.bottom_thickness, 0), plots.INK)
    for level in LONGITUDINAL_LEVELS[block.longitudinal_stiffeners]:
        for share in (1 - level, level)[: len(view.study.bridge.spans)]:
            drawing.line(STIFFENERS, (x[0], share * depth), (x[1], share * depth))

    number = str(view.verdict.block_of_piece[piece] + 1)
    title = f"{number}. {block.name}, {block_grade(block)}"
    drawing.write_between(x, _baseline(drawing, 0), title, number)
    texts = (
        units.sizes(block.top_width, block.top_thickness),
        units.sizes(depth, block.web_thickness),
        units.sizes(block.bottom_width, block.bottom_thickness),
        units.distance.number(x[1] - x[0]),
    )
    for line, text in enumerate(texts, start=1):
        drawing.write_between(x, _baseline(drawing, line), text, text.replace(" ", ""))
    for end in x:
        drawing.line(NOTES, (end, -1.5 * drawing.text_size), (end, _baseline(drawing, 4)))


def _baseline(drawing: Drawing, line: int) -> float:
    return -(2.4 + _LINE * line) * drawing.text_size


def _cross_beam_levels(view: View) -> tuple[float, float]:
    depth = view.verdict.design.web_depth
    beam = view.study.cross_beam.depth or CROSS_BEAM_DEPTH * depth
    return (depth - beam) / 2, (depth + beam) / 2


def _cross_section(view: View, drawing: Drawing) -> None:
    """Of the piece that holds the governing check."""
    verdict, units, deck = view.verdict, view.units, view.study.bridge.deck
    piece = verdict.girder.layout.piece[view.governing.point]
    block, depth, size = view.piece_blocks[piece], verdict.design.web_depth, drawing.text_size
    half, soffit = view.study.bridge.girder_spacing / 2, depth + deck.haunch
    top, flange_top = soffit + deck.thickness, depth + block.top_thickness

    def about(middle: float, width: float) -> tuple[float, float]:
        return middle - width / 2, middle + width / 2

    concrete, steel = "#e4e6ea", _tint(view, block.web_grade)
    drawing.box(DECK, about(0, deck.width), (soffit, top), concrete)
    inner = half - block.web_thickness / 2
    reach = inner - verdict.stiffeners.transverse_width[piece]
    for side in (-1, 1):
        at = side * half
        if soffit > flange_top:
            drawing.box(DECK, about(at, block.top_width), (flange_top, soffit), concrete)
        drawing.box(STIFFENERS, (side * reach, side * inner), (0, depth), steel)
        drawing.box(WEBS, about(at, block.web_thickness), (0, depth), plots.INK)
        drawing.box(FLANGES, about(at, block.top_width), (depth, flange_top), plots.INK)
        drawing.box(FLANGES, about(at, block.bottom_width), (-block.bottom_thickness, 0), plots.INK)
    drawing.box(CROSS_BEAMS, (-reach, reach), _cross_beam_levels(view), "white")

    show, sizes, beam = units.distance.show, units.sizes, view.study.cross_beam
    drawing.dimension(about(0, deck.roadway), top + size, f"Roadway {show(deck.roadway)}")
    slab = f"{units.plate.show(deck.thickness)} thick, haunch {units.plate.show(deck.haunch)}"
    drawing.dimension(about(0, deck.width), top + 3 * size, f"Deck {show(deck.width)}, {slab}")
    drawing.dimension((-half, half), -block.bottom_thickness - 2 * size, show(2 * half))
    low, high = _cross_beam_levels(view)
    web, flanges = (
        sizes(high - low, beam.web_thickness),
        sizes(beam.flange_width, beam.flange_thickness),
    )
    drawing.write_between(
        (-reach, reach), low - 1.4 * size, f"Cross beam: {web}, flanges {flanges}"
    )
    beside = half + max(block.top_width, block.bottom_width) / 2 + size / 2
    for height, text in (
        (depth - size, sizes(block.top_width, block.top_thickness)),
        (depth / 2 - size / 2, sizes(depth, block.web_thickness)),
        (0, sizes(block.bottom_width, block.bottom_thickness)),
    ):
        drawing.write((beside, height), f"{text} {units.plate.label}")
