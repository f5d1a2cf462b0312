"""The section with its steel, the walk over the acceptable region, and sizes against moment."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from pipeline.rc_section.beam import Beam, Section
from pipeline.rc_section.solve import Outcome
from pipeline.report import plots
from pipeline.report.units import FIGURE, significant
from pipeline.search.lattice_walk import Visit

METHODS = {"walk": "Walk", "grid": "Grid", "continuous": "Continuous"}
_COLOURS = {"walk": plots.colour(0), "grid": plots.colour(1), "continuous": plots.colour(3)}
_MARKERS = {"walk": "o", "grid": "s", "continuous": "D"}
_CONCRETE, _COMPRESSED, _REGION = "#eceff3", "#c5d9ec", "#d9eedf"
_MOST_NUMBERED, _MOST_DRAWN = 60, 1500


def section_plot(beam: Beam, section: Section) -> plots.Plot:
    """Drawn in points, so that the labels keep their room at any size and aspect."""
    rules, depth = beam.rules, float(beam.rules.depth(section.h))
    scale = min(230 / section.h, 300 / section.b)
    b, h = scale * section.b, scale * section.h
    tall = max(h, 60)
    figure = plots.new_figure(round(tall) + 46)
    axes = figure.add_axes((0, 0, 1, 1))
    left = (plots.WIDTH - b) / 2 - 70
    axes.set(xlim=(-left, plots.WIDTH - left), ylim=(-34, round(tall) + 12))
    axes.set_axis_off()
    axis = h - scale * rules.k * depth
    axes.add_patch(Rectangle((0, 0), b, h, color=_CONCRETE))
    axes.add_patch(Rectangle((0, axis), b, h - axis, color=_COMPRESSED))
    axes.add_patch(Rectangle((0, 0), b, h, fill=False, edgecolor=plots.INK))
    axes.plot([0, b], [axis, axis], color=plots.SOFT, linestyle="-.", linewidth=0.7)
    notes = [(axis, f"Neutral axis, k d = {FIGURE.number(rules.k * depth)} below the top")]
    for name, area, below_top in (
        ("As", section.tension_steel, depth),
        ("As′", section.compression_steel, rules.cover_compression),
    ):
        if area:
            level, thick = h - scale * below_top, max(scale * area / (0.8 * section.b), 1.5)
            axes.add_patch(Rectangle((0.1 * b, level - thick / 2), 0.8 * b, thick, color=plots.INK))
            text = f"{name} = {significant(area)}, at {FIGURE.number(below_top)} below the top"
            notes.append((level, text))
    for (level, text), y in zip(sorted(notes), np.linspace(8, tall - 8, len(notes)), strict=True):
        y = level if h > 200 and len(notes) == 2 else y
        axes.plot([b, b + 12, b + 36], [level, level, y], color=plots.SOFT, linewidth=0.5)
        axes.text(b + 40, y, text, va="center")
    ticks: dict[str, Any] = {"color": plots.SOFT, "linewidth": 0.6, "marker": "+"}
    axes.plot([0, b], [-12, -12], **ticks)
    axes.plot([-12, -12], [0, h], **ticks)
    axes.text(b / 2, -26, f"b = {FIGURE.number(section.b)}", ha="center")
    axes.text(-18, h / 2, f"h = {FIGURE.number(section.h)}", ha="right", va="center")
    return plots.finished(figure, [("Concrete in compression", _COMPRESSED), ("Steel", plots.INK)])


def region_plot(outcome: Outcome) -> plots.Plot:
    beam = outcome.study.beam
    path = outcome.found["walk"].path if "walk" in outcome.found else ()
    optima = {name: found.section for name, found in outcome.found.items() if found.section}
    corners = np.array(beam.heights())
    points = np.array(
        [
            *((visit.b, visit.h) for visit in path),
            *((section.b, section.h) for section in optima.values()),
            *zip(corners / [beam.min_aspect, beam.max_aspect], corners, strict=True),
        ]
    )
    margin = 0.08 * np.ptp(points, axis=0) + 0.03 * points.max(axis=0)
    (left, low), (right, high) = points.min(axis=0) - margin, points.max(axis=0) + margin
    figure, (axes,) = plots.stacked(["Height h"], 330, "Width b")
    h = np.linspace(max(low, beam.rules.cover_tension), high, 301)[1:]
    strong, narrow, wide = beam.strong_width(h), h / beam.max_aspect, h / beam.min_aspect
    axes.fill_betweenx(h, np.minimum(np.maximum(strong, narrow), wide), wide, fc=_REGION)
    for limit in (narrow, wide):
        axes.plot(limit, h, color=plots.SOFT, linewidth=0.8)
    axes.plot(np.minimum(strong, 2 * right), h, color=plots.colour(2))
    if best := outcome.chosen.section:
        # The cost is linear in b.
        fixed, at_best = beam.cost(0.0, h), beam.cost(best.b, h)
        level = best.b * (best.cost - fixed) / np.maximum(at_best - fixed, 1e-12 * best.cost)
        axes.plot(np.clip(level, -right, 2 * right), h, "--", color=plots.SOFT, linewidth=0.8)
    _draw_walk(axes, path)
    for name, section in optima.items():
        axes.plot(
            section.b, section.h, _MARKERS[name], ms=11, mfc="none", mew=1.8, c=_COLOURS[name]
        )
    axes.set(xlim=(left, right), ylim=(low, high))
    keys = [("Acceptable", _REGION), ("Mr = M", plots.colour(2))]
    return plots.finished(figure, keys + [(f"{METHODS[n]}: best", _COLOURS[n]) for n in optima])


def _draw_walk(axes: Axes, path: Sequence[Visit]) -> None:
    drawn = path[:: len(path) // _MOST_DRAWN + 1]
    axes.plot([v.b for v in drawn], [v.h for v in drawn], color=_COLOURS["walk"], linewidth=0.8)
    if len(path) > _MOST_NUMBERED:
        return
    for number, visit in enumerate(path):
        style = ("o", _COLOURS["walk"]) if visit.status == "ok" else ("x", plots.BAD)
        axes.plot(visit.b, visit.h, style[0], color=style[1], markersize=4.5)
        axes.annotate(
            str(number), (visit.b, visit.h), (-7, 6), textcoords="offset points", ha="right"
        )


def sweep_plot(outcome: Outcome) -> plots.Plot:
    titles = {"h": "Height h", "b": "Width b", "tension_steel": "Tension steel As", "cost": "Cost"}
    moments = np.array([moment for moment, _ in outcome.sweep])
    power = 3 * int(np.log10(moments[-1]) // 3)
    below = "Design moment M" + (f", in units of 1e{power}" if power else "")
    figure, panels = plots.stacked(list(titles.values()), 85, below)
    for axes, key in zip(panels, titles, strict=True):
        axes.axvline(outcome.study.beam.moment / 10**power, color=plots.SOFT, linewidth=0.6)
        for name in outcome.found:
            values = [getattr(sections[name], key, np.nan) for _, sections in outcome.sweep]
            style = "-" if name == "continuous" else _MARKERS[name]
            size, fill = (3.5, _COLOURS[name]) if name == "walk" else (6.5, "none")
            axes.plot(moments / 10**power, values, style, color=_COLOURS[name], ms=size, mfc=fill)
    return plots.finished(figure, [(METHODS[name], _COLOURS[name]) for name in outcome.found])
