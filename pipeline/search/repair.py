"""Stiffens a design until its displacements are within their limits: stage 3 of Sugimoto (1972)."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from checks.arrays import Array
from pipeline.search.fully_stressed import (
    ROUGH_TOLERANCE,
    RUNAWAY,
    Budget,
    Response,
    Sized,
    Structure,
    resize,
)

_MET = 1 + 1e-6
_AIM = 1 - 5e-5  # of a hurried repair, which leaves room for the last resizing
_MOST_SHARE, _MOST_GROWTH = 0.1, 1.5  # in a hurried repair: of the displacement, and of an area


@dataclass(frozen=True, eq=False)
class Repaired:
    sized: Sized  # where a limit can't be reached, the design that was given
    repairs: int
    hurried: bool  # some repairs took many groups at once
    stop: Literal["met", "unreachable", "out of work"]
    nearest: float  # the least that the worst displacement came to, over its limit


def repair(
    structure: Structure, start: Sized, most_step: float | None, tolerance: float, passes: float
) -> Repaired:
    """Enlarge the group that lessens the worst displacement most cheaply, and resize the rest.

    After `passes` analyses, each repair takes many groups at once, and is resized roughly.
    """
    exact, rough, closing = Budget(passes), Budget(2 * passes), Budget(passes)
    sized, repairs, hurried, nearest = start, 0, False, np.inf
    while True:
        response = structure.respond(sized.areas)
        nearest = min(nearest, response.excess)
        if response.excess <= _MET:
            if sized.settled(tolerance) or closing.spent:
                return Repaired(sized, repairs, hurried, "met", nearest)
            sized = resize(structure, sized.areas, tolerance, closing, sized)
            continue
        if rough.spent:
            # Enlarging every area alike lessens every displacement, but for that from weight.
            sized = replace(sized, areas=sized.areas * response.excess)
            return Repaired(sized, repairs, hurried, "out of work", nearest)
        gains = np.maximum(-response.excess_slopes(), 0)
        if not gains.any() or sized.runaway or sized.cost > RUNAWAY * start.cost:
            return Repaired(start, repairs, hurried, "unreachable", nearest)
        hurried = exact.spent
        areas = _spread(response, gains) if hurried else _single(response, gains, most_step)
        raised = replace(sized, floors=np.where(areas > sized.areas, areas, sized.floors))
        if hurried:
            sized = resize(structure, areas, max(tolerance, ROUGH_TOLERANCE), Budget(0), raised)
            rough.left -= sized.passes + 2
        else:
            sized = resize(structure, areas, tolerance, exact, raised)
            exact.left -= 1
        repairs += 1


def _single(response: Response, gains: Array, most_step: float | None) -> Array:
    worth = gains / response.rates
    group = np.argmax(worth >= worth.max() * (1 - 1e-10))  # the first of equals, despite rounding
    areas = response.areas.copy()
    areas[group] += min((response.excess - 1) / gains[group], most_step or np.inf)
    return areas


def _spread(response: Response, gains: Array) -> Array:
    """What many small repairs tend to: the groups that grow end with one gain for their cost.

    Each group's part of the displacement is taken to vary inversely with its area.
    """
    parts, merit = gains * response.areas, np.sqrt(gains / response.rates)
    wanted = min(response.excess - _AIM, _MOST_SHARE * parts.sum())
    merit /= merit.max()
    low, high = 1.0, 1e6
    for _ in range(50):
        level = np.sqrt(low * high)
        growth = np.clip(level * merit, 1, _MOST_GROWTH)
        low, high = (level, high) if parts @ (1 - 1 / growth) < wanted else (low, level)
    return np.asarray(response.areas * growth)
