"""The linear program that stands for a limit problem once planes have replaced its discs."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import csr_array, hstack

from checks.arrays import Array, Index
from pipeline.search.limit.problem import LimitProblem

_TOLERANCE = 1e-9
# Methods to try in turn. A limit also counts the simplex steps that finish an interior solve.
_PATIENT = (("highs-ipm", 50_000), ("highs-ds", 50_000))
_HASTY = (("highs-ipm", 3_000),)


@dataclass(frozen=True, eq=False)
class Planes:
    """Each holds the pair (m, t) of one disc to m cos(angle) + t sin(angle) ≤ distance."""

    discs: Index
    angles: Array
    distances: Array

    def __len__(self) -> int:
        return len(self.discs)

    def joined(self, other: "Planes") -> "Planes":
        return Planes(*map(np.append, vars(self).values(), vars(other).values()))


@dataclass(frozen=True, eq=False)
class Vertex:
    factor: float
    forces: Array
    motion: Array


def best_vertex(problem: LimitProblem, planes: Planes, needed: bool = True) -> Vertex | None:
    """The optimum with every force within ±1 and behind the planes, if HiGHS finds it."""
    rows, count = problem.matrix.shape
    normals = np.c_[np.cos(planes.angles), np.sin(planes.angles)].ravel()
    places = np.arange(len(planes)).repeat(2), problem.pairs[planes.discs].ravel()
    # A force that enters no equation would drift to a bound, and out of its disc.
    reach = np.r_[abs(problem.matrix).sum(axis=0) > 0, np.inf]
    for method, most in _PATIENT if needed else _HASTY:
        found = linprog(  # type: ignore[call-overload]  # the stubs know no sparse matrices
            np.r_[np.zeros(count), -len(problem.pairs)],  # so the duals are near 1 at any size
            csr_array((normals, places), (len(planes), count + 1)),
            planes.distances,
            hstack([problem.matrix, csr_array(-problem.unit_load[:, None])]),
            np.zeros(rows),
            np.c_[-reach, reach],
            method=method,
            options={
                "maxiter": most,
                "primal_feasibility_tolerance": _TOLERANCE,
                "dual_feasibility_tolerance": _TOLERANCE,
            },
        )
        if found.status == 0 and found.x[-1] > 0:
            return Vertex(found.x[-1] * problem.first.factor, found.x[:-1], found.eqlin.marginals)
    return None


def directions(pairs: Array) -> Array:
    return np.arctan2(pairs[:, 1], pairs[:, 0])
