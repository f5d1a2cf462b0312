"""Element matrices, computed once for each distinct element, and what is built from them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from fem.model import FREEDOMS, Array, Index, Model
from fem.shell import Shells


def shells_of(model: Model, elements: Index) -> Shells:
    quads = model.quads[elements]
    return Shells(
        model.nodes[quads],
        model.nodes[model.master[quads]],
        model.thickness[elements],
        model.offset[elements],
        model.elasticity[elements],
    )


@dataclass(frozen=True, eq=False)
class Elements:
    """Some or all of a model's elements. Those that differ only by position share a kind.

    Matrices act on the freedoms of the master nodes, so ties need no further thought.
    """

    model: Model
    included: Index
    kind: Index  # by element of the model; past the last kind for those left out
    kinds: Shells

    @cached_property
    def matrices(self) -> Array:
        """(kinds, 24, 24)"""
        return self.kinds.stiffness()

    def freedoms(self, elements: Index) -> Index:
        """(elements, 24)"""
        carriers = self.model.master[self.model.quads[elements]]
        return (FREEDOMS * carriers[..., None] + np.arange(FREEDOMS)).reshape(-1, 4 * FREEDOMS)

    def assemble(self, matrices: Array) -> sparse.csr_array:
        """The sum of one matrix for each included element."""
        freedoms = self.freedoms(self.included)
        rows, columns = np.repeat(freedoms, 24, axis=1), np.tile(freedoms, 24)
        entries = (matrices.ravel(), (rows.ravel(), columns.ravel()))
        return sparse.csr_array(entries, shape=(self.model.size, self.model.size))

    def stiffness(self) -> sparse.csr_array:
        return self.assemble(self.matrices[self.kind[self.included]])

    def gather(
        self, elements: Index, vectors: Array, column: Index, count: int
    ) -> sparse.csc_array:
        """(freedoms, count): each element's vector of 24 added into its column."""
        entries = (vectors.ravel(), (self.freedoms(elements).ravel(), np.repeat(column, 24)))
        return sparse.csc_array(entries, shape=(self.model.size, count))


def elements_of(model: Model, included: Index | None = None) -> Elements:
    included = np.arange(len(model.quads)) if included is None else included
    shells = shells_of(model, included)
    origin = shells.corners[:, :1]
    shape = np.hstack([shells.corners - origin, shells.carriers - origin]).reshape(-1, 24)
    # Subtracting the origin leaves rounding noise, which must not split a kind.
    grain = 1e-12 * np.abs(model.nodes).max()
    traits = np.column_stack(
        [np.rint(shape / grain), shells.thickness, shells.offset, shells.elasticity]
    )
    rows = (traits + 0.0).view(f"V{traits.itemsize * traits.shape[1]}").ravel()  # -0.0 is 0.0
    _, first, inverse = np.unique(rows, return_index=True, return_inverse=True)
    kinds = shells_of(model, included[first])
    for element in included[first][np.flatnonzero(kinds.misshapen())]:
        place = model.place(model.quads[element, 0])
        raise ValueError(f"element {element}, from {place}, is folded, concave or has no area")
    kind = np.full(len(model.quads), len(first))
    kind[included] = inverse
    return Elements(model, included, kind, kinds)


def stresses(model: Model, displacements: Array, height: float = 0.0) -> Array:
    """(elements, 3): s1, s2 and s12 at each element's centre, in the axes that `Model` defines.

    `height` runs from -1 at the bottom face to 1 at the top.
    """
    elements = elements_of(model)
    operators = elements.kinds.stress_operator(height)[elements.kind]
    moved = displacements.ravel()[elements.freedoms(elements.included)]
    return np.asarray(np.einsum("eij,ej->ei", operators, moved))


def von_mises(stress: Array) -> Array:
    along, across, shear = np.moveaxis(stress, -1, 0)
    return np.asarray(np.sqrt(along**2 - along * across + across**2 + 3 * shear**2))


def areas(model: Model) -> Array:
    corners = model.nodes[model.quads]
    diagonals = np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1])
    return np.asarray(np.sqrt((diagonals**2).sum(axis=1)) / 2)
