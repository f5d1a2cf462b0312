"""Minimizing where yield falls in steps with thickness. Each step is a smooth problem of its own.

First every plate takes the yield of whatever thickness it comes to. Then plates just above a step
are tried at the step, where they are stronger. Blocks barely interact, so each trial holds one
kind of plate in all of them at once, and the count of searches does not grow with the blocks.
"""

from dataclasses import replace
from itertools import product

import numpy as np

from checks.arrays import Array
from pipeline.girder.search.descent import Optimum, by_penalty
from pipeline.girder.search.sizing import DECIMALS, Sizing
from pipeline.girder.sizes import THICKNESSES, sizes_of
from pipeline.girder.study import Range

ROUNDS = 3
# A flange this much thicker than a step may still reach it, by growing wider. A web cannot.
NEAR_STEP = np.array([1.6, 1.1, 1.6])


def at_own_yields(sizing: Sizing, start: Array) -> Optimum:
    """A minimum at which each plate has its thickness's yield. Its sizing holds it in that step."""
    held = _held(sizing, start)
    for _ in range(ROUNDS):
        assumed = held.yields
        solution = by_penalty(replace(sizing, yields=assumed), start).solution
        held, start = _held(sizing, solution.x), solution.x
        if np.array_equal(held.yields, assumed):
            return Optimum(held, solution)
    return by_penalty(held, start)


def with_thinner_plates(sizing: Sizing, optimum: Optimum) -> Optimum:
    """`optimum`, or a better one with some of its plates held down to the step below."""
    x = optimum.solution.x
    thickness = sizes_of(sizing.design(x))[:, THICKNESSES]
    below = _steps(sizing, x)[..., 0]
    least = sizing.least[:-1].reshape(-1, 5)[:, THICKNESSES]
    near = (least <= below) & (thickness <= NEAR_STEP * below)

    def capped(plates: Array) -> Optimum:
        thinner = sizing
        for block, number in np.argwhere(plates).tolist():
            thinner = thinner.with_plate((block, number), Range(0.0, below[block, number]))
        return at_own_yields(thinner, x)

    tried, gains = [optimum], np.zeros(near.shape)
    for number in np.flatnonzero(near.any(axis=0)):
        tried.append(capped(near * np.eye(3)[number]))
        gains[:, number] = near[:, number] & (tried[-1].by_block < optimum.by_block)
    if gains.any():
        tried.append(capped(gains))
    return min(tried, key=lambda found: found.rank)


def _steps(sizing: Sizing, x: Array) -> Array:
    """(blocks, 3, 2): the thicknesses between which each plate has its present yield."""
    thickness = sizes_of(sizing.design(x))[:, THICKNESSES]
    steps = np.empty((*thickness.shape, 2))
    for plate in product(range(len(thickness)), range(3)):
        edges = [0.0, *(limit for limit, _ in sizing.steel(plate).steps[:-1]), np.inf]
        above = int(np.searchsorted(edges, thickness[plate]))
        steps[plate] = edges[above - 1 : above + 1]
    return steps


def _held(sizing: Sizing, x: Array) -> Sizing:
    steps = _steps(sizing, x)
    for plate in product(range(len(steps)), range(3)):
        low, high = steps[plate]
        if low or np.isfinite(high):
            sizing = sizing.with_plate(plate, Range(low + 10**-DECIMALS, high))
    return sizing
