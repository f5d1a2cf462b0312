"""A problem in scaled free variables, with its finite differences."""

from dataclasses import dataclass

import numpy as np

from pipeline.search.problem import Array, Problem

_DIFFERENCE = 3e-8
# Differences that straddle a kink give the gradient of neither side, and searches end on kinks.
# So they are taken about a point this far off, in a direction that favours no variable.
_OFFSET = 2e-6
_FAR = 0.1
_RESCUES = 32


@dataclass(frozen=True, eq=False)
class Point:
    z: Array  # the scaled free variables
    objective: float  # infinite where the evaluation failed
    constraints: Array

    @property
    def largest(self) -> float:
        return float(self.constraints.max()) if self.constraints.size else 0.0


@dataclass(frozen=True, eq=False)
class Slopes:
    point: Point
    gradient: Array
    jacobian: Array
    # The gradient's length, or where that vanishes the objective's slope to a point further off.
    steepness: float


class Space:
    """Evaluates a problem at scaled points, which are 0 at the start, and counts the calls."""

    def __init__(self, problem: Problem, start: Array) -> None:
        lower, upper, start = (np.asarray(a, float) for a in (problem.lower, problem.upper, start))
        _check(lower, upper, start)
        self._evaluate, self._bounds = problem.evaluate, (lower, upper)
        self._start = np.clip(start, lower, upper)
        size = np.maximum(np.abs(self._start), 1.0)
        self._free = upper - lower > 1e-12 * np.abs(self._start)
        self._scale = np.minimum(upper - lower, size)[self._free]
        self.lower = (lower - self._start)[self._free] / self._scale
        self.upper = (upper - self._start)[self._free] / self._scale
        self.size = len(self._scale)
        self.calls = 0
        self._random = np.random.default_rng(0)

    def unscaled(self, z: Array) -> Array:
        """The problem's own variables for each row of `z`. A bound that is reached is exact."""
        lower, upper = (bound[self._free] for bound in self._bounds)
        moved = np.clip(self._start[self._free] + z * self._scale, lower, upper)
        x = np.tile(self._start, (len(z), 1))
        x[:, self._free] = np.where(
            z <= self.lower + 1e-10, lower, np.where(z >= self.upper - 1e-10, upper, moved)
        )
        return x

    def points(self, z: Array) -> list[Point]:
        z = np.clip(z, self.lower, self.upper)
        objectives, constraints = self._values(z)
        return [Point(*row) for row in zip(z, objectives.tolist(), constraints, strict=True)]

    def first_point(self) -> Point:
        """The start, or if it can't be evaluated the nearest of some scattered points that can."""
        found = self.points(np.zeros((1, self.size)))
        if np.isinf(found[0].objective):
            reach = np.geomspace(1e-3, 1.0, _RESCUES)[:, None]
            found = self.points(reach * self._random.uniform(-1, 1, (_RESCUES, self.size)))
        for point in found:
            if np.isfinite(point.objective):
                return point
        raise ValueError("the problem has no finite value at the start, nor near it")

    def slopes(self, point: Point) -> Slopes:
        """Forward differences in one call; a second goes backward where the first failed."""
        inward = np.where(self.upper - point.z >= point.z - self.lower, 1.0, -1.0)
        askew = inward * self._random.uniform(0.1, 1.0, self.size)
        base = point.z + _OFFSET * askew
        far = np.clip(point.z + _FAR * askew / np.linalg.norm(askew), self.lower, self.upper)
        steps = _DIFFERENCE * inward
        f, g = self._values(np.vstack([base + np.diag(steps), base, far]))
        rates = _rates(f[:-2], g[:-2], f[-2], g[-2], steps)
        failed = np.isinf(f[:-2]) | np.isinf(f[-2])
        if failed.any():
            rates[failed] = self._rates_beside_failure(point, np.flatnonzero(failed))
        far_slope = abs(f[-1] - point.objective) / _FAR if np.isfinite(f[-1]) else 0.0
        steepness = max(float(np.linalg.norm(rates[:, 0])), far_slope) or 1.0
        return Slopes(point, rates[:, 0], np.ascontiguousarray(rates[:, 1:].T), steepness)

    def _rates_beside_failure(self, point: Point, variables: np.ndarray) -> Array:
        moves = _DIFFERENCE * np.eye(self.size)[variables]
        z = np.clip(point.z + np.vstack([moves, -moves]), self.lower, self.upper)
        f, g = self._values(z)
        steps = (z - point.z).sum(axis=1)
        ahead, behind = np.split(_rates(f, g, point.objective, point.constraints, steps), 2)
        works = (np.isfinite(f) & (steps != 0))[: len(variables), None]
        return np.where(works, ahead, behind)

    def _values(self, z: Array) -> tuple[Array, Array]:
        self.calls += 1
        f, g = (np.asarray(a, float) for a in self._evaluate(self.unscaled(z)))
        if f.shape != (len(z),) or g.ndim != 2 or len(g) != len(z):
            raise ValueError(
                f"for {len(z)} points, evaluate must return shapes ({len(z)},) and ({len(z)}, m), "
                f"not {f.shape} and {g.shape}"
            )
        # A constraint of minus infinity is the log of a zero demand: satisfied, and no failure.
        return np.where(np.isfinite(f) & (g < np.inf).all(axis=1), f, np.inf), g


def _rates(f: Array, g: Array, base_f: float, base_g: Array, steps: Array) -> Array:
    """Difference quotients, a row for each step and the objective first; 0 where not finite."""
    with np.errstate(invalid="ignore", divide="ignore", over="ignore"):
        rates: Array = np.column_stack([f - base_f, g - base_g]) / steps[:, None]
    rates[~np.isfinite(rates)] = 0.0
    return rates


def _check(lower: Array, upper: Array, start: Array) -> None:
    if start.ndim != 1 or not lower.shape == upper.shape == start.shape:
        raise ValueError(
            "the bounds and the start must be vectors of one length, "
            f"not of shapes {lower.shape}, {upper.shape} and {start.shape}"
        )
    if (crossed := np.flatnonzero(~(lower <= upper))).size:
        i = crossed[0]
        raise ValueError(f"variable {i} has no value between its bounds {lower[i]} and {upper[i]}")
    if (lost := np.flatnonzero(~np.isfinite(np.clip(start, lower, upper)))).size:
        raise ValueError(f"variable {lost[0]} starts at {start[lost[0]]}, which is not finite")
