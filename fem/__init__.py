"""Four-node shells on scipy: meshes, solvers, section forces and influence surfaces."""

from fem.assembly import stresses
from fem.model import Model, isotropic, plain_model
from fem.solver import SparseSolver
from fem.stability import UnstableModelError

__all__ = ["Model", "SparseSolver", "UnstableModelError", "isotropic", "plain_model", "stresses"]
