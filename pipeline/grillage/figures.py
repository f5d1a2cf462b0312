"""The grillage in plan, with its loads or its hinges, and the shape in which it collapses."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from checks.arrays import Array
from pipeline.grillage.solve import Outcome
from pipeline.report import plots
from pipeline.report.text import one_line, shortened

LEAST_DRAWN = 1e-3  # of the largest hinge's work
_MOST_NAMED = 60
_MOST_HEIGHT, _MARGIN = 420.0, 34.0
_PALE = "#aab3bf"
_SAGGING, _HOGGING, _TWISTING = plots.colour(0), plots.colour(5), plots.colour(2)


def layout_plot(outcome: Outcome) -> plots.Plot:
    grillage, layout = outcome.model.grillage, outcome.study.layout
    figure, axes, (points,), size = _sheet(outcome, grillage.points)
    names = dict.fromkeys(member.section for member in layout.members)
    colours = {name: plots.colour(number) for number, name in enumerate(names)}
    _members(axes, points[grillage.ends], [colours[m.section] for m in layout.members], size / 5)
    _supports(axes, outcome, points, size)
    loads = outcome.model.loads[:, 0]
    for marker, acting in (("v", loads > 0), ("^", loads < 0)):
        areas = size**2 * (0.2 + np.abs(loads[acting]) / np.abs(loads).max())
        x, y = points[acting].T
        axes.scatter(x, y, areas, marker=marker, c=plots.BAD, lw=0, zorder=4)
    _names(axes, outcome, points)
    keys = [(f"Section {shortened(one_line(name), 30)}", c) for name, c in colours.items()]
    return plots.finished(figure, [*keys[: len(plots.COLOURS)], ("Load", plots.BAD)])


def hinge_plot(outcome: Outcome) -> plots.Plot:
    grillage, mechanism = outcome.model.grillage, outcome.mechanism
    figure, axes, (points,), size = _sheet(outcome, grillage.points)
    _members(axes, points[grillage.ends], [_PALE], size / 7)
    _supports(axes, outcome, points, size)
    _names(axes, outcome, points)
    near = points[grillage.ends[mechanism.members, mechanism.ends]]
    along = points[grillage.ends[mechanism.members, 1 - mechanism.ends]] - near
    places = near + along * np.minimum(0.27, 1.8 * size / np.hypot(*along.T))[:, None]
    strengths = outcome.model.strengths[mechanism.members]
    bending, twisting = strengths[:, 0] * mechanism.rotations, strengths[:, 2] * mechanism.twists
    twisted = np.abs(twisting) > np.abs(bending)
    shares = mechanism.works / mechanism.works.max()
    keys = []
    for label, colour, marker, chosen in (
        ("Sagging hinge", _SAGGING, "o", ~twisted & (bending > 0)),
        ("Hogging hinge", _HOGGING, "o", ~twisted & (bending < 0)),
        ("Mostly twisting", _TWISTING, "D", twisted),
    ):
        if (drawn := chosen & (shares >= LEAST_DRAWN)).any():
            areas = size**2 * (0.12 + 2.2 * shares[drawn])
            x, y = places[drawn].T
            axes.scatter(x, y, areas, marker=marker, c=colour, lw=0, zorder=4)
            keys.append((label, colour))
    return plots.finished(figure, keys)


def motion_plot(outcome: Outcome) -> plots.Plot:
    grillage = outcome.model.grillage
    at_rest = grillage.points @ np.array([[1, -0.1], [0.55, 0.42]])
    drop = 0.16 * np.ptp(at_rest, axis=0).max() * outcome.mechanism.motion[:, 0]
    figure, axes, (before, after), size = _sheet(outcome, at_rest, at_rest - np.outer(drop, [0, 1]))
    _members(axes, before[grillage.ends], [plots.RULE], size / 9)
    _members(axes, after[grillage.ends], [plots.colour(0)], size / 6)
    _supports(axes, outcome, before, size)
    _names(axes, outcome, after)
    return plots.finished(figure, [("At rest", plots.RULE), ("Moved", plots.colour(0))])


def _sheet(outcome: Outcome, *views: Array) -> tuple[Figure, Axes, list[Array], float]:
    """Axes in points, the views fitted to them, and a size of marker that suits the members."""
    everything = np.vstack(views)
    low, extent = everything.min(axis=0), np.ptp(everything, axis=0)
    scale = 1 / (extent / [plots.WIDTH - 4 * _MARGIN, _MOST_HEIGHT]).max()
    sheet = np.array([plots.WIDTH, round(scale * extent[1] + 2 * _MARGIN)])
    figure = plots.new_figure(sheet[1])
    axes = figure.add_axes((0, 0, 1, 1))
    axes.set(xlim=(0, sheet[0]), ylim=(0, sheet[1]))
    axes.set_axis_off()
    fitted = [scale * (view - low - extent / 2) + sheet / 2 for view in views]
    typical = scale * np.median(outcome.model.grillage.lengths)
    return figure, axes, fitted, float(np.clip(typical / 3.5, 1.5, 8))


def _members(axes: Axes, segments: Array, colours: list[str], width: float) -> None:
    axes.add_collection(LineCollection(list(segments), colors=colours, linewidths=width))


def _supports(axes: Axes, outcome: Outcome, points: Array, size: float) -> None:
    held = outcome.model.grillage.held
    pinned = held[:, 0] & ~held[:, 1:].any(axis=1)
    for marker, fill, chosen in (
        ("s", plots.INK, held.all(axis=1)),
        ("o", "white", pinned),
        ("s", "white", held.any(axis=1) & ~held.all(axis=1) & ~pinned),
    ):
        x, y = points[chosen].T
        axes.plot(x, y, marker, markersize=size, mfc=fill, mec=plots.INK, mew=size / 8, zorder=3)


def _names(axes: Axes, outcome: Outcome, points: Array) -> None:
    """Only where they would not run into each other."""
    nodes = outcome.study.layout.nodes
    if len(nodes) > _MOST_NAMED:
        return
    taken: list[tuple[float, float, float]] = []
    for node, (x, y) in zip(nodes, points + np.array([6, 7]), strict=True):
        text = shortened(one_line(node.id), 12)
        end = x + 0.65 * plots.FONT * len(text)
        if not any(
            x < right and left < end and abs(y - at) < plots.FONT for left, right, at in taken
        ):
            axes.text(x, y, text, color=plots.SOFT, zorder=5)
            taken.append((x, end, y))
