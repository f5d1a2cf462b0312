"""The straight lines that the clauses are built from."""

import numpy as np

from checks.arrays import Array, Real


def ramp(x: Real, start: Real, end: Real) -> Array:
    """0 up to `start`, rising evenly to 1 at `end`."""
    return np.minimum(np.maximum((x - start) / (end - start), 0.0), 1.0)


def line(x: Real, x1: Real, x2: Real, y1: Real, y2: Real) -> Array:
    """y1 up to x1, then the straight line through (x1, y1) and (x2, y2)."""
    return y1 + (y2 - y1) * np.maximum((x - x1) / (x2 - x1), 0.0)
