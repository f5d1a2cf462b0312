"""Fences at the edge of a jump, or of a region that can't be evaluated.

No gradient shows such an edge, so a search would shorten all its steps there and stop. A fence
holds only the variables that lead over the edge, and lets the others go on.
"""

from dataclasses import dataclass

import numpy as np

from checks.arrays import Array
from pipeline.search.space import Point, Slopes, Space

_NEAR = 3e-3  # only over a distance this short can a jump be told from a slope
_STEEPER = 10.0  # than the slopes foretell
_SCAN = np.linspace(0, 1, 17)


@dataclass(frozen=True, eq=False)
class Fences:
    lower: Array
    upper: Array

    def against_jump(self, space: Space, here: Slopes, end: Point) -> "Fences | None":
        """Closer fences, if the short step to `end` failed for going over an edge."""
        z, move = here.point.z, end.z - here.point.z
        length = np.abs(move).max()
        if length > _NEAR or not _jumps(here, end):
            return None
        alone = 2 * length * np.diag(np.sign(move))
        culprits = [i for i, point in enumerate(space.points(z + alone)) if _jumps(here, point)]
        lower, upper = self.lower.copy(), self.upper.copy()
        for i in culprits:
            scan = space.points(z + _SCAN[:, None] * alone[i])
            edge = scan[max(int(np.argmax([_jumps(here, point) for point in scan])) - 1, 0)].z[i]
            if move[i] > 0:
                upper[i] = min(upper[i], edge)
            else:
                lower[i] = max(lower[i], edge)
        closer = (lower > self.lower).any() or (upper < self.upper).any()
        return Fences(lower, upper) if closer else None


def _jumps(here: Slopes, point: Point) -> bool:
    """Whether `point` fails, or is dearer or more violated than any slope here could make it."""
    reach = _STEEPER * np.abs(point.z - here.point.z).max()
    slope = max(np.abs(here.gradient).sum(), here.steepness)
    if point.objective > here.point.objective + reach * slope:
        return True
    over = np.flatnonzero(point.constraints > np.maximum(here.point.constraints, 0))
    slopes = np.maximum(np.abs(here.jacobian[over]).sum(axis=1), 1)
    return bool(np.any(point.constraints[over] > here.point.constraints[over] + reach * slopes))
