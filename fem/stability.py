"""Finds a motion that nothing resists, before a factorization can turn it into nonsense.

The shells have no zero-energy modes and share all six freedoms at a node. So a connected part
can only move as a rigid body, and checking the supports of each part is a complete test.
"""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from fem.model import FREEDOMS, MOTIONS, Array, Index, Model, rigid_arms


class UnstableModelError(ValueError):
    """The model can move without straining."""


def require_restraint(model: Model) -> None:
    part = _parts(model)
    node, freedom = np.nonzero(model.fixed)
    first, second, shared_freedom = model.shared.T
    if np.any(part[first] != part[second]):
        raise ValueError("a shared support joins two parts that are not connected")
    for number in range(part.max() + 1):
        members = np.flatnonzero(part == number)
        low, high = model.nodes[members].min(axis=0), model.nodes[members].max(axis=0)
        scaled = (model.nodes - (low + high) / 2) / (np.abs(high - low).max() or 1.0)
        held = np.vstack(
            [
                _rigid_motions(scaled, node, freedom)[part[node] == number],
                (
                    _rigid_motions(scaled, first, shared_freedom)
                    + _rigid_motions(scaled, second, shared_freedom)
                )[part[first] == number],
                np.zeros((FREEDOMS, FREEDOMS)),
            ]
        )
        _, sizes, motions = np.linalg.svd(held, full_matrices=False)
        free = motions[sizes < 1e-9]
        if len(free):
            what = "the model" if part.max() == 0 else f"the part with {model.place(members[0])}"
            raise UnstableModelError(f"{what} is unstable: no support prevents {_named(free)}")


def lost_pivot(model: Model, freedom: int) -> UnstableModelError:
    node, direction = divmod(freedom, FREEDOMS)
    return UnstableModelError(
        f"the model is all but unstable: next to nothing resists {MOTIONS[direction]} "
        f"of {model.place(node)}"
    )


def _parts(model: Model) -> Index:
    count = len(model.nodes)
    start = np.concatenate([model.quads[:, :3].ravel(), np.arange(count)])
    end = np.concatenate([model.quads[:, 1:].ravel(), model.master])
    links = sparse.csr_array((np.ones(len(start)), (start, end)), shape=(count, count))
    return connected_components(links, directed=False)[1].astype(np.intp)


def _rigid_motions(places: Array, node: Index, freedom: Index) -> Array:
    """(freedoms, 6): how far each freedom moves in each of the six rigid motions."""
    return rigid_arms(places[node])[np.arange(len(node)), freedom]


def _named(free: Array) -> str:
    """One name for each free motion. A rotation about any axis also translates the centre."""
    names = []
    for direction in reversed(range(FREEDOMS)):
        if len(free) and np.abs(free[:, direction]).max() > 1e-6:
            row = np.abs(free[:, direction]).argmax()
            rest = free - np.outer(free[:, direction] / free[row, direction], free[row])
            free = np.delete(rest, row, axis=0)
            names.append(MOTIONS[direction])
    return " or ".join(reversed(names))
