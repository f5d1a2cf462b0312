"""The paper's walk, and the exact optima on a grid and among all sizes."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil, floor

import numpy as np
from scipy.optimize import minimize_scalar

from checks.arrays import Real
from pipeline.rc_section.beam import SLACK, Beam, Section
from pipeline.search.lattice_walk import Visit, tidy, walk

MOST_HEIGHTS = 2_000_000  # of a grid
_HEIGHTS_AT_ONCE = 5_000
_SAMPLES = 513


@dataclass(frozen=True)
class Found:
    section: Section | None
    converged: bool = True
    path: Sequence[Visit] = ()


def walk_start(beam: Beam, grid: float) -> tuple[float, float]:
    """The narrowest section that resists the moment without compression steel, on the grid."""
    h = beam.strong_height(beam.max_aspect, beam.rules.balanced_moment)
    b = h / beam.max_aspect
    return tidy(grid * ceil(b / grid * (1 - SLACK))), tidy(grid * floor(h / grid * (1 + SLACK)))


def by_walk(beam: Beam, start: tuple[float, float], step: float, most: int) -> Found:
    path = walk(start, step, beam.status, most)
    acceptable = (visit for visit in path if visit.status == "ok")
    best = min(acceptable, key=lambda visit: beam.cost(visit.b, visit.h), default=None)
    return Found(
        beam.section(best.b, best.h) if best else None, path[-1].status == "too-wide", path
    )


def on_grid(beam: Beam, grid: float) -> Found:
    """Strength and cost both rise with b, so at each height only the least b that passes counts."""
    best = None
    lowest = max(beam.heights()[0] * (1 - 10 * SLACK), beam.rules.cover_tension * (1 + SLACK))
    first = floor(lowest / grid) + 1
    for start in range(first, first + MOST_HEIGHTS, _HEIGHTS_AT_ONCE):
        h = grid * (float(start) + np.arange(_HEIGHTS_AT_ONCE))
        least = np.maximum(beam.strong_width(h), h / beam.max_aspect)
        b = grid * np.ceil(least / grid * (1 - SLACK))
        costs = np.where(h / b >= beam.min_aspect * (1 - SLACK), beam.cost(b, h), np.inf)
        at = int(costs.argmin())
        if costs[at] < (best.cost if best else np.inf):
            best = beam.section(tidy(b[at]), tidy(h[at]))
        if best and beam.cost(h[-1] / beam.max_aspect, h[-1]) >= best.cost:
            return Found(best)  # even the narrowest of the taller sections costs more
    return Found(best, converged=False)


def continuous(beam: Beam) -> Found:
    """The optimum is on the curve of strength, between the two limits of aspect.

    The cost along it can dip twice, as the compression steel comes into use, so each dip is tried.
    """

    def cost(h: Real) -> Real:
        return beam.cost(beam.strong_width(h), h)

    heights = np.geomspace(*beam.heights(), _SAMPLES)
    costs = np.r_[np.inf, cost(heights), np.inf]
    candidates = [heights[0], heights[-1]]
    for dip in np.flatnonzero((costs[1:-1] < costs[:-2]) & (costs[1:-1] <= costs[2:])):
        low, high = sorted(heights[np.clip([dip - 1, dip + 1], 0, _SAMPLES - 1)])
        found = minimize_scalar(
            lambda share, low=low, high=high: float(cost(low + share * (high - low))),
            bounds=(0, 1),
            method="bounded",
            options={"xatol": 1e-9},
        )
        candidates.append(low + found.x * (high - low))
    h = min(candidates, key=lambda height: float(cost(height)))
    return Found(beam.section(max(float(beam.strong_width(h)), h / beam.max_aspect), h))
