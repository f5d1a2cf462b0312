"""The moments that keep a continuous girder on its supports, by the flexibility method.

The unknowns are the moments over the piers. Curvature and flexibility are taken as linear
between check points, and the integrals break exactly where the cracked zones end.
"""

from functools import lru_cache

import numpy as np

from checks.arrays import Array
from checks.jshb.slab import CRACKED_FRACTION, pier_distance
from checks.layout import Layout


def support_moments(layout: Layout, curvature: Array, flexibility: Array) -> Array:
    """(..., supports), given the curvature with a hinge over each pier, and 1/EI.

    Both have the shape (..., 2, points): the values with the slab whole, then cracked. Their
    common factor 1/E may be left out.
    """
    batch = curvature.shape[:-2]
    moments = np.zeros((*batch, len(layout.supports)))
    piers = len(layout.supports) - 2
    if piers:
        rotation_weights, flexibility_weights = _weights(layout)
        rotations = curvature.reshape(*batch, -1) @ rotation_weights
        matrix = flexibility.reshape(*flexibility.shape[:-2], -1) @ flexibility_weights
        matrix = matrix.reshape(*matrix.shape[:-1], piers, piers)
        moments[..., 1:-1] = -np.linalg.solve(matrix, rotations[..., None])[..., 0]
    return moments


def secondary(layout: Layout, quantity: str, at_supports: Array) -> Array:
    """The moment, shear or reaction that `support_moments` cause."""
    shears = np.diff(at_supports) / np.diff(layout.supports)
    if quantity == "reaction":
        return np.diff(shears, prepend=0.0, append=0.0)
    shear = shears[..., layout.span]
    if quantity == "shear":
        return shear
    return at_supports[..., layout.span] + shear * (layout.x - layout.supports[layout.span])


@lru_cache(maxsize=32)
def _weights(layout: Layout) -> tuple[Array, Array]:
    """The integrals of each point's shape function times one, and times two, unit moments."""
    x, supports = layout.x, layout.supports
    reach = CRACKED_FRACTION * np.diff(supports)
    breaks = np.unique(np.concatenate([x, supports[:-1] + reach, supports[1:] - reach]))
    half = np.diff(breaks) / 2
    middle = breaks[:-1] + half
    # Two Gauss points integrate the cubic exactly.
    gauss = np.concatenate([middle - half / np.sqrt(3), middle + half / np.sqrt(3)])
    left = np.clip(np.searchsorted(x, gauss) - 1, 0, len(x) - 2)
    along = (gauss - x[left]) / (x[left + 1] - x[left])
    row = left + len(x) * (pier_distance(supports, gauss) < CRACKED_FRACTION)

    unit = np.array([np.interp(gauss, supports, one) for one in np.eye(len(supports))[1:-1]]).T
    products = (unit[:, :, None] * unit[:, None, :]).reshape(len(gauss), -1)

    def integrate(values: Array) -> Array:
        total = np.zeros((2 * len(x), values.shape[1]))
        for offset, shape in ((0, 1 - along), (1, along)):
            np.add.at(total, row + offset, (np.tile(half, 2) * shape)[:, None] * values)
        return total

    return integrate(unit), integrate(products)
