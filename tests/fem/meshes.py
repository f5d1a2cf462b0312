"""Small meshes, supports and consistent loads, built without gmsh."""

from dataclasses import dataclass

import numpy as np

from fem import SparseSolver, isotropic, plain_model
from fem.assembly import areas

U, V, W, RX, RY, RZ = range(6)
ALL = list(range(6))


def grid(place, along, across):
    """Nodes and quads of the surface `place(s, t)`, for s and t from 0 to 1."""
    s, t = np.meshgrid(np.linspace(0, 1, along + 1), np.linspace(0, 1, across + 1), indexing="ij")
    nodes = np.stack(np.broadcast_arrays(*place(s, t), s)[:3], axis=-1).reshape(-1, 3)
    at = np.arange(len(nodes)).reshape(s.shape)
    quads = np.stack([at[:-1, :-1], at[1:, :-1], at[1:, 1:], at[:-1, 1:]], axis=-1)
    return nodes, quads.reshape(-1, 4)


def rectangle(length, width, along, across):
    return grid(lambda s, t: (length * s, width * t, 0), along, across)


def joined(*meshes):
    """One mesh, with coinciding nodes merged and the elements in their given order."""
    starts = np.cumsum([0, *(len(nodes) for nodes, _ in meshes)])
    nodes = np.vstack([nodes for nodes, _ in meshes])
    quads = np.vstack([quads + start for (_, quads), start in zip(meshes, starts, strict=False)])
    cells = np.rint(nodes / (np.pi * 1e-8 * np.abs(nodes).max())).astype(int)
    _, first, number = np.unique(cells, axis=0, return_index=True, return_inverse=True)
    return nodes[first], number.ravel()[quads]


class Structure:
    """A model in the making, with one load case."""

    def __init__(self, mesh, thickness, modulus, poisson):
        nodes, quads = mesh
        fixed = np.zeros((len(nodes), 6), dtype=bool)
        self.model = plain_model(nodes, quads, thickness, isotropic(modulus, poisson), fixed)
        self.loads = np.zeros((len(nodes), 6))

    def at(self, **coordinates):
        """The nodes with these values of x, y or z."""
        nodes = self.model.nodes
        gaps = [np.abs(nodes[:, "xyz".index(axis)] - to) for axis, to in coordinates.items()]
        found = np.flatnonzero(np.max(gaps, axis=0) < 1e-9 * np.abs(nodes).max())
        assert len(found), coordinates
        return found

    def hold(self, nodes, freedoms):
        self.model.fixed[np.ix_(nodes, freedoms)] = True

    def mirror(self, axis, at=0.0):
        normal = "xyz".index(axis)
        self.hold(self.at(**{axis: at}), [normal, *(3 + d for d in range(3) if d != normal)])

    def load_edge(self, nodes, freedom, intensity):
        """Per length, along a straight row of nodes; constant, or linear between their values."""
        values = np.broadcast_to(intensity, len(nodes))
        lengths = np.linalg.norm(np.diff(self.model.nodes[nodes], axis=0), axis=1)
        self.loads[nodes[:-1], freedom] += lengths * (2 * values[:-1] + values[1:]) / 6
        self.loads[nodes[1:], freedom] += lengths * (values[:-1] + 2 * values[1:]) / 6

    def load_area(self, traction):
        """Per area: one vector, or one for each element."""
        shares = areas(self.model)[:, None] / 4 * traction
        np.add.at(self.loads[:, :3], self.model.quads, shares[:, None])

    def solve(self):
        return SparseSolver(self.model).solve(self.loads)


@dataclass(frozen=True)
class Benchmark:
    name: str
    compute: object  # gives our figure
    reference: float
    gate: tuple[float, float] | None  # on figure / reference; None where it is only reported


def within(fraction):
    return (1 - fraction, 1 + fraction)


def rate(errors):
    """The order of convergence, from the errors on meshes that halve in size."""
    return -np.polyfit(np.arange(len(errors)), np.log2(np.abs(errors)), 1)[0]
