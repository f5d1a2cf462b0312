"""The worst placing of live load on influence lines that are straight between nodes.

A line's ordinates run along the last axis. `x` holds the nodes' horizontal positions. The uniform
live load covers exactly the positive part of a line, and the point load stands on its top.
"""

from dataclasses import dataclass

import numpy as np

from checks.arrays import Array

_TINY = np.finfo(float).tiny


@dataclass(frozen=True)
class Loads:
    dead: float  # per horizontal length, as is the next
    live_uniform: float
    live_point: float


def tributary(x: Array, start: float = -np.inf, end: float = np.inf) -> Array:
    """The nodal loads of a unit load per length, from `start` to `end`, by the lever rule."""
    panels = np.diff(x)
    return _levered(panels, *(np.clip((at - x[:-1]) / panels, 0, 1) for at in (start, end)))


def positive_area(lines: Array, x: Array) -> Array:
    above, size = np.maximum(lines, 0), np.abs(lines)
    heights = above[..., :-1] + above[..., 1:]
    heights *= heights / (size[..., :-1] + size[..., 1:] + _TINY)
    return np.asarray(heights @ (np.diff(x) / 2))


def peaks(lines: Array, x: Array, loads: Loads) -> Array:
    """The largest value of each line and of its negative, along a new last axis."""
    net, positive = lines @ tributary(x), positive_area(lines, x)
    up = loads.dead * net + loads.live_uniform * positive
    down = -loads.dead * net + loads.live_uniform * (positive - net)
    tops = np.stack([lines.max(axis=-1), -lines.min(axis=-1)], axis=-1)
    return np.asarray(np.stack([up, down], axis=-1) + loads.live_point * np.maximum(tops, 0))


def covered(lines: Array) -> tuple[Array, Array]:
    """Where in each panel the positive part starts and ends, as shares of the panel."""
    left, right = lines[..., :-1], lines[..., 1:]
    crossing = np.abs(left) / (np.abs(left) + np.abs(right) + _TINY)
    return np.where(left > 0, 0.0, crossing), np.where(right > 0, 1.0, crossing)


def worst_loads(lines: Array, x: Array, loads: Loads) -> Array:
    """The nodal loads that give each line its largest value.

    They are also that value's derivatives by the ordinates: where the load ends the line is zero,
    so a shift of that end changes nothing.
    """
    nodal = loads.dead * tributary(x) + loads.live_uniform * _levered(np.diff(x), *covered(lines))
    on_top = np.arange(len(x)) == lines.argmax(axis=-1)[..., None]
    return np.asarray(nodal + loads.live_point * (on_top & (lines > 0)))


def _levered(panels: Array, start: Array, end: Array) -> Array:
    total = panels * (end - start)
    right = total * (start + end) / 2
    nodal = np.zeros((*total.shape[:-1], len(panels) + 1))
    nodal[..., :-1] = total - right
    nodal[..., 1:] += right
    return nodal
