"""The L load: two pressures, in full on a main lane and halved on the rest of the roadway.

Only the adverse part of the surface is loaded, cell by cell, along the bridge and across it.
"""

from collections.abc import Iterator
from itertools import groupby
from typing import TypeVar

import numpy as np

from checks.arrays import Array, Mask
from checks.loads import Placement
from checks.traffic import Harm, Surfaces
from checks.traffic.surfaces import locate

MAIN_LANE = 5500.0
PATCH_LENGTH = 10_000.0  # of p1
_LANE_POSITIONS = 5  # from one kerb to the other
_PATCH_STEP = 500.0

Patch = tuple[float, float, float, float, float]
T = TypeVar("T")


def patch_starts(x: Array) -> Array:
    """Where p1 is tried: with either end on a node, and at even steps between."""
    starts = np.concatenate([x, x - PATCH_LENGTH, np.arange(0, x[-1], _PATCH_STEP)])
    return np.unique(np.clip(starts, 0, max(x[-1] - PATCH_LENGTH, 0)).round(3))


class LaneLoad:
    """`p1` and `p2` are by cell, between the nodes of the surfaces, and hold any impact."""

    def __init__(self, surfaces: Surfaces, roadway: float, p1: Array, p2: Array, starts: Array):
        self.x, self.p1, self.p2, self.starts = surfaces.x, p1, p2, starts
        kerb, lane = roadway / 2, min(MAIN_LANE, roadway)
        lefts = np.unique(np.linspace(-kerb, kerb - lane, _LANE_POSITIONS))
        inner = surfaces.y[np.abs(surfaces.y) < kerb]
        self.y = np.unique(np.concatenate([inner, lefts, lefts + lane]).round(6))
        middles = (self.y[:-1] + self.y[1:]) / 2
        # (strips, lane positions)
        self.shares = np.where(np.abs(middles[:, None] - lefts - lane / 2) < lane / 2, 1.0, 0.5)
        self.lines = surfaces.lines(surfaces.across(middles))

    def harm(self, sign: int) -> Harm:
        """Of one sign, at each position of the main lane."""
        ends = self.lines[:-1], self.lines[1:]
        adverse = sign * (ends[0] + ends[1]) > 0
        widths = sign * np.diff(self.y)[:, None] * self.shares
        left, right = (
            ((end * adverse).reshape(-1, len(widths)) @ widths).reshape(len(end), -1)
            for end in ends
        )
        spread = (self.p2 * np.diff(self.x) / 2) @ (left + right)
        reach = self._p1_up_to(np.array([self.starts, self.starts + PATCH_LENGTH]), left, right)
        patch = (reach[1] - reach[0]).reshape(len(self.starts), adverse.shape[1], -1)

        def placement(lane: int, response: int) -> Placement:
            start = self.starts[patch[:, response, lane].argmax()]
            loaded, shares = adverse[:, response], self.shares[:, lane]
            patches = self._patches(loaded, shares, self.p1, start, start + PATCH_LENGTH)
            patches += self._patches(loaded, shares, self.p2, 0.0, np.inf)
            return Placement("B live load, L load: p1 and p2", patches=tuple(patches))

        return Harm((patch.max(axis=0) + spread.reshape(patch.shape[1:])).T, placement)

    def _p1_up_to(self, places: Array, left: Array, right: Array) -> Array:
        """The effect of p1 from the start of the bridge to each of `places`."""
        forces = self.p1 * np.diff(self.x)
        whole = forces[:, None] / 2 * (left + right)
        before = np.cumsum(whole, axis=0) - whole
        cell, part = locate(self.x, places)
        of_right = forces[cell] * part**2 / 2
        of_left = forces[cell] * part - of_right
        return np.asarray(
            before[cell] + of_left[..., None] * left[cell] + of_right[..., None] * right[cell]
        )

    def _patches(
        self, loaded: Mask, shares: Array, pressure: Array, start: float, end: float
    ) -> list[Patch]:
        """The loaded cells, joined into rectangles."""
        # The surfaces run past each end of the bridge by the same hair.
        x = np.clip(self.x, start, min(end, self.x[0] + self.x[-1])).round(3)
        real = np.flatnonzero(np.diff(x) > 0)
        pressures = (loaded * pressure[:, None] * shares)[real]
        patches = []
        for row, first, last in _runs([tuple(row) for row in pressures.tolist()]):
            x0, x1 = float(x[real[first]]), float(x[real[last - 1] + 1])
            for value, near, far in _runs(list(row)):
                if value:
                    patches.append((x0, x1, float(self.y[near]), float(self.y[far]), value))
        return patches


def _runs(items: list[T]) -> Iterator[tuple[T, int, int]]:
    """Each run of equal items, with its start and end."""
    start = 0
    for item, run in groupby(items):
        end = start + len(list(run))
        yield item, start, end
        start = end
