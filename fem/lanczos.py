"""Block Lanczos for K x = λ B x, where K is positive definite and known only through its solves.

The basis is orthonormal under K. Each vector is kept beside the load that causes it, which gives
its products with K for nothing. Every estimate of the lowest positive λ is an upper bound.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from fem.model import Array, Index

MOST_STEPS = 300
# A value of 1/λ this far below the largest in size is rounding.
NOISE = 1e-7
# So many steps with no positive estimate show that no λ of practical size exists.
STEPS_WITHOUT_MODE = 40


class NoConvergenceError(ArithmeticError):
    """The buckling factors did not settle."""


@dataclass(frozen=True, eq=False)
class Estimates:
    factors: Array  # positive, lowest first
    residuals: Array  # a true factor lies within this fraction of each
    weights: Array  # (basis vectors, estimates)
    basis: Array  # (basis vectors, unknowns)

    def vectors(self, chosen: slice | Index) -> Array:
        """(estimates, unknowns)"""
        return self.weights[:, chosen].T @ self.basis


class Lanczos:
    def __init__(self, solve: Callable[[Array], Array], b: sparse.csr_array, loads: Array) -> None:
        """The basis grows from the displacements under `loads`, (unknowns, cases)."""
        self._solve, self._b = solve, b
        self._vectors = np.empty((0, len(loads)))
        self._loads = np.empty((0, len(loads)))
        self._projected = np.empty((0, 0))  # B on the basis
        self._newest = slice(0, 0)
        self._append(loads, np.zeros(loads.shape[1]))

    def settle(self, count: int, tolerance: float) -> Estimates:
        """Grow the basis until the lowest `count` estimates have residuals within `tolerance`."""
        for step in range(MOST_STEPS):
            found = self._step()
            enough = len(found.factors) >= count or step >= STEPS_WITHOUT_MODE
            if self._exhausted or (enough and np.all(found.residuals[:count] <= tolerance)):
                return found
        raise NoConvergenceError(f"the buckling factors did not settle in {MOST_STEPS} steps")

    def _step(self) -> Estimates:
        """Extend the basis by a block. All residuals are 0 once there is nothing left to add."""
        newest, size = self._newest, self._newest.stop
        vectors, loads = self._vectors[:size], self._loads[:size]
        pushed = np.asarray(self._b @ vectors[newest].T)
        known = vectors @ pushed
        self._projected = np.pad(self._projected, (0, size - len(self._projected)))
        self._projected[:, newest] = known
        onward = self._append(pushed - (known.T @ loads).T, (known**2).sum(axis=0))

        factors, weights = _positive_factors(self._projected)
        residuals = np.linalg.norm(onward @ weights[newest], axis=0) * factors
        return Estimates(factors, residuals, weights, vectors)

    @property
    def _exhausted(self) -> bool:
        return self._newest.start == self._newest.stop

    def _append(self, loads: Array, removed: Array) -> Array:
        """Add what is new in `loads`, each of which has had `removed` of its energy taken out.

        Returns their displacements' coordinates on the new vectors.
        """
        moved = self._solve(loads) if loads.size else loads
        products = moved.T @ loads
        axes = _orthonormal(products, products.diagonal() + removed).T
        start = self._newest.stop
        self._newest = slice(start, start + len(axes))
        if self._newest.stop > len(self._vectors):
            self._vectors, self._loads = (
                _enlarged(rows[:start], max(2 * start, 32 * len(axes)))
                for rows in (self._vectors, self._loads)
            )
        self._vectors[self._newest] = axes @ moved.T
        self._loads[self._newest] = axes @ loads.T
        return axes @ products


def ritz_estimates(k: Array, b: Array) -> tuple[Array, Array]:
    """The positive factors and their weights, from K and B on any basis, however redundant."""
    axes = _orthonormal(k, k.diagonal())
    factors, weights = _positive_factors(axes.T @ b @ axes)
    return factors, axes @ weights


def _orthonormal(products: Array, energies: Array) -> Array:
    """Columns that combine vectors into orthonormal ones. What is lost beside the vectors'
    `energies` is left out.
    """
    scale = np.sqrt(np.abs(energies) + np.finfo(float).tiny)[:, None]
    sizes, axes = np.linalg.eigh(products / scale / scale.T)
    kept = sizes > 1e-10
    return np.asarray(axes[:, kept] / np.sqrt(sizes[kept]) / scale)


def _positive_factors(b: Array) -> tuple[Array, Array]:
    """From the upper triangle of B on an orthonormal basis."""
    inverses, weights = np.linalg.eigh(b, "U")
    positive = np.flatnonzero(inverses > NOISE * np.abs(inverses).max(initial=0))[::-1]
    return 1 / inverses[positive], weights[:, positive]


def _enlarged(rows: Array, count: int) -> Array:
    """Rows that are never written take no memory."""
    larger = np.empty((count, rows.shape[1]))
    larger[: len(rows)] = rows
    return larger
