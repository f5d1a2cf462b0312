"""An influence surface cut into cells along the bridge, none of which holds a jump or a pier."""

import numpy as np

from checks.arrays import Array
from checks.bridge import Bridge
from checks.loads import Influence

_SAME = 1e-3  # positions this close are one


def interpolation(nodes: Array, places: Array) -> Array:
    """(nodes, places): values at the nodes, times this, are those at the places."""
    return np.array([np.interp(places, nodes, unit) for unit in np.eye(len(nodes))])


def distinct(places: Array) -> Array:
    ordered = np.sort(places)
    return ordered[np.diff(ordered, prepend=-np.inf) > _SAME]


class Cells:
    """`ends` is (2, cells, responses, ny): the surface at the left and right end of each cell."""

    def __init__(self, bridge: Bridge, influence: Influence) -> None:
        supports = np.cumsum((0.0, *bridge.spans))
        self.y = influence.y
        self.x = distinct(np.concatenate([influence.x, influence.at, supports]))
        self.lengths = np.diff(self.x)
        middles = self.x[:-1] + self.lengths / 2
        self.span = np.searchsorted(supports[1:-1], middles)
        self.span_length = np.array(bridge.spans)[self.span]

        values = influence.values.transpose(1, 0, 2)
        if len(self.x) != len(influence.x):
            values = np.tensordot(interpolation(influence.x, self.x), values, (0, 0))
        self.ends = np.stack([values[:-1], values[1:]])
        if influence.step is not None:
            self.ends -= (middles[:, None] < influence.at)[..., None] * influence.step

    def along(self, y: Array) -> Array:
        """`ends` on the lines at `y`."""
        lines = self.ends.reshape(-1, len(self.y)) @ interpolation(self.y, y)
        return lines.reshape(*self.ends.shape[:-1], len(y))

    def just_inside(self, end: int, cell: int) -> float:
        """An end of a cell, moved in so that a wheel there is on the cell's side of a jump."""
        return float(self.x[cell + end] + (1 - 2 * end) * _SAME / 2)
