"""Where along an influence line a train of axles does most harm, exactly.

The line is straight between its nodes, so a rigid train is at its worst with an axle on a node.
If one spacing may stretch, it is either at a limit, or the axles before it and those behind it
each stand at a peak of their own effect. Axles that relieve are dropped.
"""

from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate
from math import isfinite

import numpy as np

from checks.arrays import Array
from checks.traffic.surfaces import interpolation

Numbers = tuple[float, ...]


@dataclass(frozen=True)
class Vehicle:
    """Front axle first. It drives both ways."""

    name: str
    axles: Numbers
    spacings: Numbers
    gauge: float
    stretch: tuple[int, float] | None = None  # which spacing may grow, and to what


@dataclass(frozen=True, eq=False)
class Stand:
    """A train's worst position on each line."""

    effect: Array  # (lines,)
    x: Array  # (lines, axles), front axle first

    def or_worse(self, other: "Stand") -> "Stand":
        x = np.where((other.effect > self.effect)[:, None], other.x, self.x)
        return Stand(np.maximum(self.effect, other.effect), x)


class Lines:
    """Influence lines (nx, lines) that are zero at both ends. Positive is adverse."""

    def __init__(self, x: Array, values: Array) -> None:
        self._x, self._values = x, values
        self._columns = np.arange(values.shape[1])
        peaks = values.max(axis=0)
        self._prominence = (values / np.where(peaks > 0, peaks, np.inf)).max(axis=1)
        self._stands: dict[tuple[Numbers, Numbers], Stand] = {}

    def worst(self, vehicle: Vehicle) -> Stand:
        stand = self._rigid(vehicle.axles, vehicle.spacings)
        if vehicle.stretch is None:
            return stand
        gap, longest = vehicle.stretch
        spacings = (*vehicle.spacings[:gap], longest, *vehicle.spacings[gap + 1 :])
        if isfinite(longest):
            stand = stand.or_worse(self._rigid(vehicle.axles, spacings))
        anchors = self._anchors(vehicle.axles, sum(spacings))
        for way in (1, -1):
            stand = stand.or_worse(self._apart(vehicle, gap, longest, way, anchors, stand.effect))
        return stand

    def _anchors(self, axles: Numbers, length: float) -> Array:
        """The nodes within the train's reach of the lines' high ground.

        The heaviest axle alone, on the peak, beats a train that has no axle on ground this high.
        """
        high = np.flatnonzero(self._prominence >= max(axles) / sum(axles))
        if not high.size:
            return self._x[:2]
        start, end = self._x[high[0] - 1] - length, self._x[high[-1] + 1] + length
        return np.asarray(self._x[(self._x >= start) & (self._x <= end)])

    def _sweep(
        self, axles: Numbers, spacings: Numbers, ways: tuple[int, ...], anchors: Array
    ) -> tuple[Array, Array]:
        """Effects (poses, anchors, lines), and each axle's offset from the anchor by pose."""
        offsets, shifts, forces = _poses(axles, spacings, ways)
        reading = interpolation(self._x, np.add.outer(shifts, anchors).ravel())
        ordinates = np.asarray(reading @ self._values)
        np.maximum(ordinates, 0.0, out=ordinates)
        effects = forces @ ordinates.reshape(len(shifts), -1)
        return effects.reshape(len(offsets), len(anchors), -1), offsets

    def _rigid(self, axles: Numbers, spacings: Numbers) -> Stand:
        if (axles, spacings) not in self._stands:
            anchors = self._anchors(axles, sum(spacings))
            effects, offsets = self._sweep(axles, spacings, (1, -1), anchors)
            greatest = effects.max(axis=1)
            pose = greatest.argmax(axis=0)
            anchor = effects[pose, :, self._columns].argmax(axis=1)
            x = anchors[anchor, None] + offsets[pose]
            self._stands[axles, spacings] = Stand(greatest.max(axis=0), x)
        return self._stands[axles, spacings]

    def _journey(
        self, axles: Numbers, spacings: Numbers, way: int, anchors: Array
    ) -> tuple[Array, Array]:
        """Effects (positions, lines) and axles (positions, axles), in order of `way` * x."""
        effects, offsets = self._sweep(axles, spacings, (way,), anchors)
        x = (anchors[:, None] + offsets[:, None]).reshape(-1, len(axles))
        order = np.argsort(way * x[:, 0])
        return effects.reshape(len(x), -1)[order], x[order]

    def _apart(
        self, vehicle: Vehicle, gap: int, longest: float, way: int, anchors: Array, to_beat: Array
    ) -> Stand:
        """With the stretching spacing between its limits, where that can beat `to_beat`."""
        axles, spacings = vehicle.axles, vehicle.spacings
        front, front_x = self._journey(axles[: gap + 1], spacings[:gap], way, anchors)
        rear, rear_x = self._journey(axles[gap + 1 :], spacings[gap + 1 :], way, anchors)
        stand = Stand(np.zeros_like(to_beat), np.zeros((len(to_beat), len(axles))))

        # Two poses can put a train in one place, so a peak need not top its neighbours strictly.
        level = rear * (1 + 1e-12)
        peak = rear > to_beat * (1 + 1e-12) - front.max(axis=0)
        peak[1:] &= level[1:] >= rear[:-1]
        peak[:-1] &= level[:-1] >= rear[1:]
        position, line = np.divmod(np.flatnonzero(peak), len(to_beat))

        tail, head = way * front_x[:, -1], way * rear_x[position, 0]
        first = np.searchsorted(tail, head - longest)
        last = np.searchsorted(tail, head - spacings[gap], side="right") - 1
        position, line, first, last = (a[first <= last] for a in (position, line, first, last))
        if not line.size:
            return stand
        window = np.minimum(first[:, None] + np.arange((last - first).max() + 1), last[:, None])
        partner = window[np.arange(len(line)), front[window, line[:, None]].argmax(axis=1)]
        effect = front[partner, line] + rear[position, line]
        np.maximum.at(stand.effect, line, effect)
        best = effect == stand.effect[line]
        stand.x[line[best]] = np.hstack([front_x[partner[best]], rear_x[position[best]]])
        return stand


@lru_cache(maxsize=64)
def _poses(axles: Numbers, spacings: Numbers, ways: tuple[int, ...]) -> tuple[Array, Array, Array]:
    """A pose puts one axle on the anchor, facing one way.

    Gives the axles' offsets by pose, the distinct offsets, and each pose's force at each of those.
    """
    behind = np.array([0.0, *accumulate(spacings)])
    offsets = np.concatenate([way * (behind - behind[:, None]) for way in ways])
    shifts, index = np.unique(offsets, return_inverse=True)
    forces = np.zeros((len(offsets), len(shifts)))
    np.add.at(forces, (np.arange(len(offsets))[:, None], index.reshape(offsets.shape)), axles)
    return offsets, shifts, forces
