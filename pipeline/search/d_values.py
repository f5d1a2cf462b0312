"""The test of a fully stressed design, and its correction: stage 2 of Sugimoto (1972).

d_j is the change of cost for a unit growth of group j, while the other groups that stress governs
stay fully stressed. With J the slopes of their required areas and R those groups without j, they
grow by g, where (I - J_RR) g = J_Rj. A negative d shows that the design is not the cheapest.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.linalg import lapack

from checks.arrays import Array, Index
from pipeline.search.fully_stressed import (
    ROUGH_TOLERANCE,
    Budget,
    Response,
    Sized,
    Structure,
    resize,
)

NEGATIVE = -1e-6  # of the largest rate
_SINGULAR, _RIDGE, _TRACE = 1e-6, 1e-8, 1e-5
_ROUGH_PASSES = 60


@dataclass(frozen=True, eq=False)
class Corrected:
    sized: Sized
    steps: int
    hurried: bool  # some steps took many groups at once
    pending: Index  # the groups whose d was still negative when the work ran out


def growths(response: Response, floors: Array) -> Array:
    """Column j holds every group's growth for a unit growth of group j."""
    stressed = np.flatnonzero(response.required > np.maximum(response.bounds, floors) * (1 + 1e-9))
    every = np.eye(len(floors))
    if stressed.size:
        coupling = response.coupling(stressed)
        inverse, within = _inverses(np.eye(len(stressed)) - coupling[:, stressed])
        others = np.setdiff1d(np.arange(len(floors)), stressed)
        every[np.ix_(stressed, others)] = inverse @ coupling[:, others]
        # A group that no other can make up for has nothing on the diagonal: it grows alone.
        lone = np.abs(within.diagonal()) <= 1e-12 * np.abs(within).max(axis=0)
        within[:, lone] = np.eye(len(stressed))[:, lone]
        every[np.ix_(stressed, stressed)] = within / within.diagonal()
    return every


def _inverses(matrix: Array) -> tuple[Array, Array]:
    """The (pseudo-)inverse, and columns j that make every row but j as near to 0 as can be.

    For a regular matrix these are the same. It is singular where the fully stressed design is not
    unique. Least squares without row j is then a change of rank one to that with every row.
    """
    factors, pivots, failed = lapack.dgetrf(matrix)
    if not failed:
        inverse: Array = lapack.dgetri(factors, pivots, lwork=64 * len(matrix))[0]
        if np.abs(inverse).max() < 0.1 / _SINGULAR:
            return inverse, inverse.copy()
    left, values, right = np.linalg.svd(matrix)
    null = values < _SINGULAR
    values[null] = 0
    for vectors in (left, right.T):  # a mere trace of a share in the singularity is none
        vectors[np.ix_(np.linalg.norm(vectors[:, null], axis=1) < _TRACE, null)] = 0
    damped = 1 / (values**2 + _RIDGE**2)
    inverse = (right.T * values * damped) @ left.T
    unfitted = left**2 @ (_RIDGE**2 * damped)
    return inverse, (right.T * damped) @ right * unfitted + inverse * inverse.diagonal()


def correct(
    structure: Structure, sized: Sized, step: float, tolerance: float, passes: float
) -> Corrected:
    """Grow the group of least d by `step`, for as long as that lowers the cost.

    After `passes` analyses' worth of work, as much again goes on steps that take many groups
    at once and are resized roughly. The result may then be unsettled.
    """
    exact, rough = Budget(passes), Budget(passes)
    steps, hurried = 0, False
    while True:
        response = structure.respond(sized.areas)
        every = growths(response, sized.floors)
        (rough if exact.spent else exact).left -= 1 + len(every) / 5 + len(every) ** 3 / 1e7
        values = response.rates @ every
        negative = np.argsort(values, kind="stable")
        negative = negative[values[negative] < NEGATIVE * response.rates.max()]
        if not negative.size or rough.spent:
            return Corrected(sized, steps, hurried, negative)
        count = len(negative) if exact.spent else 1
        while count:
            chosen = negative[:count]
            areas = np.maximum(sized.areas + step * every[:, chosen].sum(axis=1), response.bounds)
            floors = sized.floors.copy()
            floors[chosen] = areas[chosen]
            raised = replace(sized, floors=floors)
            if exact.spent:
                loose = max(tolerance, ROUGH_TOLERANCE)
                trial = resize(structure, areas, loose, Budget(_ROUGH_PASSES), raised)
                rough.left -= trial.passes
                hurried = True
            else:
                trial = resize(structure, areas, tolerance, exact, raised)
            if trial.cost < sized.cost and not trial.runaway:
                break
            count //= 3
        if not count:
            return Corrected(sized, steps, hurried, negative[:0])
        sized, steps = trial, steps + 1
