"""Linear buckling: the load factors λ at which K + λ Kg is singular.

Kg comes from the membrane forces at each element's centre, acting on the slopes of all three
translations of its mid-surface, and from the forces on rigid arms. Loads keep their direction.
Bilinear slopes understate a short wave's, so a coarse mesh gives factors that are too high.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from fem.assembly import Elements, elements_of
from fem.lanczos import Lanczos
from fem.model import FREEDOMS, Array, Index, Model, rigid_arms
from fem.shell import GAUSS
from fem.solver import Solver


@dataclass(frozen=True, eq=False)
class Modes:
    factors: Array  # positive, lowest first
    shapes: Array  # (modes, nodes, 6), largest translation 1


def buckling_modes(solver: Solver, loads: Array, count: int = 1, tolerance: float = 1e-4) -> Modes:
    """The lowest modes under nodal `loads`, (nodes, 6). There are none without compression."""
    model = solver.elements.model
    elements = elements_of(model)
    geometric = geometric_stiffness(elements, elements.included, solver.solve(loads))
    # Elements push on the arms that carry them, and so do the loads on tied nodes.
    arms = model.nodes - model.nodes[model.master]
    softening = _arm_stiffness(model, model.master, arms, loads[:, :3]) - geometric

    start = np.random.default_rng(0).standard_normal((model.size, count + 2))
    found = Lanczos(solver.solve, softening, softening @ start).settle(count, tolerance)
    shapes = found.vectors(slice(count)).reshape(-1, len(model.nodes), FREEDOMS)
    return Modes(found.factors[:count], unit_shapes(shapes))


def unit_shapes(shapes: Array) -> Array:
    """(modes, nodes, freedoms), scaled so that the node that moves most moves by 1."""
    reach = np.linalg.norm(shapes[..., :3], axis=-1).max(axis=-1)
    return np.asarray(shapes / reach[:, None, None])


def geometric_stiffness(
    elements: Elements, chosen: Index, displacements: Array
) -> sparse.csr_array:
    """That of the `chosen` elements, on the freedoms of the master nodes."""
    model, kinds, kind = elements.model, elements.kinds, elements.kind[chosen]
    moved = displacements.ravel()[elements.freedoms(chosen)][..., None]
    stress = (kinds.stress_operator()[kind] @ moved)[..., 0]
    forces = (stress * model.thickness[chosen, None])[:, [0, 2, 2, 1]]
    gradients, areas = kinds.gradients(GAUSS)
    slopes = np.einsum("kp,kpai,kpbj->kabij", areas, gradients, gradients).reshape(-1, 4, 16)
    by_corner = (forces[:, None] @ slopes[kind]).reshape(-1, 4, 4)

    count = len(chosen)
    blocks = sparse.bsr_array((by_corner, np.arange(count), np.arange(count + 1)))
    carriers, arms = model.master[model.quads[chosen]].ravel(), kinds.arms[kind].reshape(-1, 3)
    links = (rigid_arms(arms)[:, :3], carriers, np.arange(4 * count + 1))
    corners = sparse.csr_array(sparse.bsr_array(links, shape=(12 * count, model.size)))
    corners.eliminate_zeros()
    membrane = corners.T @ (sparse.kron(blocks.tocsr(), sparse.eye_array(3), "csr") @ corners)

    on_corners = (elements.matrices[kind] @ moved).reshape(-1, FREEDOMS)[:, :3]
    return sparse.csr_array(membrane + _arm_stiffness(model, carriers, arms, on_corners))


def _arm_stiffness(model: Model, roots: Index, arms: Array, forces: Array) -> sparse.csr_array:
    """An arm r that turns by θ draws its tip in by θ × (θ × r) / 2, against the force it exerts."""
    real = arms.any(axis=1)
    outer = arms[real, :, None] * forces[real, None]
    along = np.trace(outer, axis1=1, axis2=2)
    blocks = (outer + outer.swapaxes(1, 2)) / 2 - along[:, None, None] * np.eye(3)
    turns = FREEDOMS * roots[real, None] + np.arange(3, FREEDOMS)
    entries = (blocks.ravel(), (np.repeat(turns, 3, axis=1).ravel(), np.tile(turns, 3).ravel()))
    return sparse.csr_array(entries, shape=(model.size, model.size))
