"""The largest factor with a regular polygon inscribed in each disc.

It is one linear program. Where that would be large, each disc keeps only the corners on the axes
and those near a centred state, which loses no safety. The work equation on the whole polygon then
shows whether the factor is the polygon's own; if not, the corners that the motion wants join.
"""

from dataclasses import replace

import numpy as np

from checks.arrays import Array, Index
from checks.bending_torsion import YieldRule
from pipeline.search.limit.centre import centred
from pipeline.search.limit.problem import Bracket, LimitProblem, Round
from pipeline.search.limit.program import Planes, best_vertex, directions

TOLERANCE = 1e-7  # on the excess between the polygon's own two bounds
_WHOLE = 30_000  # sides, over all the discs, that are written out in full
_NEIGHBOURS = np.arange(-2, 3)
_MOST_ROUNDS = 10


def inscribed_polygon(problem: LimitProblem) -> tuple[Bracket, list[Round]]:
    """The problem's rule is the polygon, and both bounds are of the polygon's factor."""
    sides, count = problem.rule.sides, len(problem.pairs)
    assert sides
    discs = np.arange(count)
    whole = sides <= 8 or sides * count <= _WHOLE
    best, rounds = problem.rough(), list[Round]()
    # Corner q of disc d is numbered d × sides + q.
    corners = np.arange(0, count * sides, 1 if whole else sides // 4)
    if not whole:
        pairs = _on_circle(problem).lower.forces[problem.pairs]
        corners = np.union1d(corners, _near(discs, pairs, sides))
    while len(rounds) < _MOST_ROUNDS and (vertex := best_vertex(problem, _sides(corners, sides))):
        unsafe = problem.unsafe(vertex.motion)
        best = best.tightened(problem.safe(vertex.factor, vertex.forces), unsafe)
        rounds.append(Round(len(corners), best.lower.factor, best.upper.factor, not whole))
        hinges = discs[np.hypot(*unsafe.flows.T) > 1e-12 * unsafe.factor]
        wanted = np.setdiff1d(_near(hinges, unsafe.flows[hinges], sides), corners)
        if best.excess <= TOLERANCE or not wanted.size:
            break
        corners = np.union1d(corners, wanted)
    if best.excess > TOLERANCE:  # HiGHS fell short, and the circle's solution may be nearer
        circle = _on_circle(problem)
        safe = problem.safe(circle.lower.factor, circle.lower.forces)
        best = best.tightened(safe, problem.unsafe(circle.upper.motion))
    return best, rounds


def _on_circle(problem: LimitProblem) -> Bracket:
    return centred(replace(problem, rule=YieldRule()), TOLERANCE)


def _near(discs: Index, pairs: Array, sides: int) -> Index:
    nearest = np.round(directions(pairs) * sides / (2 * np.pi)).astype(np.intp)
    return (discs[:, None] * sides + (nearest[:, None] + _NEIGHBOURS) % sides).ravel()


def _sides(corners: Index, sides: int) -> Planes:
    """The chord from each corner to the next. They are sorted, and each disc has its corner 0."""
    discs, first = np.divmod(corners, sides)
    half = np.pi / sides * ((np.roll(first, -1) - first) % sides)
    return Planes(discs, 2 * np.pi / sides * first + half, np.cos(half))
