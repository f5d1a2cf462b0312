"""A nearly optimal state that keeps clear of yield wherever it can.

A vertex of a linear program pushes the forces of rigid parts into corners, outside their discs,
and on a large problem no affordable number of cuts removes them all. The central path of
g = (|pair|² − 1)/2 ≤ 0 has no such corners. It is followed here by Mehrotra's predictor and
corrector, with slack s = −g and a price λ for each disc. Nothing found here is taken on trust.
"""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import coo_array, csr_array, diags_array

from checks.arrays import Array
from pipeline.search.limit.balance import saddle
from pipeline.search.limit.problem import Bracket, LimitProblem

_MOST_STEPS = 80
_LEAST_GAP = 1e-15
_SHIFT = 1e-12


@dataclass(frozen=True, eq=False)
class _Point:
    factor: float
    forces: Array
    duals: Array
    slacks: Array
    prices: Array

    def moved(self, step: "_Point", length: float) -> "_Point":
        return _Point(**{k: v + length * getattr(step, k) for k, v in vars(self).items()})

    def times(self, length: float) -> "_Point":
        return _Point(**{k: length * v for k, v in vars(self).items()})

    def room(self, step: "_Point") -> float:
        """How far the step can go before a slack or a price reaches zero."""
        shrinking = -np.r_[step.slacks / self.slacks, step.prices / self.prices]
        return 1 / max(float(shrinking.max()), 1e-9)

    @property
    def gap(self) -> float:
        return float(np.mean(self.slacks * self.prices))


def centred(problem: LimitProblem, tolerance: float) -> Bracket:
    """The best bounds on the path, which ends once their excess is within the tolerance."""
    rows, count = problem.matrix.shape
    ones = np.ones(len(problem.pairs))
    point = _Point(0.0, np.zeros(count), np.zeros(rows), ones / 2, ones)
    best = problem.rough()
    for _ in range(_MOST_STEPS):
        if best.excess <= tolerance or not point.gap > _LEAST_GAP:
            break
        try:
            point = _advanced(problem, point)
        except RuntimeError:  # a singular matrix: rounding has ended the path
            break
        safe = problem.safe(point.factor * problem.first.factor, point.forces)
        best = best.tightened(safe, problem.unsafe(point.duals))
    return best


def _advanced(problem: LimitProblem, at: _Point) -> _Point:
    matrix, load, pairs = problem.matrix, problem.unit_load, problem.pairs
    count = matrix.shape[1]
    places = np.arange(len(pairs)).repeat(2), pairs.ravel()

    def gradients(forces: Array) -> csr_array:
        return coo_array((forces[pairs].ravel(), places), (len(pairs), count)).tocsr()

    normals = gradients(at.forces)
    curvature = diags_array(np.bincount(pairs.ravel(), at.prices.repeat(2)))
    stiffness = curvature + normals.T @ diags_array(at.prices / at.slacks) @ normals
    solve = saddle(csr_array(stiffness), matrix, _SHIFT)
    # The load is a dense column, so it is kept out of the factorization.
    per_factor = solve(np.r_[np.zeros(count), load])

    def newton(gap: float, bend: _Point) -> _Point:
        """The step to a point with this gap, with the second-order terms of the step `bend`."""
        pairing = gap - at.slacks * at.prices - bend.slacks * bend.prices
        outside = at.slacks + ((at.forces**2 + bend.forces**2)[pairs].sum(axis=1) - 1) / 2
        pull = at.prices + (pairing + at.prices * outside) / at.slacks
        unbalanced = matrix.T @ at.duals + normals.T @ pull + gradients(bend.forces).T @ bend.prices
        step = solve(np.r_[-unbalanced, at.factor * load - matrix @ at.forces])
        factor = -(len(pairs) + load @ (at.duals + step[count:])) / (load @ per_factor[count:])
        forces, duals = np.split(step + factor * per_factor, [count])
        slacks = -outside - normals @ forces
        prices = (pairing - at.prices * slacks) / at.slacks
        return _Point(float(factor), forces, duals, slacks, prices)

    trial = newton(0.0, at.times(0.0))
    length = min(1.0, at.room(trial))
    # Aiming at no less than a fiftieth of the gap keeps the steps clear of the curved limits.
    gap = at.gap * max((at.moved(trial, length).gap / at.gap) ** 3, 0.02)
    step = newton(gap, trial.times(length))
    return at.moved(step, min(1.0, 0.95 * at.room(step)))
