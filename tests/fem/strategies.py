"""Random rotations and structures for the property-based tests."""

from dataclasses import replace

import numpy as np
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from tests.fem.meshes import ALL, Structure, grid, joined

generators = st.integers(0, 2**32 - 1).map(np.random.default_rng)


def rotation(random):
    return Rotation.from_quat(random.standard_normal(4)).as_matrix()


def turned(vectors, turn):
    """(nodes, 6): translations and rotations, or forces and moments."""
    return (vectors.reshape(-1, 2, 3) @ turn.T).reshape(-1, 6)


def crooked_tee(random):
    """A model and its loads: warped, uneven and offset plates, one of them tied to the other."""
    web = grid(lambda s, t: (4 * s, 0, t), 4, 2)
    slab = grid(lambda s, t: (4 * s, 2 * t - 1, 1.4), 4, 2)
    tee = Structure(joined(web, slab), random.uniform(0.05, 0.2, 16), 1e4, 0.3)
    tee.hold(tee.at(x=0, y=0)[:3], ALL)
    master = tee.model.master.copy()
    master[tee.at(y=0, z=1.4)] = tee.at(y=0, z=1)
    nodes = tee.model.nodes + random.uniform(-0.08, 0.08, tee.model.nodes.shape)
    model = replace(tee.model, nodes=nodes, master=master, offset=random.uniform(-0.1, 0.1, 16))
    return model, random.standard_normal(tee.loads.shape)


def renumbered(model, random):
    """The same structure in a new order, and the old number of each new node."""
    old, elements = random.permutation(len(model.nodes)), random.permutation(len(model.quads))
    new = np.argsort(old)
    quads = np.array([np.roll(quad, random.integers(4)) for quad in new[model.quads[elements]]])
    flipped = random.random(len(quads)) < 0.5
    quads[flipped] = quads[flipped, ::-1]
    changes = {
        "nodes": model.nodes[old],
        "quads": quads,
        "thickness": model.thickness[elements],
        "offset": np.where(flipped, -1, 1) * model.offset[elements],
        "master": new[model.master[old]],
        "fixed": model.fixed[old],
    }
    return replace(model, **changes), old
