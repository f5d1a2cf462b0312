"""The truss drawn to scale, with its sizes or its forces, and the chart of a sweep."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from checks.arrays import Array
from pipeline.report import plots
from pipeline.report.text import one_line, shortened
from pipeline.truss.records import Study
from pipeline.truss.solve import Swept
from pipeline.truss.verdict import RULES, Verdict

_RULE_COLOURS = tuple(plots.colour(index) for index in (0, 5, 3, 6, 4, 2, 7))
_PULLED, _PUSHED, _IDLE = _RULE_COLOURS[0], _RULE_COLOURS[1], _RULE_COLOURS[3]
_MARGIN, _TALLEST = 30.0, 380.0  # points
_LONGEST_STRIP, _MOST_STRIPS = 24, 8  # the first in depths of the truss
_MOST_LABELS, _ARROW = 70, 22.0


@dataclass(frozen=True, eq=False)
class Sheet:
    """A long truss is cut into strips, one below another. Each strip's units are points."""

    figure: Figure
    strips: Sequence[Axes]
    points: Array
    bar: float  # the usual length of a member

    @staticmethod
    def of(study: Study) -> "Sheet":
        width, depth = np.ptp(study.points, axis=0)
        count = int(min(np.ceil(width / (_LONGEST_STRIP * depth)), _MOST_STRIPS)) if depth else 1
        count, room = max(count, 1), plots.WIDTH - 2 * _MARGIN
        scale = 1 / max(width / count / room, depth / _TALLEST)
        pitch = depth * scale + 2 * _MARGIN
        figure = plots.new_figure(round(count * pitch))
        strips = [figure.add_axes((0, 1 - (i + 1) / count, 1, 1 / count)) for i in range(count)]
        for number, axes in enumerate(strips):
            left = (number + 0.5) * width * scale / count - plots.WIDTH / 2
            axes.set(xlim=(left, left + plots.WIDTH), ylim=(-_MARGIN, pitch - _MARGIN))
            axes.set_axis_off()
        points = (study.points - study.points.min(axis=0)) * scale
        spans = points[study.ends[:, 1]] - points[study.ends[:, 0]]
        sheet = Sheet(figure, strips, points, float(np.median(np.hypot(*spans.T))))
        sheet._supports(study)
        return sheet

    def lines(self, segments: Array, colours: Sequence[str] | str, widths: Array | float) -> None:
        for axes in self.strips:
            left, right = axes.get_xlim()
            seen = (segments[..., 0].max(axis=1) > left) & (segments[..., 0].min(axis=1) < right)
            shown = LineCollection(list(segments[seen]), capstyle="round")
            shown.set_color(np.broadcast_to(colours, len(seen))[seen].tolist())
            shown.set_linewidth(np.broadcast_to(widths, len(seen))[seen].tolist())
            axes.add_collection(shown, autolim=False)

    def widths(self, values: Array) -> Array:
        widest = np.clip(self.bar / 10, 1.5, 7)
        return np.asarray(0.4 + widest * values / (values.max() or 1))

    def labels(self, places: Array, names: Sequence[str]) -> None:
        if len(names) > _MOST_LABELS or len(self.strips) > 1:
            return
        backing = {
            "boxstyle": "round,pad=0.12",
            "facecolor": "white",
            "linewidth": 0,
            "alpha": 0.85,
        }
        for (x, y), name in zip(places, names, strict=True):
            text = shortened(one_line(name), max(4, int(self.bar / 8)))
            self.strips[0].text(x, y, text, ha="center", va="center", size=8, bbox=backing)

    def _supports(self, study: Study) -> None:
        """A triangle for each direction held: below the node for y, and to its left for x."""
        side = np.clip(self.bar / 4, 4, 9)
        below = side * np.array([[0, 0], [-0.6, -1], [0.6, -1], [0, 0]])
        for held, outline in zip(study.fixed.T, (below[:, ::-1], below), strict=True):
            self.lines(self.points[held, None] + outline, plots.INK, 0.9)


def sizes(study: Study, verdict: Verdict) -> plots.Plot:
    sheet = Sheet.of(study)
    bars = sheet.points[study.ends]
    sheet.lines(bars, [_RULE_COLOURS[rule] for rule in verdict.rules], sheet.widths(verdict.areas))
    # Off the middle, where crossing diagonals meet.
    left, right = np.take_along_axis(bars, bars[..., :1].argsort(axis=1), 1).transpose(1, 0, 2)
    shares = np.where((left == right).any(axis=1, keepdims=True), 0.5, 0.38)
    sheet.labels(left + shares * (right - left), study.members)
    keys = [(RULES[rule], _RULE_COLOURS[rule]) for rule in np.unique(verdict.rules)]
    return plots.finished(sheet.figure, keys)


def forces(study: Study, verdict: Verdict, case: int) -> plots.Plot:
    sheet, analysis = Sheet.of(study), verdict.response.analysis
    moves = verdict.response.structure.truss.by_node(analysis.displacements[:, case])
    sheet.lines((sheet.points + _longest(moves, 14))[study.ends], plots.RULE, 0.8)
    force = analysis.forces[:, case]
    signs = np.sign(force) * (np.abs(force) > 1e-9 * np.abs(force).max())
    colours = [(_IDLE, _PULLED, _PUSHED)[int(sign)] for sign in signs]
    sheet.lines(sheet.points[study.ends], colours, sheet.widths(np.abs(force)))
    loaded = study.loads[:, :, case].any(axis=1)
    arrows = _longest(study.loads[loaded, :, case], min(_ARROW, sheet.bar))
    back, across = -0.25 * arrows, 0.12 * arrows[:, ::-1] * [1, -1]
    outline = [0 * arrows, arrows, arrows + back + across, arrows, arrows + back - across]
    sheet.lines(sheet.points[loaded, None] + np.stack(outline, axis=1), plots.INK, 1.0)
    sheet.labels(sheet.points + np.array([0, 10]), study.nodes)
    keys = [("tension", _PULLED), ("compression", _PUSHED), ("loads", plots.INK)]
    return plots.finished(sheet.figure, [*keys, ("displaced, enlarged", plots.RULE)])


def _longest(vectors: Array, length: float) -> Array:
    return np.asarray(vectors * length / (np.hypot(*vectors.T).max(initial=0) or 1))


def sweep(points: Sequence[Swept]) -> plots.Plot:
    figure, (axes,) = plots.stacked(
        ["Objective"], 170, "Width of the boxes and depth of the Hs (cm)"
    )
    keys = []
    for feasible, style, colour in ((True, "o-", plots.colour(0)), (False, "x", plots.BAD)):
        if shown := sorted((p.width, p.objective) for p in points if p.feasible == feasible):
            axes.plot(*zip(*shown, strict=True), style, color=colour, markersize=5)
            keys.append(("feasible" if feasible else "not feasible", colour))
    # Objectives run to many figures, and their labels need more than the usual room.
    box = axes.get_position()
    axes.set_position((box.x0 + 0.03, box.y0, box.width - 0.03, box.height))
    return plots.finished(figure, keys)
