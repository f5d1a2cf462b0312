"""The effect of a load wherever it may stand, with the means to say later where that was."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial, reduce

import numpy as np

from checks.arrays import Array, Index, Real
from checks.loads import Envelope, Influence, Placement
from checks.traffic.surfaces import Surfaces, resample

# Responses are taken a few at a time, which bounds the memory and keeps the work in the cache.
_CHUNK_NODES = 12_500
_LEAST_CHUNK = 8


@dataclass(frozen=True, eq=False)
class Harm:
    """The greatest effect of a load at each of some places across the deck."""

    values: Array  # (places, responses)
    placement: Callable[[int, int], Placement]  # of a place and a response

    def __add__(self, other: "Harm") -> "Harm":
        def placement(place: int, response: int) -> Placement:
            parts = [harm.placement(place, response) for harm in (self, other)]
            return together(parts, " and ")

        return Harm(self.values + other.values, placement)

    def times(self, factor: Real) -> "Harm":
        """With the load multiplied by one factor, or by one for each response."""

        def placement(place: int, response: int) -> Placement:
            scale = float(np.broadcast_to(factor, self.values.shape[1:])[response])
            load = self.placement(place, response)
            wheels = tuple((x, y, scale * force) for x, y, force in load.wheels)
            patches = tuple((*patch[:4], scale * patch[4]) for patch in load.patches)
            return Placement(load.label, wheels, patches)

        return Harm(self.values * factor, placement)

    def within(self, starts: Index, stops: Index) -> "Harm":
        """At the worst place of each range of places. The ranges are the new places."""

        def placement(window: int, response: int) -> Placement:
            best = self.values[starts[window] : stops[window], response].argmax()
            return self.placement(int(starts[window] + best), response)

        # Maxima over runs of 1, 2, 4... places; two such runs cover any range.
        values, runs, length = np.empty((len(starts), self.values.shape[1])), self.values, 1
        while (wanted := np.flatnonzero(stops - starts >= length)).size:
            values[wanted] = np.maximum(runs[starts[wanted]], runs[stops[wanted] - length])
            runs, length = np.maximum(runs[:-length], runs[length:]), 2 * length
        return Harm(values, placement)

    def anywhere(self) -> "Harm":
        """At the worst of all places, which leaves one."""

        def placement(_: int, response: int) -> Placement:
            return self.placement(int(self.values[:, response].argmax()), response)

        return Harm(self.values.max(axis=0, keepdims=True), placement)

    def among(self, responses: Index, count: int) -> "Harm":
        """Found for only these of `count` responses. The others get no load."""

        def placement(place: int, response: int) -> Placement:
            found = np.flatnonzero(responses == response)
            return self.placement(place, int(found[0])) if found.size else Placement("")

        values = np.zeros((len(self.values), count))
        values[:, responses] = self.values
        return Harm(values, placement)


def worst_of(options: Sequence[Harm]) -> Harm:
    def placement(place: int, response: int) -> Placement:
        worst = max(options, key=lambda harm: harm.values[place, response])
        return worst.placement(place, response)

    return Harm(reduce(np.maximum, (harm.values for harm in options)), placement)


def together(parts: Sequence[Placement], joiner: str) -> Placement:
    labels = dict.fromkeys(part.label for part in parts if part.wheels or part.patches)
    wheels = tuple(wheel for part in parts for wheel in part.wheels)
    patches = tuple(patch for part in parts for patch in part.patches)
    return Placement(joiner.join(labels), wheels, patches)


def envelopes(
    influence: Influence, cases: Callable[[Surfaces], Mapping[str, Harm]]
) -> dict[str, Envelope]:
    """Envelopes by case, from a function that gives each case's harm at its one worst place.

    The function finds a case whose name ends in "_min" on the negated surfaces.
    """

    def placement(name: str, response: int) -> Placement:
        response = range(len(influence.at))[response]
        load = cases(resample(influence, slice(response, response + 1)))[name].placement(0, 0)
        return load if load.wheels or load.patches else Placement("no traffic")

    size = max(_CHUNK_NODES // len(influence.x), _LEAST_CHUNK)
    found: dict[str, list[Array]] = {}
    for start in range(0, len(influence.at), size):
        for name, harm in cases(resample(influence, slice(start, start + size))).items():
            sign = -1 if name.endswith("_min") else 1
            found.setdefault(name, []).append(sign * harm.values[0] + 0.0)  # + 0.0 clears -0.0
    return {
        name: Envelope(np.concatenate(parts), partial(placement, name))
        for name, parts in found.items()
    }
