"""Plots along the girder: envelopes of the effects, and ratios."""

from typing import get_args

import numpy as np
from matplotlib.axes import Axes

from checks.check import LimitState
from pipeline.report import plots
from pipeline.report.girder.findings import governing
from pipeline.report.girder.view import View
from pipeline.report.units import ratio_text

HIGHEST_RATIO = 2.0  # that a plot shows, so that one gross failure does not flatten the rest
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
    for axes, (quantity, (_, measure)) in zip(panels, shown.items(), strict=True):
        dead = [effects[f"{quantity}.{case}"] / measure.size for case in _DEAD]
        most = effects[f"{quantity}.ll_max"] / measure.size
        least = effects.get(f"{quantity}.ll_min", 0 * most) / measure.size
        axes.fill_between(x, least, most, color=_LIVE, alpha=0.6, linewidth=0)
        for index, values in enumerate(dead, start=1):
            axes.plot(x, values, color=plots.colour(index))
        axes.plot(x, np.transpose(sum(dead) + np.array([most, least])), color=_TOTAL, linewidth=1)
        _mark_supports(view, axes)
    panels[-1].invert_yaxis()
    keys = [(name, plots.colour(index)) for index, name in enumerate(_DEAD.values(), start=1)]
    return plots.finished(figure, [*keys, ("live load", _LIVE), ("dead and live", _TOTAL)])


def ratios(view: View) -> plots.Plot:
    """The greatest ratio at each point. Details that were sized to pass would hide the rest."""
    findings = [finding for finding in view.findings if finding.fails or not finding.check.sized]
    groups = [[f for f in findings if f.check.limit_state == s] for s in get_args(LimitState)]
    groups = [group for group in groups if group]
    worst = [governing(group) for group in groups]
    titles = [
        f"{f.check.limit_state.capitalize()}: {ratio_text(f.ratio)}, "
        f"{f.check.clause} {f.check.name}"
        for f in worst
    ]
    figure, panels = plots.stacked(titles, 58, view.units.distance.heading("x"))
    x = view.verdict.girder.layout.x / view.units.distance.size
    for axes, group, peak in zip(panels, groups, worst, strict=True):
        greatest = np.zeros_like(x)
        for check in {finding.check for finding in group}:
            greatest = np.maximum(greatest, np.minimum(check.ratio, HIGHEST_RATIO))
        colour = plots.BAD if peak.fails else plots.colour(0)
        axes.fill_between(x, greatest, facecolor=f"{colour}30", edgecolor=colour, linewidth=1)
        axes.plot(x[[0, -1]], [1, 1], color=plots.BAD, linewidth=0.7, linestyle="--")
        axes.set_ylim(0, 1.1 * max(1, greatest.max()))
        axes.set_yticks([0, 0.5, 1] if greatest.max() < 1.5 else [0, 1])
        _mark_supports(view, axes)
    return plots.finished(figure)


def _mark_supports(view: View, axes: Axes) -> None:
    supports = view.verdict.girder.layout.supports / view.units.distance.size
    axes.set_xlim(0, supports[-1])
    for x in supports[1:]:
        axes.axvline(x, color=plots.SOFT, linewidth=0.6, clip_on=False)
