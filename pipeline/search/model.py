"""What a search has learnt near its point: the sides of kinks, and curvature."""

from collections.abc import Iterable

import numpy as np

from checks.arrays import Array, Index, Mask
from pipeline.search.space import Point, Slopes
from pipeline.search.subproblem import Planes

# A gradient's relative change for each unit of distance: above the first it may be a kink,
# and above the second it is no curvature.
_MAYBE_KINK, _SURELY_KINK = 1.0, 20.0
_DISTRUST = 0.01  # a plane from elsewhere is lowered by at least this · slope · distance²
_SOFTEST = 1e-5


def planes_near(here: Slopes, elsewhere: Iterable[Slopes], rows: Index) -> Planes:
    """Tangent planes of the constraints in `rows`, with those seen across their kinks.

    As in a bundle method, a plane from elsewhere is lowered to pass under the value here, by
    more the further off it was found, so that it can't bar the way for long.
    """
    now = here.point.constraints
    owners, values, normals = [rows], [now[rows]], [here.jacobian[rows]]
    for there in elsewhere:
        move = here.point.z - there.point.z
        turned = rows[_turned(here, there, rows, _MAYBE_KINK)]
        turned = turned[np.isfinite(there.point.constraints[turned])]
        error = there.point.constraints[turned] + there.jacobian[turned] @ move - now[turned]
        doubt = _DISTRUST * np.linalg.norm(there.jacobian[turned], axis=1) * np.abs(move).max() ** 2
        owners.append(turned)
        values.append(now[turned] - np.maximum(np.abs(error), doubt))
        normals.append(there.jacobian[turned])
    return Planes(np.concatenate(owners), np.concatenate(values), np.vstack(normals))


def between(here: Slopes, there: Slopes, point: Point) -> Slopes:
    """Slopes at a point between two others: blended, or at a kink those of the point's side."""
    span = there.point.z - here.point.z
    share = float(np.clip((point.z - here.point.z) @ span / (span @ span), 0, 1))
    with np.errstate(invalid="ignore"):
        ours, theirs = (
            np.abs(s.point.constraints + s.jacobian @ (point.z - s.point.z) - point.constraints)
            for s in (here, there)
        )
    kinked = _turned(here, there, np.arange(len(ours)), _MAYBE_KINK)
    shares = np.where(kinked, theirs < ours, share)[:, None]
    return Slopes(
        point,
        here.gradient + share * (there.gradient - here.gradient),
        here.jacobian + shares * (there.jacobian - here.jacobian),
        here.steepness,
    )


def _turned(here: Slopes, there: Slopes, rows: Index, rate: float) -> Mask:
    ours, theirs = here.jacobian[rows], there.jacobian[rows]
    distance = np.abs(here.point.z - there.point.z).max()
    change = np.linalg.norm(ours - theirs, axis=1)
    turned: Mask = change > (rate * distance + 1e-4) * np.linalg.norm(ours, axis=1)
    return turned


class Metric:
    """The Lagrangian's curvature over the objective's steepness, by Powell's damped BFGS."""

    def __init__(self, slopes: Slopes) -> None:
        # A sum of sizes, as a function of their logs, curves along each as much as it slopes.
        shares = np.abs(slopes.gradient) / slopes.steepness
        self.matrix = np.diag(0.5 * np.maximum(shares, 0.1 / np.sqrt(len(shares))))

    def inverse_root(self) -> Array:
        floor = _SOFTEST + 1e-12 * self.matrix.diagonal().max()
        root = np.linalg.cholesky(self.matrix + floor * np.eye(len(self.matrix)))
        return np.asarray(np.linalg.inv(root), float)

    def learn(self, here: Slopes, there: Slopes, multipliers: Array) -> None:
        move = there.point.z - here.point.z
        if np.abs(move).max() < 1e-4:  # the differences' own error would pass for curvature
            return
        rows = np.flatnonzero(multipliers)
        rows = rows[~_turned(here, there, rows, _SURELY_KINK)]
        change = (there.gradient - here.gradient) / here.steepness
        change += multipliers[rows] @ (there.jacobian[rows] - here.jacobian[rows])
        # Far from feasible, multipliers are much larger than they will be at the optimum.
        pull = np.linalg.norm(multipliers[rows] @ here.jacobian[rows])
        change /= max(1.0, float(pull) / 2)
        expected = self.matrix @ move
        assumed, found = move @ expected, move @ change
        if assumed <= 0:
            return
        if found < 0.2 * assumed:
            blend = 0.8 * assumed / (assumed - found)
            change = blend * change + (1 - blend) * expected
        self.matrix += np.outer(change, change) / (move @ change)
        self.matrix -= np.outer(expected, expected) / assumed
