"""The fast path, for a long structure that is its own mirror image about y = 0.

Any load is the sum of a symmetric and an antisymmetric one. Each is solved on the half at
negative y, slice by slice, and each half is factorized only when a load first needs it.
"""

from functools import cached_property

import numpy as np
from scipy import sparse

from fem.assembly import elements_of
from fem.fronts import Factors, LostPivotError, Pattern
from fem.model import FREEDOMS, Array, Index, Model
from fem.solver import Solver, tie_matrix
from fem.stability import lost_pivot, require_restraint

# How each freedom changes sign in the mirror.
REFLECTION = np.array([1, -1, 1, -1, 1, -1])
# Load cases solved together: enough for dense speed, few enough to bound the memory.
BATCH = 96


class MirrorPlan:
    """What follows from a model's connections and supports, and survives a change of sizes."""

    def __init__(self, model: Model, slices: Index) -> None:
        """`slices` numbers the nodes' cross-sections along the structure."""
        require_restraint(model)
        self.quads, self.master = model.quads, model.master
        self.fixed, self.shared = model.fixed, model.shared
        self.twin = _twins(model.nodes)
        self.twin_element = _twins(model.nodes[model.quads].mean(axis=1))
        side = np.sign(model.nodes[:, 1] - model.nodes[self.twin, 1])
        lowest, highest = side[model.quads].min(axis=1), side[model.quads].max(axis=1)
        if np.any(lowest == -highest):
            raise ValueError("an element lies in the mirror plane or across it")
        if not (
            np.array_equal(np.sort(self.twin[model.quads]), np.sort(model.quads[self.twin_element]))
            and np.array_equal(self.twin[model.master], model.master[self.twin])
            and np.array_equal(side[model.master], side)
            and np.array_equal(model.fixed, model.fixed[self.twin])
            and np.array_equal(self.twin[model.shared[:, 0]], model.shared[:, 1])
        ):
            raise ValueError("the elements, ties and supports are not their own mirror image")
        self.half = np.flatnonzero(lowest < 0)
        self.touching_half = np.flatnonzero(lowest <= 0)
        self.pattern = Pattern(model.master[model.quads[self.half]], slices)

    def require_fit(self, model: Model) -> None:
        if not all(
            np.array_equal(getattr(self, name), getattr(model, name))
            for name in ("quads", "master", "fixed", "shared")
        ):
            raise ValueError("the plan was made for another mesh")
        corners = model.nodes[model.quads]
        normals = np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1])
        flip = REFLECTION[:3]
        facing = np.sign((normals * normals[self.twin_element] * flip).sum(axis=1))
        grain = 1e-9 * np.abs(model.nodes).max()
        if not (
            np.abs(model.nodes[self.twin] * flip - model.nodes).max() <= grain
            and np.abs(model.offset[self.twin_element] * facing - model.offset).max() <= grain
            and np.allclose(model.thickness[self.twin_element], model.thickness, 1e-9, 0)
            and np.allclose(model.elasticity[self.twin_element], model.elasticity, 1e-9, 0)
        ):
            raise ValueError("the sizes and materials are not their own mirror image")


class MirrorSolver(Solver):
    """`elements` holds only those that touch the half at negative y."""

    def __init__(self, model: Model, plan: MirrorPlan) -> None:
        plan.require_fit(model)
        self.elements = elements_of(model, plan.touching_half)
        # Twice the half's stiffness, since each unknown moves a node and its twin.
        blocks = plan.pattern.blocks(2 * self.elements.matrices, self.elements.kind[plan.half])
        ties = tie_matrix(model)
        self.halves = tuple(Half(model, plan, blocks, ties, parity) for parity in (1, -1))

    def respond(self, responses: sparse.csc_array, loads: sparse.csc_array) -> Array:
        result = np.zeros((responses.shape[1], loads.shape[1]))
        sizes = abs(loads).sum(axis=0)
        for half in self.halves:
            share = sparse.csc_array(half.basis.T @ loads)
            # What is left of a load of the other parity is rounding, not worth a factorization.
            cases = np.flatnonzero(abs(share).sum(axis=0) > 1e-13 * sizes)
            if not len(cases):
                continue
            share.sort_indices()
            cases = cases[np.argsort(share.indices[share.indptr[cases]], kind="stable")]
            reading = sparse.csr_array(responses.T @ half.basis)
            wanted = np.bincount(reading.indices, minlength=reading.shape[1]) > 0
            for batch in np.array_split(cases, -(-len(cases) // BATCH)):
                values = share[:, batch].toarray(order="C")
                half.factors.substitute(values, wanted)
                result[:, batch] += reading @ values
        return result


class Half:
    """The symmetric (parity 1) or antisymmetric (parity -1) motions of the model."""

    def __init__(
        self, model: Model, plan: MirrorPlan, blocks: Array, ties: sparse.csr_array, parity: int
    ) -> None:
        self._model, self._plan, self._blocks, self._ties = model, plan, blocks, ties
        self._signs = parity * REFLECTION
        held = model.fixed.copy()
        held[plan.twin == np.arange(len(held))] |= self._signs < 0
        for first, second, freedom in model.shared:
            held[[first, second], freedom] |= self._signs[freedom] > 0
        self._free = ~held[plan.pattern.nodes]

    @cached_property
    def basis(self) -> sparse.csr_array:
        """(freedoms, unknowns): how the whole model moves with each unknown."""
        position, freedom = np.nonzero(self._free)
        node = self._plan.pattern.nodes[position]
        twin = self._plan.twin[node]
        apart = twin != node
        unknown = FREEDOMS * position + freedom
        rows = np.concatenate([FREEDOMS * node + freedom, (FREEDOMS * twin + freedom)[apart]])
        signs = np.concatenate([np.ones(len(node)), self._signs[freedom][apart]])
        entries = (signs, (rows, np.concatenate([unknown, unknown[apart]])))
        masters = sparse.csr_array(entries, shape=(self._model.size, self._free.size))
        return sparse.csr_array(self._ties @ masters)

    @cached_property
    def factors(self) -> Factors:
        try:
            return self._plan.pattern.factorize(self._blocks, self._free)
        except LostPivotError as error:
            position, freedom = divmod(error.unknown, FREEDOMS)
            node = self._plan.pattern.nodes[position]
            raise lost_pivot(self._model, FREEDOMS * node + freedom) from None


def _twins(points: Array) -> Index:
    """The mirror image of each point."""
    # An irrational grain keeps round coordinates away from the edges between cells.
    cells = np.rint(points / (np.pi * 1e-9 * np.abs(points).max()))
    mirrored = cells * REFLECTION[:3]
    twin = np.empty(len(points), dtype=np.intp)
    twin[np.lexsort(mirrored.T)] = np.lexsort(cells.T)
    if not np.array_equal(cells[twin], mirrored):
        raise ValueError("the mesh is not its own mirror image about y = 0")
    return twin
