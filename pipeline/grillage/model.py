"""A study as arrays, and its equations of equilibrium scaled for the solvers."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array, diags_array

from checks.arrays import Array, Mask
from checks.bending_torsion import twist_shares
from fem.grillage import Grillage
from pipeline.grillage.study import Study
from pipeline.grillage.tables import FREEDOMS


@dataclass(frozen=True, eq=False)
class Model:
    grillage: Grillage
    strengths: Array  # (members, 3): M0, M0 and T0
    loads: Array  # (nodes, 3); those that go straight into a support are left out

    @cached_property
    def equilibrium(self) -> csr_array:
        return self.grillage.equilibrium()

    @property
    def free(self) -> Mask:
        return ~self.grillage.held

    def scaled(self, strengths: Array) -> tuple[csr_array, Array]:
        """The free equations in forces over these strengths, and what each was multiplied by."""
        matrix = csr_array(self.equilibrium @ diags_array(strengths.ravel()))
        largest = abs(matrix).max(axis=1).toarray().reshape(-1, 3)
        # One scale for both rotations, or a trace of rounding in a direction would count in full.
        largest[:, 1:] = largest[:, 1:].max(axis=1, keepdims=True)
        largest[largest == 0] = largest.max(axis=0)[np.nonzero(largest == 0)[1]]
        scales = 1 / largest[self.free]
        return csr_array(diags_array(scales) @ matrix[self.free.ravel()]), scales

    def at_nodes(self, values: Array) -> Array:
        """Values of the free freedoms as (nodes, 3), with zeros at the supports."""
        spread = np.zeros(self.loads.shape)
        spread[self.free] = values
        return spread

    def imbalance(self, factor: float, forces: Array) -> float:
        """The worst error over the largest load, which for a moment acts on the longest member."""
        errors = (self.equilibrium @ forces.ravel()).reshape(-1, 3) - factor * self.loads
        errors[:, 1:] /= self.grillage.lengths.max()
        return float(np.abs(errors[self.free]).max() / np.abs(factor * self.loads).max())


def model_of(study: Study) -> Model:
    nodes, members = study.layout.nodes, study.layout.members
    held = np.array([[freedom in node.held for freedom in FREEDOMS] for node in nodes])
    points = np.array([(node.x, node.y) for node in nodes])
    grillage = Grillage(points, np.array([member.ends for member in members]), held)
    strengths = np.array([study.strengths[member.section] for member in members])[:, [0, 0, 1]]
    return Model(grillage, strengths, np.outer(study.loads, [1.0, 0.0, 0.0]) * ~held)


def end_flows(strains: Array) -> Array:
    """Each member's M0 θ at both ends and T0 φ, as a bending and a twisting part for each end."""
    bending, twisting = strains.reshape(-1, 3)[:, :2], strains[2::3]
    shared = twist_shares(bending, twisting) * twisting[:, None]
    return np.column_stack([bending.ravel(), shared.ravel()])
