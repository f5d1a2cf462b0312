"""Lanes that slide across a roadway without overlapping, and loads that slide within them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from checks.arrays import Array, Index
from checks.loads import Placement
from checks.traffic.harm import Harm, together

# As fractions of a lane's width.
_TOUCH = 1e-9
_SLIDE = 1 / 12


@dataclass(frozen=True, eq=False)
class Track:
    """The places across the roadway where the middle of a load may stand."""

    centres: Array
    packed: Array  # those taken when lanes and loads are all pushed against either kerb
    starts: Index  # the range of centres that lies in each position of a lane
    stops: Index

    def by_lane(self, harm: Harm) -> Harm:
        """From the harm at each centre to that in each position of a lane."""
        return harm.within(self.starts, self.stops)


@dataclass(frozen=True, eq=False)
class Roadway:
    """Centred on y = 0. Lanes are tried in short steps, and centred on each of `marks`."""

    width: float
    lanes: int
    lane_width: float
    marks: Array

    @cached_property
    def positions(self) -> Array:
        """Of a lane's middle. With each come those of the lanes that would touch it."""
        limit = (self.width - self.lane_width) / 2
        steps = self.lane_width * np.arange(0, 1, _SLIDE)
        seeds = np.concatenate([self.marks, steps - limit, limit - steps])
        shifts = self.lane_width * np.arange(-self.lanes - 1, self.lanes + 2)
        return self._distinct(np.add.outer(seeds, shifts), limit)

    def _distinct(self, places: Array, limit: float) -> Array:
        touch = _TOUCH * self.lane_width
        places = np.sort(places[np.abs(places) <= limit + touch])
        return places[np.diff(places, prepend=-np.inf) > touch]

    def track(self, clear_width: float, load_width: float, marks: Array) -> Track:
        """For a load that needs `clear_width` of its lane, tried at its limits and at `marks`.

        One that needs more than the lane has stays in the middle of it, but on the roadway.
        """
        play = max(self.lane_width - clear_width, 0.0) / 2
        limit = min(self.positions[-1] + play, max(self.width - load_width, 0.0) / 2)
        low, high = (np.clip(self.positions + way * play, -limit, limit) for way in (-1, 1))
        centres = self._distinct(np.concatenate([low, high, marks]), limit)
        packed = self.positions[0] - play + self.lane_width * np.arange(self.lanes)
        packed = self._distinct(np.clip(np.append(packed, -packed), -limit, limit), limit)
        slack = 10 * _TOUCH * self.lane_width
        starts, stops = np.searchsorted(centres, (low - slack, high + slack))
        return Track(centres, packed, starts, stops)

    @cached_property
    def _room(self) -> Index:
        """How many positions lie a whole lane or more before each."""
        return np.searchsorted(self.positions, self.positions - self.lane_width * (1 - 10 * _TOUCH))

    def side_by_side(self, loads: Sequence[Harm]) -> Harm:
        """One lane for each load, in order of y, where together they do most harm."""
        # totals[k][p]: the most from loads 0 to k, with load k at position p.
        totals = [loads[0].values]
        for load in loads[1:]:
            before = np.maximum.accumulate(totals[-1])[self._room - 1]
            before[self._room == 0] = -np.inf
            totals.append(before + load.values)

        def placement(_: int, response: int) -> Placement:
            parts, room = [], len(self.positions)
            for load, total in zip(reversed(loads), reversed(totals), strict=True):
                position = int(total[:room, response].argmax())
                parts.append(load.placement(position, response))
                room = self._room[position]
            whole = together(parts[::-1], "; ")
            lanes = "1 lane" if len(loads) == 1 else f"{len(loads)} lanes"
            return replace(whole, label=f"{whole.label}, {lanes}")

        return Harm(totals[-1].max(axis=0, keepdims=True), placement)
