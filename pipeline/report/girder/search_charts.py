"""Plots of a search: what each combination costs, how the best was found, and the fit."""

from collections.abc import Callable

import numpy as np

from checks.arrays import Array
from pipeline.girder.outcome import Candidate, SearchRecord
from pipeline.report import plots
from pipeline.report.girder.charts import HIGHEST_RATIO
from pipeline.report.girder.view import View
from pipeline.report.text import shortened
from pipeline.report.units import CO2, Measure

MOST_COMBINATIONS = 24
MOST_POINTS = 600
_ROW = 13.0
_NAME = 24  # letters


def combinations(view: View) -> plots.Plot:
    """A row for each combination of grades, best first, and a dot for each depth."""
    ranks: dict[str, int] = {}
    for rank, candidate in enumerate(view.candidates, start=1):
        ranks.setdefault(view.combination(candidate.design), rank)
    rows = {name: row for row, name in enumerate(list(ranks)[:MOST_COMBINATIONS])}
    shown = [one for one in view.candidates if view.combination(one.design) in rows]
    names = [f"{ranks[name]}. {shortened(name, _NAME)}" for name in rows]
    depths = sorted({one.design.web_depth for one in shown})
    if len(depths) > len(plots.COLOURS):
        depths = []  # too many to tell apart by colour
    colours = {depth: plots.colour(index) for index, depth in enumerate(depths)}
    edges = [colours.get(one.design.web_depth, plots.colour(0)) for one in shown]
    faces = [edge if one.feasible else "white" for one, edge in zip(shown, edges, strict=True)]

    axes_shown: list[tuple[str, Measure, Callable[[Candidate], float | None]]] = [
        ("Material cost", view.money, lambda one: one.material_cost),
        ("Weight", view.units.weight, lambda one: one.weight),
    ]
    if "total-cost" in view.study.objective:
        axes_shown[0] = ("Total cost", view.money, lambda one: one.total_cost)
    if "co2" in view.study.objective:
        axes_shown.append(("CO2e", CO2, lambda one: one.co2))
    axes_shown = [item for item in axes_shown if any(item[2](one) is not None for one in shown)]
    height, left = _ROW * max(len(rows), 2), 16 + 6.5 * max(map(len, names))
    width = (plots.WIDTH - left) / len(axes_shown)
    figure = plots.new_figure(height + 40)
    y = [rows[view.combination(one.design)] for one in shown]
    for index, (title, measure, read) in enumerate(axes_shown):
        values, measure = _readable(np.array([read(one) for one in shown], dtype=float), measure)
        box = (left + index * width, 33, width - 30, height)
        axes = plots.panel(figure, box, "", measure.heading(title))
        axes.hlines(
            range(len(rows)), 0, 1, plots.RULE, lw=0.5, transform=axes.get_yaxis_transform()
        )
        axes.scatter(values, y, s=24, facecolors=faces, edgecolors=edges, zorder=3)
        axes.set(ylim=(height / _ROW - 0.5, -0.5), yticks=[])
        axes.grid(axis="x")
    for row, name in enumerate(names):
        plots.write(figure, 0, 30 + height - _ROW * (row + 0.5), name)
    keys = [(f"web {view.units.plate.show(depth)}", colour) for depth, colour in colours.items()]
    return plots.finished(figure, keys)


def trade_off(view: View) -> plots.Plot:
    """The points are numbered as in their table."""
    points, units = view.trade_off, view.units
    title, across, values = {
        "weight": ("Weight", units.weight, [point.weight for point in points]),
        "co2": ("CO2e", CO2, [point.co2 for point in points]),
        "depth": ("Web depth", units.plate, [point.design.web_depth for point in points]),
    }[str(view.study.trade_off)]
    x, across = _readable(np.array(values, dtype=float), across)
    y, up = _readable(np.array([point.objective for point in points]), view.objective)
    figure, (axes,) = plots.stacked([up.heading(view.objective_title)], 170, across.heading(title))
    axes.plot(x, y, "o-", color=plots.colour(0), markersize=4.5)
    axes.margins(y=0.15)
    for number, place in enumerate(zip(x, y, strict=True), start=1):
        axes.annotate(str(number), place, (0, 6), textcoords="offset points", ha="center")
    return plots.finished(figure)


def history(view: View) -> plots.Plot | None:
    steps = view.candidates[0].history
    if not steps:
        return None
    objective, measure = _readable(np.array([step.objective for step in steps]), view.objective)
    ratio = np.minimum([step.max_ratio for step in steps], HIGHEST_RATIO)
    phases = {
        phase: plots.colour(i) for i, phase in enumerate(dict.fromkeys(s.phase for s in steps))
    }
    titles = (measure.heading(view.objective_title), "Greatest ratio")
    figure, panels = plots.stacked(titles, 85, "Step")
    number = np.arange(1, len(steps) + 1)
    for axes, values in zip(panels, (objective, ratio), strict=True):
        axes.plot(number, values, color=plots.SOFT, linewidth=0.7)
        for phase, colour in phases.items():
            within = np.array([step.phase == phase for step in steps])
            axes.plot(number[within], values[within], "o", color=colour, markersize=3.5)
        axes.set_xlim(0, len(steps) + 1)
    panels[1].axhline(1, color=plots.BAD, linewidth=0.7, linestyle="--")
    panels[1].locator_params(axis="x", integer=True)
    return plots.finished(figure, list(phases.items()))


def fit(view: View, search: SearchRecord) -> plots.Plot | None:
    """An even sample of the points, and always the worst."""
    unit = view.units.moment
    solved, predicted = search.solved_moments / unit.size, search.predicted_moments / unit.size
    if not solved.any():
        return None
    error = 100 * (predicted - solved) / np.abs(solved).max()
    sample = np.linspace(0, len(solved) - 1, min(len(solved), MOST_POINTS)).astype(int)
    shown = np.append(sample, np.abs(error).argmax())
    figure = plots.new_figure(230)
    ends = np.array([solved.min(), solved.max()])
    for left, title, values, exact in (
        (56, unit.heading("Predicted moment"), predicted, ends),
        (416, "Error (% of the peak moment)", error, 0 * ends),
    ):
        axes = plots.panel(figure, (left, 33, 288, 178), title, unit.heading("Solved moment"))
        axes.plot(ends, exact, color=plots.SOFT, linewidth=0.7)
        axes.plot(solved[shown], values[shown], "o", color=plots.colour(0), markersize=2, mew=0)
    return plots.finished(figure)


def _readable(values: Array, measure: Measure) -> tuple[Array, Measure]:
    """In millions, where ticks would otherwise run into each other."""
    values = values / measure.size
    if np.nanmax(np.abs(values)) < 1e6:
        return values, measure
    return values / 1e6, Measure(f"million {measure.label}".strip())
