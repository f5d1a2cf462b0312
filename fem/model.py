"""A shell structure: nodes, four-node elements, rigid ties and supports.

Each node has six freedoms in global axes: u, v, w, rx, ry, rz. Freedom d of node n is number
6 n + d. Any consistent units serve.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Index = NDArray[np.intp]
Mask = NDArray[np.bool_]

FREEDOMS = 6
MOTIONS = (
    "translation along x",
    "translation along y",
    "translation along z",
    "rotation about x",
    "rotation about y",
    "rotation about z",
)


def isotropic(modulus: float, poisson: float) -> Array:
    """A row of `Model.elasticity`."""
    return np.array([modulus, modulus, poisson, modulus / (2 * (1 + poisson))])


@dataclass(frozen=True, eq=False)
class Model:
    """An element's normal follows its node order by the right-hand rule, and points to its top
    face. Its axis 1 is global x projected onto it (global z if it faces x), and axis 2 is the
    normal times axis 1.
    """

    nodes: Array  # (nodes, 3)
    quads: Index  # (elements, 4)
    thickness: Array  # (elements,)
    offset: Array  # (elements,): from the nodes to the mid-surface, along the normal
    elasticity: Array  # (elements, 4): E1, E2, Poisson's ratio 12, G
    master: Index  # (nodes,): the node that each moves rigidly with; itself if it is not tied
    fixed: Mask  # (nodes, 6)
    # (pairs, 3): two nodes and a freedom whose sum over them is held at zero. Two bearings then
    # share one reaction equally, and neither holds the other back.
    shared: Index

    def __post_init__(self) -> None:
        tied = self.master != np.arange(len(self.nodes))
        if tied[self.master].any():
            raise ValueError("a node is tied to a node that is itself tied")
        if self.fixed[tied].any() or tied[self.shared[:, :2]].any():
            raise ValueError("a tied node cannot be supported: support its master")
        if not (np.all(self.thickness > 0) and np.all(self.elasticity[:, [0, 1, 3]] > 0)):
            raise ValueError("every element needs a positive thickness and positive moduli")

    @property
    def size(self) -> int:
        return FREEDOMS * len(self.nodes)

    def place(self, node: int) -> str:
        x, y, z = self.nodes[node]
        return f"node {node} at ({x:.6g}, {y:.6g}, {z:.6g})"


def plain_model(
    nodes: Array, quads: Index, thickness: float | Array, elasticity: Array, fixed: Mask
) -> Model:
    """A model with no ties, offsets or shared supports."""
    count = len(quads)
    return Model(
        nodes,
        quads,
        np.broadcast_to(thickness, count),
        np.zeros(count),
        np.broadcast_to(elasticity, (count, 4)),
        np.arange(len(nodes)),
        fixed,
        np.empty((0, 3), dtype=np.intp),
    )


def rigid_arms(arms: Array) -> Array:
    """(..., 6, 6): the motion at the tip of each rigid arm, (..., 3), from that at its root."""
    link = np.zeros((*arms.shape[:-1], FREEDOMS, FREEDOMS), dtype=arms.dtype)
    link[..., range(FREEDOMS), range(FREEDOMS)] = 1
    for i, j, k in ((0, 1, 2), (1, 2, 0), (2, 0, 1)):
        link[..., i, 3 + j] = arms[..., k]
        link[..., i, 3 + k] = -arms[..., j]
    return link
