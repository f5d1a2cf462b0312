"""What a layout means at each check point: its bay, its web panel and its supports.

Values run over `Layout.x` on their last axis, and so do the results unless they say otherwise.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from checks.arrays import Array, Index, Mask
from checks.layout import Layout

# Far less than any panel, and far more than the rounding of a position.
_NUDGE = 0.1


@dataclass(frozen=True, eq=False)
class Groups:
    """Runs of consecutive check points, such as the bays."""

    of_point: Index

    @cached_property
    def first(self) -> Index:
        return np.flatnonzero(np.diff(self.of_point, prepend=-1))

    @cached_property
    def last(self) -> Index:
        return np.asarray(np.append(self.first[1:], len(self.of_point)) - 1)

    def greatest(self, values: Array) -> Array:
        """By group."""
        return np.maximum.reduceat(values, self.first, axis=-1)

    def least(self, values: Array) -> Array:
        """By group."""
        return np.minimum.reduceat(values, self.first, axis=-1)

    def total(self, values: Array) -> Array:
        """By group."""
        return np.add.reduceat(values, self.first, axis=-1)

    def spread(self, by_group: Array) -> Array:
        """Each group's value at each of its points."""
        return by_group.take(self.of_point, axis=-1)

    def members(self, point: int) -> slice:
        group = self.of_point[point]
        return slice(self.first[group], self.last[group] + 1)


class Stations:
    """Get one from `stations`, which remembers the layouts last asked for."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.bays = Groups(layout.bay)
        self.spans = Groups(layout.span)
        self.pieces = Groups(layout.piece)

    @cached_property
    def segments(self) -> Groups:
        """The runs that lie in one bay and one piece."""
        changes = np.diff(self.layout.bay + self.layout.piece, prepend=0) > 0
        return Groups(np.cumsum(changes))

    @cached_property
    def bays_of_segments(self) -> Groups:
        """The bays again, for values that run over the segments."""
        return Groups(self.layout.bay[self.segments.first])

    @cached_property
    def bay_length(self) -> Array:
        return self.bays.spread(np.diff(self.layout.braces))

    @cached_property
    def span_length(self) -> Array:
        return self.spans.spread(np.diff(self.layout.supports))

    @cached_property
    def spliced_bay(self) -> Mask:
        """By bay: whether the section may change inside it."""
        return np.asarray(self.layout.piece[self.bays.first] != self.layout.piece[self.bays.last])

    @cached_property
    def quarter_points(self) -> Index:
        """(3, bays): the points at a quarter, a half and three quarters of each bay."""
        braces = self.layout.braces
        places = braces[:-1] + np.array([[0.25], [0.5], [0.75]]) * np.diff(braces)
        return np.asarray(np.abs(places[..., None] - self.layout.x).argmin(axis=-1))

    @cached_property
    def tributary_length(self) -> Array:
        """The weights of the trapezoidal rule."""
        x = self.layout.x
        return (np.diff(x, prepend=x[0]) + np.diff(x, append=x[-1])) / 2

    @cached_property
    def panel(self) -> Index:
        """The web panel of each point. At a stiffener, the one nearer the span's nearer end."""
        layout = self.layout
        middle = self.spans.spread(layout.supports[:-1] + layout.supports[1:]) / 2
        towards = np.where(layout.side != 0, layout.side, np.where(layout.x > middle, 1, -1))
        return np.searchsorted(layout.stiffeners, layout.x + _NUDGE * towards) - 1

    @cached_property
    def panel_length(self) -> Array:
        return np.diff(self.layout.stiffeners)[self.panel]

    @cached_property
    def end_panel(self) -> Mask:
        """In the first or last panel of the girder. A panel beside a pier is not an end panel."""
        return np.isin(self.panel, (0, len(self.layout.stiffeners) - 2))

    @cached_property
    def spliced_panel_ends(self) -> Index:
        """(2, points): at a splice inside a web panel, the points that enclose that panel.

        Every other point has itself twice.
        """
        layout = self.layout
        start, end = layout.stiffeners[self.panel], layout.stiffeners[self.panel + 1]
        inside = self.at_splice & (layout.x > start + _NUDGE) & (layout.x < end - _NUDGE)
        before = np.searchsorted(layout.x, start + _NUDGE) - 1
        after = np.searchsorted(layout.x, end - _NUDGE)
        return np.where(inside, [before, after], np.arange(len(layout.x)))

    @cached_property
    def support(self) -> Index:
        """The nearest support."""
        return np.asarray(np.abs(self.layout.x[:, None] - self.layout.supports).argmin(axis=1))

    @cached_property
    def at_support(self) -> Mask:
        return np.asarray(np.abs(self.layout.x - self.layout.supports[self.support]) < _NUDGE)

    @cached_property
    def support_points(self) -> Index:
        """(2, supports): the points left and right of each. An end has the same point twice."""
        first, last = self.spans.first, self.spans.last
        return np.array([np.append(first[0], last), np.append(first, last[-1])])

    @cached_property
    def at_splice(self) -> Mask:
        inner = self.layout.splices[1:-1]
        return np.asarray((np.abs(self.layout.x[:, None] - inner) < _NUDGE).any(axis=1))


@lru_cache(maxsize=32)
def stations(layout: Layout) -> Stations:
    return Stations(layout)
