"""In-plane linear buckling of a chain of rigidly joined beams, hinged at both ends.

Cubic beam elements with the consistent geometric stiffness (Przemieniecki, Theory of Matrix
Structural Analysis, 1968). Loads keep their direction. The factor is the largest λ at which
K + λ Kg is positive definite. Bisection on a banded Cholesky factorization finds it, and so can't
skip a mode. Each node has the freedoms x, y and rotation.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.linalg import LinAlgError, cho_solve_banded, cholesky_banded

from fem.model import Array, Index

# An element of length l errs by about (l √(N/EI))⁴ / 720, which this holds to 1e-5.
_LONGEST_PHASE = 0.3
_MOST_PARTS = 32
_BAND = 5
_ACROSS = np.array([1, 2, 4, 5])
_BENDING = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]])
_BOWING = np.array([[36, 3, -36, 3], [3, 4, -3, -1], [-36, -3, 36, -3], [3, -1, -3, 4]]) / 30


@dataclass(frozen=True, eq=False)
class Chain:
    points: Array  # (nodes, 2)
    axial_stiffness: Array  # EA of each beam
    bending_stiffness: Array  # EI
    forces: Array  # axial, tension positive

    @property
    def lengths(self) -> Array:
        return np.asarray(np.linalg.norm(np.diff(self.points, axis=0), axis=1))

    @property
    def free(self) -> Index:
        size = 3 * len(self.points)
        return np.delete(np.arange(size), [0, 1, size - 3, size - 2])

    def divided(self, parts: Index) -> "Chain":
        """With each beam cut into so many equal parts."""
        along = np.append(0.0, np.cumsum(np.repeat(1 / parts, parts)))
        nodes = np.arange(len(self.points))
        points = np.column_stack([np.interp(along, nodes, axis) for axis in self.points.T])
        by_beam = (self.axial_stiffness, self.bending_stiffness, self.forces)
        return Chain(points, *(np.repeat(values, parts) for values in by_beam))

    def stiffness(self) -> sparse.csr_array:
        """On the free freedoms, as is the geometric stiffness."""
        lengths = self.lengths
        return self._assembled(
            self.axial_stiffness / lengths, self.bending_stiffness / lengths**3, _BENDING
        )

    def geometric_stiffness(self) -> sparse.csr_array:
        return self._assembled(np.zeros_like(self.forces), self.forces / self.lengths, _BOWING)

    def _assembled(self, along: Array, across: Array, pattern: Array) -> sparse.csr_array:
        lengths, count = self.lengths, len(along)
        local = np.zeros((count, 6, 6))
        local[:, ::3, ::3] = along[:, None, None] * np.array([[1, -1], [-1, 1]])
        local[:, _ACROSS[:, None], _ACROSS] = across[:, None, None] * pattern
        cos, sin = np.diff(self.points, axis=0).T / lengths
        turn = np.zeros((count, 6, 6))
        for first in (0, 3):
            turn[:, first, first] = turn[:, first + 1, first + 1] = cos
            turn[:, first, first + 1], turn[:, first + 1, first] = sin, -sin
            turn[:, first + 2, first + 2] = lengths  # the patterns act on rotation × length
        matrices = turn.swapaxes(1, 2) @ local @ turn
        freedoms = 3 * np.arange(count)[:, None] + np.arange(6)
        at = np.repeat(freedoms, 6, axis=1).ravel(), np.tile(freedoms, 6).ravel()
        return sparse.csr_array((matrices.ravel(), at))[self.free][:, self.free]


@dataclass(frozen=True, eq=False)
class Mode:
    factor: float
    points: Array  # of the divided chain
    shape: Array  # their translations; the largest is 1


def lowest_mode(chain: Chain) -> Mode | None:
    """With the beams divided as finely as the mode needs. None if no beam is compressed."""
    if not (chain.forces < -1e-9 * np.abs(chain.forces).max()).any():
        return None
    # Halved, a beam buckles at 40 EI/l² even with its ends clamped.
    pressure = -chain.forces * chain.lengths**2 / chain.bending_stiffness
    rough = _mode(chain.divided(np.full(len(pressure), 2)), 41 / pressure.max())
    parts = np.ceil(np.sqrt(rough.factor * np.abs(pressure)) / (2 * _LONGEST_PHASE))
    if parts.max() <= 1:
        return rough
    halves = np.clip(parts, 1, _MOST_PARTS // 2).astype(np.intp)
    return _mode(chain.divided(2 * halves), 1.01 * rough.factor)


def _mode(chain: Chain, above: float) -> Mode:
    geometric = chain.geometric_stiffness()
    elastic_band, geometric_band = _banded(chain.stiffness()), _banded(geometric)
    below, root = 0.0, cholesky_banded(elastic_band)
    while above - below > 1e-9 * above:
        middle = (below + above) / 2
        try:
            below, root = middle, cholesky_banded(elastic_band + middle * geometric_band)
        except LinAlgError:
            above = middle
    # So near the factor, inverse iteration needs hardly more than one step.
    vector = np.random.default_rng(0).standard_normal(len(chain.free))
    for _ in range(3):
        vector = cho_solve_banded((root, False), geometric @ vector)
        vector /= np.abs(vector).max()
    moved = np.zeros(3 * len(chain.points))
    moved[chain.free] = vector
    shape = moved.reshape(-1, 3)[:, :2]
    return Mode(float(below), chain.points, shape / np.linalg.norm(shape, axis=1).max())


def _banded(matrix: sparse.csr_array) -> Array:
    """LAPACK's upper form."""
    return np.array([np.pad(matrix.diagonal(k), (k, 0)) for k in range(_BAND, -1, -1)])
