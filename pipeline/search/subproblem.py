"""The quadratic subproblem that gives both optimizers their direction.

    minimize    gradient·d + ½ d·metric·d + ½ weight Σ violation²
    subject to  each plane of a constraint ≤ that constraint's violation,  lower ≤ d ≤ upper

It becomes a least-distance problem, which non-negative least squares solves exactly even with
repeated or dependent planes (Lawson and Hanson, Solving Least Squares Problems, chapter 23).
"""

from dataclasses import dataclass

import numpy as np

from checks.arrays import Array, Index, Mask


@dataclass(frozen=True, eq=False)
class Planes:
    """Linearized constraints. One with a kink nearby has a plane for each side."""

    owners: Index  # the constraint of each plane
    values: Array
    normals: Array

    def highest(self, move: Array, count: int) -> Array:
        """What the planes predict for each of `count` constraints; -inf for one without any."""
        predicted = np.full(count, -np.inf)
        np.maximum.at(predicted, self.owners, self.values + self.normals @ move)
        return predicted


@dataclass(frozen=True, eq=False)
class Subproblem:
    gradient: Array
    inverse_root: Array  # R, with R·metric·Rᵀ the identity
    planes: Planes
    lower: Array
    upper: Array
    weight: float

    def solve(self, likely: Mask) -> tuple[Array, Array]:
        """The move and the planes' multipliers. Planes beyond the `likely` join when crossed."""
        planes, working = self.planes, likely.copy()
        count = planes.owners.max(initial=-1) + 1
        while True:
            multipliers = np.zeros(len(working))
            move, multipliers[working] = self._solve_with(np.flatnonzero(working))
            violations = np.bincount(planes.owners, multipliers, count) / self.weight
            excess = planes.values + planes.normals @ move - violations[planes.owners]
            crossed = np.flatnonzero(~working & (excess > 1e-10))
            if not crossed.size:
                return move, multipliers
            working[crossed[np.argsort(-excess[crossed])[: 2 * len(move) + 20]]] = True

    def _solve_with(self, rows: Index) -> tuple[Array, Array]:
        root, size = self.inverse_root, len(self.gradient)
        owners, slots = np.unique(self.planes.owners[rows], return_inverse=True)
        values = self.planes.values[rows]
        # The unknowns are y, where d = Rᵀ(y - centre), and each violation times √weight.
        centre = root @ self.gradient
        sides = np.zeros((size + len(owners), len(rows) + 2 * size))
        sides[:size] = np.hstack([root @ self.planes.normals[rows].T, root, -root])
        sides[size + slots, np.arange(len(rows))] = -(self.weight**-0.5)
        limits = np.concatenate([-values, self.upper, -self.lower]) + centre @ sides[:size]
        at_rest = np.sqrt(centre @ centre + self.weight * np.sum(np.maximum(values, 0) ** 2))
        nearest, multipliers = _least_distance(sides, limits, float(at_rest) or 1.0)
        move = np.clip(root.T @ (nearest[:size] - centre), self.lower, self.upper)
        at_upper, at_lower = np.split(multipliers[len(rows) :] > 0, 2)
        move = np.where(at_upper, self.upper, np.where(at_lower, self.lower, move))
        return move, multipliers[: len(rows)]


def nonnegative_fit(columns: Array, target: Array) -> Array:
    """The non-negative weights of `columns` whose sum lies nearest to `target`."""
    from scipy.optimize import nnls  # slow to import

    if not columns.size:
        return np.zeros(columns.shape[1])
    lengths = np.maximum(np.linalg.norm(columns, axis=0), 1e-300)
    weights: Array = nnls(columns / lengths, target, maxiter=30 * sum(columns.shape))[0] / lengths
    return weights


def _least_distance(sides: Array, limits: Array, reach: float) -> tuple[Array, Array]:
    """The shortest y with y·sides ≤ limits, known to lie within `reach`, and its multipliers."""
    target = np.zeros(len(sides) + 1)
    target[-1] = 1.0
    weights = nonnegative_fit(-np.vstack([sides, limits / reach]), target)
    multipliers = weights * reach / (1 + weights @ limits / reach)
    return -sides @ multipliers, multipliers
