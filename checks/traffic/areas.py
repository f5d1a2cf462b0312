"""A pressure on only those parts of the deck where it does harm."""

from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np

from checks.arrays import Array
from checks.loads import Placement
from checks.traffic.harm import Harm
from checks.traffic.surfaces import Surfaces, interpolation

Stretches = tuple[tuple[float, float], ...]


@dataclass(frozen=True, eq=False)
class AdverseArea:
    """The deck cut into narrow strips, each loaded wherever its middle line is positive."""

    surfaces: Surfaces
    edges: Array  # of the strips
    positive: Array  # (strips, responses): integrals along the middle lines, of each sign
    negative: Array

    @classmethod
    def of(cls, surfaces: Surfaces, edges: Array) -> "AdverseArea":
        """The surfaces' own lines become edges too, so that each strip is flat across."""
        inner = surfaces.y[(surfaces.y > edges.min()) & (surfaces.y < edges.max())]
        edges = np.union1d(edges, inner)
        lines = surfaces.lines(surfaces.across((edges[1:] + edges[:-1]) / 2))
        both = _signed_integrals(surfaces, lines.reshape(len(lines), -1))
        positive, negative = (part.reshape(len(surfaces.at), -1).T for part in both)
        return cls(surfaces, edges, positive, negative)

    def __neg__(self) -> "AdverseArea":
        return replace(
            self, surfaces=-self.surfaces, positive=self.negative, negative=self.positive
        )

    def harm(self, name: str, centres: Array, width: float, pressure: float) -> Harm:
        """Of a band along the whole bridge, at each of `centres`."""
        running = np.zeros((len(self.edges), self.positive.shape[1]))
        np.cumsum(np.diff(self.edges)[:, None] * self.positive, axis=0, out=running[1:])
        sides = interpolation(self.edges, np.append(centres - width / 2, centres + width / 2))
        low, high = np.split(np.asarray(sides @ running), 2)

        def placement(centre: int, response: int) -> Placement:
            start, end = centres[centre] - width / 2, centres[centre] + width / 2
            patches = [(*area, pressure) for area in self._rectangles(response, start, end)]
            return Placement(name, patches=tuple(patches))

        return Harm(pressure * (high - low), placement)

    def _rectangles(
        self, response: int, start: float, end: float
    ) -> list[tuple[float, float, float, float]]:
        """The loaded part of the band from y = `start` to `end`. Like strips are joined."""
        one = self.surfaces.take(np.array([response]))
        lines = one.lines(one.across((self.edges[1:] + self.edges[:-1]) / 2))[:, 0].T
        edges = np.clip(self.edges, start, end)
        strips = np.flatnonzero(np.diff(edges) > 1e-9 * (end - start))
        rectangles = []
        for stretches, run in groupby(strips, lambda strip: _stretches(one.x, lines[strip])):
            like = list(run)
            y0, y1 = float(edges[like[0]]), float(edges[like[-1] + 1])
            rectangles += [(x0, x1, y0, y1) for x0, x1 in stretches]
        return rectangles


def _signed_integrals(surfaces: Surfaces, lines: Array) -> tuple[Array, Array]:
    """The areas above and below zero of each column, exactly. Overwrites `lines`."""
    above = lines > 0
    crossing = np.flatnonzero(above[1:] != above[:-1])
    interval, column = np.divmod(crossing, lines.shape[1])
    a, b = np.abs(lines[interval, column]), np.abs(lines[interval + 1, column])
    # What the trapezoidal rule adds to each side where the line crosses zero.
    excess = np.diff(surfaces.x)[interval] * a * b / (a + b) / 2
    net = surfaces.tributary @ lines
    gross = surfaces.tributary @ np.abs(lines, out=lines)
    gross -= 2 * np.bincount(column, excess, minlength=lines.shape[1])
    return np.maximum(gross + net, 0.0) / 2, np.maximum(gross - net, 0.0) / 2


def _stretches(x: Array, line: Array) -> Stretches:
    """Where a line that is zero at both ends is positive."""
    node = np.flatnonzero((line[1:] > 0) != (line[:-1] > 0))
    ends = x[node] + (x[node + 1] - x[node]) * line[node] / (line[node] - line[node + 1])
    # Rounded, so that strips which differ only by rounding are seen to be alike.
    ends = np.clip(ends, 0.0, x[-1] + x[0]).round(6)
    return tuple((float(a), float(b)) for a, b in ends.reshape(-1, 2) if b > a)
