"""Section forces and stresses as linear responses: columns whose product with the displacements
is the quantity. Passed to a solver as a load, such a column gives its influence surface.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from fem.assembly import Elements
from fem.model import Array, Index, rigid_arms


@dataclass(frozen=True, eq=False)
class Cuts:
    """Cuts along lines of nodes, each with the elements on one side of it.

    Forces are summed from those elements' nodal forces, so they satisfy statics on any mesh.
    """

    count: int
    cut: Index  # by entry
    element: Index  # by entry
    weights: Array  # (entries, 4): how much of the force at each corner counts


def resultants(elements: Elements, cuts: Cuts, component: int, pivots: Array) -> sparse.csc_array:
    """The force (0 to 2) or moment (3 to 5) that each cut's nodes exert on its elements.

    Moments are about `pivots`, (cuts, 3).
    """
    model = elements.model
    carriers = model.nodes[model.master[model.quads[cuts.element]]]
    # The resultant is the work of the nodal forces in a unit rigid motion of the cut.
    motion = rigid_arms(carriers - pivots[cuts.cut, None])[..., component] * cuts.weights[..., None]
    motion = motion.reshape(-1, 24)
    moving = motion.any(axis=0)
    forces = elements.matrices[..., moving][elements.kind[cuts.element]] @ motion[:, moving, None]
    return elements.gather(cuts.element, forces, cuts.cut, cuts.count)


def mean_stresses(
    elements: Elements, element: Index, weights: Array, column: Index, count: int
) -> sparse.csc_array:
    """Weighted sums of the membrane stress along axis 1, at the centres of elements."""
    operators = elements.kinds.stress_operator()[elements.kind[element], 0]
    return elements.gather(element, operators * weights[:, None], column, count)


def picking(size: int, freedoms: Index, factor: float = 1.0) -> sparse.csc_array:
    """One column for each freedom: its displacement as a response, or a unit load on it."""
    count = len(freedoms)
    entries = (np.full(count, factor), freedoms, np.arange(count + 1))
    return sparse.csc_array(entries, shape=(size, count))


def spread(grid: Array, start: float | Array, end: float | Array) -> tuple[Array, Array]:
    """The shares of a unit line load from `start` to `end` that each node of `grid` takes from
    the interval before it and from the one after. They keep the load's total and its centroid.

    Limits of shape (loads, 1) give a row for each load.
    """
    low, high = (np.clip(limit, grid[:-1], grid[1:]) for limit in (start, end))
    to_next = (high - low) * ((low + high) / 2 - grid[:-1]) / np.diff(grid)
    none = np.zeros((*to_next.shape[:-1], 1))
    return np.hstack([none, to_next]), np.hstack([high - low - to_next, none])


def point_shares(grid: Array, places: Array) -> Array:
    """(places, nodes): the share of a unit force at each place that each node of `grid` takes."""
    position = np.interp(places, grid, np.arange(len(grid)))
    return np.asarray(np.maximum(1 - np.abs(position[:, None] - np.arange(len(grid))), 0.0))
