"""The drawings and charts of an arch's report."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.patches import Circle, Rectangle

from checks.arrays import Array
from fem.frame import Mode
from pipeline.arch.analysis import Analysis
from pipeline.arch.solve import Swept
from pipeline.arch.workings import Placing
from pipeline.report import plots
from pipeline.report.plots import BAD, INK, RULE, SOFT, Plot, colour
from pipeline.report.units import significant
from pipeline.study.plain import PASS_MARK

_STEEL, _LOAD = colour(0), colour(1)
_MOST_LABELS = 25
_TALLEST = 340.0  # points


def elevation(analysis: Analysis) -> Plot:
    """To scale, with each segment at its own depth."""
    study, points = analysis.study, analysis.study.points
    depths = analysis.sizes[study.shape.sizes.index(study.shape.depth)]
    normals = np.diff(points, axis=0)[:, ::-1] * [-1, 1] / analysis.rib.lengths[:, None]
    half, left, right = normals * depths[:, None] / 2, points[:-1], points[1:]
    outlines = np.stack([left - half, right - half, right + half, left + half], axis=1)
    by_segment = [v for rule, v in analysis.utilizations.items() if rule != "deflection"]
    fails = np.hstack([v.reshape(len(depths), -1) for v in by_segment]).max(axis=1) > PASS_MARK

    figure, axes = _to_scale(outlines.reshape(-1, 2), points)
    fills = [BAD if failed else _STEEL for failed in fails]
    axes.add_collection(PolyCollection(list(outlines), fc=fills, ec="white", lw=0.5))
    for segment in range(0, len(depths), -(-len(depths) // _MOST_LABELS)):
        at = (left[segment] + right[segment]) / 2 + half[segment]
        offset = {"xytext": 9 * normals[segment], "textcoords": "offset points"}
        axes.annotate(str(segment), at, ha="center", va="center", color=SOFT, **offset)
    return plots.finished(figure, [("a segment that fails", BAD)] if fails.any() else [])


def buckled(points: Array, mode: Mode) -> Plot:
    moved = points[0] + mode.points + mode.shape * 0.05 * np.ptp(points, axis=0).max()
    figure, axes = _to_scale(np.vstack([points, moved]), points)
    axes.plot(*points.T, color=SOFT, lw=0.8)
    axes.plot(*moved.T, color=_STEEL, lw=2)
    return plots.finished(figure, [("axis", SOFT), ("buckled shape", _STEEL)])


def _to_scale(drawn: Array, points: Array) -> tuple[Figure, Axes]:
    """A panel that holds what is drawn, with the two hinges."""
    size, margins = np.ptp(drawn, axis=0), 40.0
    per_point = (size / [plots.PANEL_WIDTH - margins, _TALLEST]).max()
    box = np.array([plots.PANEL_WIDTH, size[1] / per_point + margins])
    figure = plots.new_figure(box[1] + plots.BOTTOM + 18)
    axes = plots.panel(figure, (plots.LEFT, plots.BOTTOM, box[0], box[1]), "y", "x")
    low = drawn.min(axis=0) + (size - box * per_point) / 2
    high = low + box * per_point
    axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]))
    axes.plot(*points[[0, -1]].T, "o", mfc="white", mec=INK, ms=6, zorder=5)
    return figure, axes


def cross_sections(analysis: Analysis, segments: dict[int, str]) -> Plot:
    """Side by side, at one scale. `segments` says why each is shown."""
    study, figure = analysis.study, plots.new_figure(200)
    axes = figure.add_axes((0, 0, 1, 1), xlim=(0, plots.WIDTH), ylim=(0, 200))
    axes.set_axis_off()
    scale = 140 / analysis.sizes[:, list(segments)].max()
    for slot, (segment, why) in enumerate(segments.items()):
        x, sizes = plots.WIDTH * (slot + 0.5) / len(segments), analysis.sizes[:, segment]
        _draw_section(axes, (x, 108), sizes * scale)
        words = [f"{n} {significant(s)}" for n, s in zip(study.shape.sizes, sizes, strict=True)]
        plots.write(figure, x, 186, f"Segment {segment}: {why}", "center", weight="bold")
        plots.write(figure, x, 22, ", ".join(words[:2]), "center")
        plots.write(figure, x, 9, ", ".join(words[2:]), "center")
    return plots.finished(figure)


def _draw_section(axes: Axes, centre: tuple[float, float], sizes: Array) -> None:
    for inset, fill in ((0, _STEEL), (1, "white")):
        if len(sizes) == 2:
            axes.add_patch(Circle(centre, sizes[0] / 2 - inset * sizes[1], fc=fill))
        else:
            width, height = sizes[:2] - 2 * inset * sizes[[3, 2]]
            corner = centre[0] - width / 2, centre[1] - height / 2
            axes.add_patch(Rectangle(corner, width, height, fc=fill))


def sizes_along(analysis: Analysis) -> Plot:
    study = analysis.study
    figure, panels = plots.stacked([n.capitalize() for n in study.shape.sizes[1:]], 75, "x")
    for axes, sizes, size in zip(panels, analysis.sizes[1:], study.sizes[1:], strict=True):
        axes.stairs(sizes, analysis.x, baseline=None, color=_STEEL, lw=1.6, zorder=3)
        for bound in (size.min, size.max):
            axes.axhline(bound, color=_LOAD, ls="--", lw=0.9)
        axes.set_ylim(0, 1.15 * sizes.max())
    return plots.finished(figure, [("size", _STEEL), ("bounds, where in view", _LOAD)])


def stress_envelope(analysis: Analysis) -> Plot:
    figure, (axes,) = plots.stacked(["Stress, tension positive"], 190, "x")
    x, keys = np.repeat(analysis.x, 2)[1:-1], [("bottom fibre", _STEEL), ("top fibre", _LOAD)]
    for fibre, (_, shade) in enumerate(keys):
        tension, compression = analysis.stresses[:, :, fibre].reshape(-1, 2).T
        axes.fill_between(x, tension, -compression, color=shade, alpha=0.15, lw=0)
        axes.plot(x, tension, x, -compression, color=shade)
    for sign in (1, -1):
        axes.axhline(sign * analysis.study.limits.stress, color=BAD, ls="--", lw=0.9)
    axes.axhline(0, color=SOFT, lw=0.6)
    return plots.finished(figure, [*keys, ("allowable", BAD)])


def influence_line(placing: Placing) -> Plot:
    title = f"{placing.check.rule.capitalize()} under a unit load at x"
    figure, (axes,) = plots.stacked([title], 150, "x")
    x, line = placing.x, placing.line
    for start, end in placing.stretches:
        under = np.clip(x, start, end)
        axes.fill_between(under, np.interp(under, x, line), color=_LOAD, alpha=0.45, lw=0)
    axes.axhline(0, color=SOFT, lw=0.6)
    axes.plot(x, line, ".-", color=_STEEL, ms=4 if len(x) <= 61 else 0)
    if (node := placing.point_node) is not None:
        tail = line[node] + 0.3 * np.ptp(line)
        arrow = {"arrowstyle": "-|>", "color": BAD, "lw": 1.6}
        axes.annotate("", (x[node], line[node]), (x[node], tail), arrowprops=arrow)
        axes.set_ylim(top=tail)
    keys = [("influence line", _STEEL), ("uniform live load", _LOAD), ("point load", BAD)]
    return plots.finished(figure, keys)


def rise_chart(sweep: Sequence[Swept]) -> Plot:
    figure, panels = plots.stacked(["Steel volume", "In-plane buckling factor"], 115, "Rise")
    rises, fails = np.array([s.rise for s in sweep]), np.array([not s.feasible for s in sweep])
    series = np.array([[s.objective, s.buckling_factor or np.nan] for s in sweep]).T
    for axes, values in zip(panels, series, strict=True):
        axes.plot(rises, values, color=RULE)
        axes.plot(rises, np.where(fails, np.nan, values), "o-", color=_STEEL, ms=4)
        axes.plot(rises[fails], values[fails], "x", color=BAD)
    return plots.finished(figure, [("meets the limits", _STEEL), *[("fails", BAD)][: fails.sum()]])
