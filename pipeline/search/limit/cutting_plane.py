"""Kelley's cutting planes, as Kurata and Sonoda apply them to a grillage.

The first linear program holds each pair within a square, and each later one adds a cut at every
pair that lay outside its disc. A small problem needs no more. Once those rounds have used up
their allowance, the cuts are replaced by tangents around a centred state, for one last program.
"""

import numpy as np

from checks.arrays import Array
from pipeline.search.limit.centre import centred
from pipeline.search.limit.problem import Bracket, LimitProblem, Round
from pipeline.search.limit.program import Planes, best_vertex, directions

_PLAIN_ROUNDS = 25
_PLAIN_DISCS = 3000  # summed over those rounds
_MOST_DISCS = 5000  # past this the last program takes minutes, only to tidy the motion
_NEAR_YIELD = 0.9


def cutting_planes(problem: LimitProblem, tolerance: float) -> tuple[Bracket, list[Round]]:
    """The best bounds found. They have converged if their excess is within the tolerance."""
    best, rounds = problem.rough(), []
    planes = _cuts(np.zeros((0, 2)))
    for _ in range(min(_PLAIN_ROUNDS, _PLAIN_DISCS // len(problem.pairs))):
        if not (vertex := best_vertex(problem, planes)):
            break
        safe = problem.safe(vertex.factor, vertex.forces)
        best = best.tightened(safe, problem.unsafe(vertex.motion))
        rounds.append(Round(len(planes), best.lower.factor, best.upper.factor, False))
        if best.excess <= tolerance:
            return best, rounds
        planes = planes.joined(_cuts(vertex.forces[problem.pairs]))

    centre = centred(problem, min(tolerance, 1e-6) / 1000)
    needed = centre.excess > tolerance
    if not needed and len(problem.pairs) > _MOST_DISCS:
        return centre, rounds
    planes = _tangents(centre.lower.forces[problem.pairs], tolerance)
    vertex = best_vertex(problem, planes, needed)
    # A vertex's motion is preferred even to a better one: its rigid parts are exactly rigid.
    best = best.tightened(centre.lower, problem.unsafe(vertex.motion) if vertex else centre.upper)
    if best.excess > tolerance:
        best = best.tightened(centre.lower, centre.upper)
    return best, [*rounds, Round(len(planes), best.lower.factor, best.upper.factor, True)]


def _cuts(pairs: Array) -> Planes:
    """m̄ m + t̄ t ≤ 1 + G/2 wherever G = m̄² + t̄² − 1 is above zero."""
    outside = np.flatnonzero(np.hypot(*pairs.T) > 1)
    radii = np.hypot(*pairs[outside].T)
    return Planes(outside, directions(pairs[outside]), (radii + 1 / radii) / 2)


def _tangents(pairs: Array, tolerance: float) -> Planes:
    """Two at each pair near yield, whose corner uses a quarter of the tolerance."""
    near = np.flatnonzero(np.hypot(*pairs.T) > _NEAR_YIELD)
    spread = np.sqrt(np.clip(tolerance, 1e-8, 1e-4)) / 2
    angles = directions(pairs[near])[:, None] + [-spread, spread]
    return Planes(near.repeat(2), angles.ravel(), np.ones(angles.size))
