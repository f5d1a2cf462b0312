"""The L load: two pressures, in full on a main lane and halved on the rest of the roadway.

Only the adverse part of the surface is loaded, cell by cell, along the bridge and across it.
"""

from collections.abc import Iterator
from itertools import groupby
from typing import TypeVar

import numpy as np

from checks.arrays import Array, Mask
from checks.jshb.surface import Cells, distinct
from checks.loads import Envelope, Placement

MAIN_LANE = 5500.0
PATCH_LENGTH = 10_000.0  # of p1
_LANE_POSITIONS = 5  # from one kerb to the other
_PATCH_STEP = 500.0

Patch = tuple[float, float, float, float, float]
T = TypeVar("T")


class LaneLoad:
    """`p1` and `p2` are by cell, with any impact."""

    def __init__(self, cells: Cells, roadway: float, p1: Array, p2: Array) -> None:
        self.cells, self.p1, self.p2 = cells, p1, p2
        kerb, lane = roadway / 2, min(MAIN_LANE, roadway)
        lefts = distinct(np.linspace(-kerb, kerb - lane, _LANE_POSITIONS))
        self.y = distinct(np.concatenate([cells.y[np.abs(cells.y) < kerb], lefts, lefts + lane]))
        middles = (self.y[:-1] + self.y[1:]) / 2
        # (strips, lane positions)
        self.shares = np.where(np.abs(middles[:, None] - lefts - lane / 2) < lane / 2, 1.0, 0.5)
        self.ends = cells.along(middles)

        x = cells.x
        starts = np.concatenate([x, x - PATCH_LENGTH, np.arange(0, x[-1], _PATCH_STEP)])
        self.starts = distinct(np.clip(starts, 0, max(x[-1] - PATCH_LENGTH, 0)))

    def envelope(self, sign: int) -> Envelope:
        adverse = sign * (self.ends[0] + self.ends[1]) > 0
        widths = sign * np.diff(self.y)[:, None] * self.shares
        lines = (self.ends * adverse).reshape(-1, len(widths)) @ widths
        left, right = lines.reshape(2, len(self.p1), -1)

        spread = (self.p2 * self.cells.lengths / 2) @ (left + right)
        reach = self._p1_up_to(np.array([self.starts, self.starts + PATCH_LENGTH]), left, right)
        patch = reach[1] - reach[0]
        totals = (spread + patch.max(axis=0)).reshape(adverse.shape[1], -1)
        best = totals.argmax(axis=1)
        starts = self.starts[patch.argmax(axis=0)].reshape(totals.shape)

        def placement(response: int) -> Placement:
            lane = best[response]
            start = starts[response, lane]
            loaded, shares = adverse[:, response], self.shares[:, lane]
            patches = self._patches(loaded, shares, self.p1, start, start + PATCH_LENGTH)
            patches += self._patches(loaded, shares, self.p2, 0.0, np.inf)
            return Placement("B live load, L load: p1 and p2", patches=tuple(patches))

        return Envelope(sign * totals.max(axis=1), placement)

    def _p1_up_to(self, places: Array, left: Array, right: Array) -> Array:
        """The effect of p1 from the start of the bridge to each of `places`."""
        x, forces = self.cells.x, self.p1 * self.cells.lengths
        whole = forces[:, None] / 2 * (left + right)
        before = np.cumsum(whole, axis=0) - whole
        cell = np.clip(np.searchsorted(x, places) - 1, 0, len(forces) - 1)
        part = np.minimum((places - x[cell]) / self.cells.lengths[cell], 1)
        of_right = forces[cell] * part**2 / 2
        of_left = forces[cell] * part - of_right
        return np.asarray(
            before[cell] + of_left[..., None] * left[cell] + of_right[..., None] * right[cell]
        )

    def _patches(
        self, loaded: Mask, shares: Array, pressure: Array, start: float, end: float
    ) -> list[Patch]:
        """The loaded cells, joined into rectangles."""
        x = np.clip(self.cells.x, start, end)
        pressures = loaded * pressure[:, None] * shares * (np.diff(x) > 0)[:, None]
        patches = []
        for row, first, last in _runs([tuple(row) for row in pressures.tolist()]):
            for value, near, far in _runs(list(row)):
                if value:
                    edges = x[first], x[last], self.y[near], self.y[far]
                    x0, x1, y0, y1 = map(float, edges)
                    patches.append((x0, x1, y0, y1, value))
        return patches


def _runs(items: list[T]) -> Iterator[tuple[T, int, int]]:
    """Each run of equal items, with its start and end."""
    start = 0
    for item, run in groupby(items):
        end = start + len(list(run))
        yield item, start, end
        start = end
