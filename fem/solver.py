"""Static solutions of any mesh, from one sparse factorization."""

from abc import ABC, abstractmethod

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from fem.assembly import Elements, elements_of
from fem.model import FREEDOMS, Array, Model, rigid_arms
from fem.stability import UnstableModelError, lost_pivot, require_restraint

# A pivot this far below its diagonal entry has lost nearly all its digits.
LEAST_PIVOT = 1e-14
# The most that rounding may change a solution by, as a fraction of it.
MOST_ROUNDING = 1e-2


class Solver(ABC):
    """A factorized model. Loads and responses are columns over all of its freedoms."""

    elements: Elements

    @abstractmethod
    def respond(self, responses: sparse.csc_array, loads: sparse.csc_array) -> Array:
        """(responses, loads): each response's product with each load's displacements.

        By reciprocity the two may change places, and it is the loads that cost time. So an
        influence surface comes from passing its response as the load.
        """

    def solve(self, loads: Array) -> Array:
        """Displacements under nodal loads, both of shape (nodes, 6) or (nodes, 6, cases)."""
        size = self.elements.model.size
        every = sparse.csc_array(sparse.eye_array(size))
        return self.respond(every, sparse.csc_array(loads.reshape(size, -1))).reshape(loads.shape)


def tie_matrix(model: Model) -> sparse.csr_array:
    """(freedoms, freedoms): the motion of every node from that of the masters."""
    links = rigid_arms(model.nodes - model.nodes[model.master])
    blocks = (links, model.master, np.arange(len(links) + 1))
    ties = sparse.csr_array(sparse.bsr_array(blocks, shape=(model.size, model.size)))
    ties.eliminate_zeros()
    return ties


def support_matrix(model: Model) -> sparse.csr_array:
    """(freedoms, unknowns): the motion of the masters that the supports leave free."""
    first, second = (FREEDOMS * model.shared[:, end] + model.shared[:, 2] for end in (0, 1))
    free = (~model.fixed & (model.master == np.arange(len(model.nodes)))[:, None]).ravel()
    if not (free[first].all() and free[second].all()):
        raise ValueError("a freedom is both fixed and part of a shared support")
    free[second] = False
    own = np.flatnonzero(free)
    columns = np.concatenate([np.arange(len(own)), np.searchsorted(own, first)])
    signs = np.concatenate([np.ones(len(own)), -np.ones(len(second))])
    entries = (signs, (np.concatenate([own, second]), columns))
    return sparse.csr_array(entries, shape=(model.size, len(own)))


class SparseSolver(Solver):
    """The plain path: SuperLU on the assembled matrix."""

    def __init__(self, model: Model) -> None:
        require_restraint(model)
        self.elements = elements_of(model)
        self._ties = tie_matrix(model)
        self._stiffness = self.elements.stiffness()
        supports = support_matrix(model)
        self._basis = self._ties @ supports
        reduced = sparse.csc_array(supports.T @ self._stiffness @ supports)
        try:
            self._factors = splu(
                reduced, "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options={"SymmetricMode": True}
            )
        except RuntimeError as error:
            raise UnstableModelError("the model is unstable: its stiffness is singular") from error
        kept = self._factors.U.diagonal()[self._factors.perm_c] / reduced.diagonal()
        if not (kept.min() > LEAST_PIVOT and self._rounding(reduced) < MOST_ROUNDING):
            raise lost_pivot(model, int(abs(supports[:, [int(kept.argmin())]]).argmax()))

    def _rounding(self, reduced: sparse.csc_array) -> float:
        """How far a step of refinement moves a trial solution. Rounding alone can leave a pivot
        that looks sound, and this shows it.
        """
        scale = np.sqrt(reduced.diagonal())
        load = scale * np.random.default_rng(0).standard_normal(len(scale))
        trial = self._factors.solve(load)
        change = self._factors.solve(load - reduced @ trial)
        return float(np.linalg.norm(scale * change) / np.linalg.norm(scale * trial))

    def respond(self, responses: sparse.csc_array, loads: sparse.csc_array) -> Array:
        unknowns = self._factors.solve((self._basis.T @ loads).toarray())
        return np.asarray((responses.T @ self._basis) @ unknowns)

    def reactions(self, loads: Array, displacements: Array) -> Array:
        """What the supports exert, in the shape of the loads."""
        size = self.elements.model.size
        resisted = self._stiffness @ displacements.reshape(size, -1)
        return np.asarray(resisted - self._ties.T @ loads.reshape(size, -1)).reshape(loads.shape)
