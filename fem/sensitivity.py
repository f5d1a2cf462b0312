"""Exact derivatives of element matrices, by a complex step.

A response c·u, where K u = f, changes by dc·u + λ·(df - dK u), where K λ = c. So the factors of
K serve for every derivative, and all that is new is dK, dc and df.
"""

from dataclasses import dataclass, fields, replace
from functools import cached_property

import numpy as np
from scipy import sparse

from fem.assembly import Elements, shells_of
from fem.model import Array, Index, Model
from fem.shell import Shells

# Nothing is subtracted, so the step can be far too small to leave an error of its own.
STEP = 1e-30
# Rates that differ by less than this fraction of the greatest are taken as equal.
GRAIN = 1e-8


def rate_of(stepped: sparse.csc_array) -> sparse.csc_array:
    """The derivative of responses that were built from `Variation.stepped` elements."""
    parts = (stepped.data.imag / STEP, stepped.indices, stepped.indptr)
    return sparse.csc_array(parts, shape=stepped.shape)


@dataclass(frozen=True, eq=False)
class _Stepped(Elements):
    known: Array

    @cached_property
    def matrices(self) -> Array:
        return self.known


@dataclass(frozen=True, eq=False)
class Variation:
    """The rates at which a model's nodes, thicknesses and offsets change with one parameter.

    It also serves a model of only the first nodes and elements, if those hold all that changes.
    """

    elements: Elements  # all of the model's
    nodes: Array
    thickness: Array
    offset: Array

    @property
    def changed(self) -> Index:
        """The elements whose matrices change. Those that only move are not among them."""
        return self._sorted[0]

    def stiffness_times(self, displacements: Array) -> tuple[Index, Array]:
        """dK u for columns u: the freedoms where it is not zero, and its rows there."""
        freedoms, matrix = self._stiffness
        return freedoms, matrix @ displacements[freedoms]

    def stepped(self, elements: Elements) -> Elements:
        """Complex elements, from which any linear response comes with its derivative."""
        changed, kind, kinds = self._sorted
        by_element = elements.kind.copy()
        by_element[changed] = len(elements.matrices) + kind
        both = (
            np.concatenate([getattr(shells, field.name) for shells in (elements.kinds, kinds)])
            for field in fields(Shells)
        )
        matrices = np.concatenate([elements.matrices, self._matrices])
        model = self._stepped_model(elements.model)
        return _Stepped(model, elements.included, by_element, Shells(*both), matrices)

    def _stepped_model(self, model: Model) -> Model:
        return replace(
            model,
            nodes=model.nodes + 1j * STEP * self.nodes[: len(model.nodes)],
            thickness=model.thickness + 1j * STEP * self.thickness[: len(model.quads)],
            offset=model.offset + 1j * STEP * self.offset[: len(model.quads)],
        )

    @cached_property
    def _sorted(self) -> tuple[Index, Index, Shells]:
        """The elements that change, the kind of each, and one complex element of each kind."""
        model = self.elements.model
        moving = np.asarray(self.nodes.any(axis=1))
        moving = np.asarray((moving | moving[model.master])[model.quads].any(axis=1))
        maybe = np.flatnonzero(moving | (self.thickness != 0) | (self.offset != 0))
        quads = model.quads[maybe]
        shape = self.nodes[np.hstack([quads, model.master[quads]])] - self.nodes[quads[:, :1]]
        rates = np.column_stack([shape.reshape(-1, 24), self.thickness[maybe], self.offset[maybe]])
        rates = np.rint(rates / (GRAIN * np.abs(rates).max(initial=1e-300))).astype(np.int64)
        changes = rates.any(axis=1)
        changed = maybe[changes]
        traits = np.column_stack([rates[changes], self.elements.kind[changed]])
        rows = traits.view(f"V{traits.itemsize * traits.shape[1]}").ravel()
        _, first, kind = np.unique(rows, return_index=True, return_inverse=True)
        return changed, kind, shells_of(self._stepped_model(model), changed[first])

    @cached_property
    def _matrices(self) -> Array:
        return self._sorted[2].stiffness()

    @cached_property
    def _stiffness(self) -> tuple[Index, sparse.csr_array]:
        changed, kind, _ = self._sorted
        freedoms, local = np.unique(self.elements.freedoms(changed), return_inverse=True)
        local = local.reshape(-1, 24).astype(np.int32)
        # Plates that lie along the axes leave most entries exactly zero.
        rates = sparse.csr_array(self._matrices.imag.reshape(-1, 24 * 24) / STEP)[kind]
        row, column = np.divmod(rates.indices, 24)
        start = np.repeat(24 * np.arange(len(changed)), np.diff(rates.indptr))
        entries = (rates.data, (local.ravel()[start + row], local.ravel()[start + column]))
        return freedoms, sparse.csr_array(entries, shape=(len(freedoms), len(freedoms)))
