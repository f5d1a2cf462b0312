"""Finds a way in which a truss can move without stretching its bars, from its geometry alone.

The least stiffness can't tell a long, sound truss from two bars that are in line but for
rounding. The least ratio of the bars' stretch to their turning can: it is about depth / span for
the first, and the angle between the bars for the second.
"""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from fem.model import Array
from fem.truss import Truss

LEAST_STRETCH = 1e-5  # over turning; as an angle, what coordinates of six figures leave in doubt
_SLIDING = 1e-6  # weighs plain movement in, since a truss that slides turns no bar
_ITERATIONS = 12
_STILL = 1e-3  # a share of the largest movement


def mechanism(truss: Truss) -> Array | None:
    """(nodes, 2): a blend of all the ways to move, the largest 1. None if the truss is stable."""
    size, count = truss.equilibrium.shape
    if not size:
        return None
    apart = sparse.hstack([truss.at_ends(-axis, axis) for axis in np.eye(2)])
    turning = apart @ apart.T + _SLIDING * sparse.eye_array(size)
    # Inverse iteration on D Dᵀ + shift² · turning, in a form that doesn't square the condition.
    shift = LEAST_STRETCH / 3
    blocks = [
        [shift * sparse.eye_array(count), truss.stretch],
        [truss.equilibrium, -shift * turning],
    ]
    factors = splu(sparse.csc_array(sparse.block_array(blocks)))
    move = np.random.default_rng(0).uniform(1, 2, size)
    for _ in range(_ITERATIONS):
        move = -factors.solve(np.concatenate([np.zeros(count), turning @ move]))[count:]
        move /= np.abs(move).max()
    if np.linalg.norm(truss.stretch @ move) >= LEAST_STRETCH * np.sqrt(move @ turning @ move):
        return None
    return truss.by_node(np.where(np.abs(move) > _STILL, move, 0))
