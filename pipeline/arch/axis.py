"""The nodes of a rib's axis, as rows of x and y."""

import numpy as np

from checks.arrays import Array


def curve(axis: str, span: float, rise: float, segments: int) -> Array:
    """On a circle or a parabola, at equal horizontal spacing."""
    share = np.linspace(0.0, 1.0, segments + 1)
    chords = span**2 * share * share[::-1]  # x (span - x)
    if axis == "parabolic":
        return np.column_stack([span * share, 4 * rise * chords / span**2])
    below = (span**2 / 4 - rise**2) / (2 * rise)  # the centre, under the hinges
    # y (y + 2 below) = x (span - x), in the form that keeps its digits on a flat arch.
    y = np.zeros_like(share)
    y[1:-1] = chords[1:-1] / (below + np.sqrt(below**2 + chords[1:-1]))
    return np.column_stack([span * share, y])


def span_of(points: Array) -> float:
    return float(points[-1, 0] - points[0, 0])


def heights(points: Array) -> Array:
    """Above the line that joins the hinges."""
    x, y = points.T
    return np.asarray(y - np.interp(x, x[[0, -1]], y[[0, -1]]))


def stretched(points: Array, rise: float) -> Array:
    """With the heights scaled so that the greatest is `rise`."""
    above = heights(points)
    return points + np.outer(above * (rise / above.max() - 1), [0, 1])


def mirrors_itself(points: Array) -> bool:
    x, y = (points - points[0]).T
    error = max(np.abs(x + x[::-1] - x[-1]).max(), np.abs(y - y[::-1]).max())
    return bool(error <= 1e-10 * x[-1])
