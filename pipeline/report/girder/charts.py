"""Plots along the girder: envelopes of the effects, and ratios."""

from collections.abc import Sequence
from typing import get_args

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from checks.check import LimitState
from pipeline.report import plots
from pipeline.report.girder.findings import Finding, governing, grouped
from pipeline.report.girder.view import View
from pipeline.report.text import shortened
from pipeline.report.units import ratio_text

HIGHEST_RATIO = 2.0  # that a plot shows, so that one gross failure does not flatten the rest
_BAND = 58.0
_DEAD = {"dc1": "DC1", "dc2": "DC2", "dw": "DW"}
_LIVE, _TOTAL = "#9dc1e6", plots.INK


def envelopes(view: View) -> plots.Plot:
    units, effects = view.units, view.verdict.effects
    shown = {
        "moment": ("Moment, sagging positive", units.moment),
        "shear": ("Shear", units.force),
        "deflection": ("Deflection, downward positive", units.movement),
    }
    titles = [measure.heading(title) for title, measure in shown.values()]
    figure, panels = plots.stacked(titles, 135, units.distance.heading("x"))
    x = view.verdict.girder.layout.x / units.distance.size
    supports = view.verdict.girder.layout.supports / units.distance.size
    for axes, (quantity, (_, measure)) in zip(panels, shown.items(), strict=True):
        dead = [effects[f"{quantity}.{case}"] / measure.size for case in _DEAD]
        most = effects[f"{quantity}.ll_max"] / measure.size
        least = effects.get(f"{quantity}.ll_min", 0 * most) / measure.size
        axes.fill_between(x, least, most, color=_LIVE, alpha=0.6, linewidth=0)
        for index, values in enumerate(dead, start=1):
            # DC2 and DW are often alike, so the one on top is dashed.
            axes.plot(x, values, "--" if index == len(dead) else "-", color=plots.colour(index))
        axes.plot(x, np.transpose(sum(dead) + np.array([most, least])), color=_TOTAL, linewidth=1)
        axes.vlines(supports, 0, 1, plots.SOFT, linewidth=0.6, transform=axes.get_xaxis_transform())
        axes.set_xlim(0, supports[-1])
    panels[-1].invert_yaxis()
    keys = [(name, plots.colour(index)) for index, name in enumerate(_DEAD.values(), start=1)]
    return plots.finished(figure, [*keys, ("live load", _LIVE), ("dead and live", _TOTAL)])


def ratios(view: View) -> plots.Plot:
    """A band for each limit state. Details that were sized to pass would hide the rest.

    The bands share one pair of axes, which draws in a third of the time of one pair each.
    """
    free = [finding for finding in view.worst_of_checks if not finding.sized_to_pass]
    groups = grouped(free, "check.limit_state")
    groups.sort(key=lambda group: get_args(LimitState).index(group[0].check.limit_state))
    pitch = _BAND + plots.GAP
    height = pitch * len(groups)
    figure = plots.new_figure(height + plots.BOTTOM)
    box = (plots.LEFT, plots.BOTTOM, plots.PANEL_WIDTH, height)
    axes = plots.panel(figure, box, "", view.units.distance.heading("x"))
    axes.set(ylim=(0, height), yticks=[])
    axes.spines["left"].set_visible(False)
    feet = pitch * np.arange(len(groups))[::-1]
    for foot, group in zip(feet, groups, strict=True):
        _band(view, figure, axes, foot, group)
    supports = view.verdict.girder.layout.supports / view.units.distance.size
    x, y = (grid.ravel() for grid in np.meshgrid(supports, feet))
    axes.vlines(x, y, y + _BAND, plots.SOFT, linewidth=0.6, clip_on=False)
    axes.set_xlim(0, supports[-1])
    return plots.finished(figure)


def _band(view: View, figure: Figure, axes: Axes, foot: float, group: Sequence[Finding]) -> None:
    """`foot` is in points, as is the y axis."""
    x, peak = view.verdict.girder.layout.x / view.units.distance.size, governing(group)
    greatest = np.zeros_like(x)
    for finding in group:
        ratio = np.minimum(finding.check.ratio, HIGHEST_RATIO)
        greatest = np.maximum(greatest, ratio * (ratio > 1) if finding.check.sized else ratio)
    one = _BAND / max(1.05, greatest.max())
    colour = plots.BAD if peak.fails else plots.colour(0)
    outline = np.r_[0, x, x[-1]], foot + one * np.r_[0, greatest, 0]
    axes.fill(*outline, facecolor=f"{colour}30", edgecolor=colour, linewidth=1)
    axes.plot(x[[0, -1]], [foot + one] * 2, color=plots.BAD, linewidth=0.7, linestyle="--")
    base, check = plots.BOTTOM + foot, peak.check
    for tick in (0, 1):
        plots.write(figure, plots.LEFT - 10, base + one * tick - 3, str(tick))
    title = (
        f"{check.limit_state.capitalize()}, {ratio_text(peak.ratio)}: {check.clause} {check.name}"
    )
    plots.write(figure, plots.LEFT, base + _BAND + 5, shortened(title, 115), weight="bold")
