"""Least-norm solutions of sparse equations, which may be redundant or have no solution."""

from collections.abc import Callable

import numpy as np
from scipy.sparse import block_array, csr_array, eye_array
from scipy.sparse.linalg import splu

from checks.arrays import Array

# Singular values below this count as zero. The normal equations could not resolve so small a one.
_SHIFT = 1e-10
_REFINEMENTS = 4


def saddle(stiffness: csr_array, matrix: csr_array, shift: float) -> Callable[[Array], Array]:
    """Solves [[stiffness, matrixᵀ], [matrix, −shift]]. The shift allows redundant equations."""
    corner = csr_array(-shift * eye_array(matrix.shape[0]))
    blocks: list[list[csr_array]] = [[stiffness, csr_array(matrix.T)], [matrix, corner]]
    return splu(block_array(blocks, format="csc")).solve


class Balance:
    """Solves matrix·forces = load. The matrix's largest entries should be near 1."""

    def __init__(self, matrix: csr_array) -> None:
        self._matrix = matrix
        self._solve_both = saddle(csr_array(_SHIFT * eye_array(matrix.shape[1])), matrix, _SHIFT)

    def forces(self, load: Array) -> Array:
        """The smallest forces that balance as much of the load as can be balanced."""
        forces = np.zeros(self._matrix.shape[1])
        for _ in range(_REFINEMENTS):
            forces += self._solve(load - self._matrix @ forces)[: len(forces)]
        return forces

    def unresisted(self, load: Array) -> Array:
        """The part of the load that no forces balance. As a motion, it deforms nothing."""
        for _ in range(_REFINEMENTS):
            load = -_SHIFT * self._solve(load)[self._matrix.shape[1] :]
        return load

    def _solve(self, load: Array) -> Array:
        return self._solve_both(np.r_[np.zeros(self._matrix.shape[1]), load])
