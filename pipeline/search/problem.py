"""What an optimizer sees, and what it returns."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Stop = Literal["converged", "infeasible", "stalled", "iteration limit"]


@dataclass(frozen=True, eq=False)
class Problem:
    """Minimize an objective within bounds, with every constraint at most 0.

    `evaluate` takes points as rows, (k, n), and returns the objectives, (k,), and the
    constraints, (k, m). A call costs little more for many rows than for one.
    """

    lower: Array
    upper: Array
    evaluate: Callable[[Array], tuple[Array, Array]]


@dataclass(frozen=True, eq=False)
class Solution:
    x: Array
    objective: float
    constraints: Array
    stop: Stop
    optimality: float  # first-order (Kuhn-Tucker) residual, relative to the objective's gradient
    calls: int  # of `evaluate`
    history: tuple[tuple[float, float], ...]  # objective and largest constraint, by iteration
