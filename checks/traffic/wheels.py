"""The harm that a vehicle does at each place across the deck.

The search along the bridge is made on a few paths: those of vehicles pushed against a kerb, which
nearly always govern, and enough between them to leave no gap wider than a vehicle. Every stand
found is then slid across the whole roadway. So the result is exact on those paths, and everywhere
on a surface whose lines along the bridge have one shape; elsewhere it is a real load's effect, and
short of the greatest only by what a small shift along the bridge would add.
"""

from itertools import pairwise
from math import ceil

import numpy as np

from checks.arrays import Array
from checks.loads import Placement
from checks.traffic.harm import Harm
from checks.traffic.lanes import Track
from checks.traffic.surfaces import Surfaces, locate
from checks.traffic.trains import Lines, Vehicle

# The widest gap between paths, in gauges.
_PATH_GAP = 1.01


class Wheels:
    """For vehicles of one gauge, on one track."""

    def __init__(self, surfaces: Surfaces, track: Track, gauge: float) -> None:
        self._surfaces, self._centres, self._gauge = surfaces, track.centres, gauge
        self._on_paths = self._axle(_paths(track.packed, _PATH_GAP * gauge))
        self._on_centres = self._axle(track.centres)
        lines = surfaces.lines(self._on_paths)
        self._lines = Lines(surfaces.x, lines.reshape(len(lines), -1))

    def _axle(self, centres: Array) -> Array:
        wheels = self._surfaces.across(
            np.append(centres - self._gauge / 2, centres + self._gauge / 2)
        )
        return (wheels[: len(centres)] + wheels[len(centres) :]) / 2

    def harm(self, vehicle: Vehicle) -> Harm:
        """At each centre of the track."""
        surfaces = self._surfaces
        responses = np.arange(len(surfaces.at))[:, None, None]
        x = self._lines.worst(vehicle).x.reshape(len(responses), len(self._on_paths), -1)
        node, fraction = locate(surfaces.x, x)
        before, after = surfaces.values[node, responses], surfaces.values[node + 1, responses]
        # (responses, paths, axles, ny): the surface across the deck under each axle.
        under = before + fraction[..., None] * (after - before)
        forces = (np.einsum("rpay,py->rpa", under, self._on_paths) > 0) * np.array(vehicle.axles)
        effects = self._on_centres @ np.einsum("rpay,rpa->pyr", under, forces)

        def placement(centre: int, response: int) -> Placement:
            path = effects[:, centre, response].argmax()
            if effects[path, centre, response] <= 0:
                return Placement(vehicle.name)
            wheels = tuple(
                (float(along), float(self._centres[centre] + side * self._gauge), float(force / 2))
                for along, force in zip(x[response, path], forces[response, path], strict=True)
                for side in (-0.5, 0.5)
                if force
            )
            return Placement(vehicle.name, wheels)

        return Harm(effects.max(axis=0, initial=0.0), placement)


def _paths(packed: Array, gap: float) -> Array:
    between = [a + (b - a) * np.arange(n := ceil((b - a) / gap)) / n for a, b in pairwise(packed)]
    return np.concatenate([*between, packed[-1:]])
