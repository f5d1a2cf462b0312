"""The same mesh in OpenSeesPy: ShellMITC4 and Mumps, in a process of its own.

OpenSees has no shell offsets, so each element's corners are put on its mid-surface. Where that
parts a node in two, or a node is tied, a rigid link joins them.
"""

import os
import pickle
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np
from scipy import sparse

from fem.assembly import shells_of
from fem.model import FREEDOMS, Array, Index, Model, isotropic, rigid_arms

MISSING = "OpenSeesPy is not installed: `pip install '.[bench]'`."
BEARING_STIFFNESS = 1e11  # N/mm: some 100,000 times that of the steel around a bearing


@dataclass(frozen=True, eq=False)
class Job:
    model: Model
    loads: sparse.csc_array  # (freedoms, cases)
    nodes: Index  # whose displacements are wanted
    elements: Index  # whose stresses are wanted, under the last case


@dataclass(frozen=True, eq=False)
class Answer:
    seconds: float  # wall time from the mesh to the displacements, without imports
    displacements: Array  # (cases, nodes, 3)
    stresses: Array  # (elements,): the membrane stress along axis 1


@dataclass(frozen=True, eq=False)
class MidSurfaces:
    points: Array
    quads: Index  # the first edge of each runs along its axis 1
    carrier: Index  # by node of the model: the point that has its freedoms
    master: Index  # by point


def installed() -> bool:
    return find_spec("openseespy") is not None


def run(job: Job, threads: int = 1) -> Answer:
    counts = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), str(threads))
    serve = "import sys; from benchmarks.peer_opensees import serve; serve(sys.argv[1])"
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "job.pickle")
        path.write_bytes(pickle.dumps(job))
        done = subprocess.run(
            [sys.executable, "-c", serve, path],
            cwd=Path(__file__).parents[1],
            env=os.environ | counts,
            capture_output=True,
            text=True,
        )
        if done.returncode:
            raise RuntimeError(f"OpenSeesPy failed:\n{done.stderr[-3000:]}")
        answer: Answer = pickle.loads(path.read_bytes())
    return answer


def serve(path: str) -> None:
    job: Job = pickle.loads(Path(path).read_bytes())
    Path(path).write_bytes(pickle.dumps(_solve(import_module("openseespy.opensees"), job)))


def _solve(ops: Any, job: Job) -> Answer:
    mesh = _mid_surfaces(job.model)
    start = time.perf_counter()
    ops.model("basic", "-ndm", 3, "-ndf", FREEDOMS)
    _add_mesh(ops, job.model, mesh)
    _add_supports(ops, job.model, mesh)
    _add_loads(ops, job, mesh)
    ops.constraints("Transformation")
    ops.numberer("Plain")  # Mumps does its own ordering
    ops.system("Mumps", "-matrixType", 1)  # symmetric and positive definite
    ops.algorithm("Linear", "-factorOnce")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    carriers = mesh.carrier[job.nodes]
    moved = []
    for case in range(job.loads.shape[1]):
        if case:  # a linear step from the last case's state puts rigid links out by several percent
            ops.reset()
            ops.setTime(float(case))
        if ops.analyze(1):
            raise RuntimeError("the analysis failed")
        moved.append([ops.nodeDisp(point) for point in carriers.tolist()])
    seconds = time.perf_counter() - start
    arms = rigid_arms(job.model.nodes[job.nodes] - mesh.points[carriers])
    forces = [_membrane_force(ops, element) for element in job.elements.tolist()]
    stresses = np.array(forces) / job.model.thickness[job.elements]
    return Answer(seconds, np.einsum("nij,cnj->cni", arms[:, :3], moved), stresses)


def _membrane_force(ops: Any, element: int) -> float:
    """The first of the eight resultants at each Gauss point, averaged."""
    ops.eleResponse(element, "forces")  # a linear step leaves the sections as they were before it
    return float(np.mean(ops.eleResponse(element, "stresses")[::8]))


def _mid_surfaces(model: Model) -> MidSurfaces:
    axes = shells_of(model, np.arange(len(model.quads))).axes
    shifts = np.round(model.offset[:, None] * axes[:, 2], 9)
    # Sorted by node and then by distance from it, so a node's first point is its nearest.
    keys = np.column_stack(
        [model.quads.ravel(), np.repeat(np.abs(model.offset), 4), np.repeat(shifts, 4, axis=0)]
    )
    distinct, corner = np.unique(keys, axis=0, return_inverse=True)
    node = distinct[:, 0].astype(np.intp)
    carrier = np.searchsorted(node, np.arange(len(model.nodes)))
    corners = model.nodes[model.quads]
    edges = np.roll(corners, -1, axis=1) - corners
    edges /= np.linalg.norm(edges, axis=2, keepdims=True)
    first = np.einsum("eci,ei->ec", edges, axes[:, 0]).argmax(axis=1)
    quads = np.take_along_axis(corner.reshape(-1, 4), (first[:, None] + np.arange(4)) % 4, axis=1)
    points = model.nodes[node] + distinct[:, 2:]
    return MidSurfaces(points, quads, carrier, carrier[model.master[node]])


def _add_mesh(ops: Any, model: Model, mesh: MidSurfaces) -> None:
    for point, place in enumerate(mesh.points.tolist()):
        ops.node(point, *place)
    traits = np.column_stack([model.thickness, model.elasticity])
    sections, section = np.unique(traits, axis=0, return_inverse=True)
    for tag, (thickness, along, across, poisson, shear) in enumerate(sections.tolist()):
        if np.allclose([along, across, poisson, shear], isotropic(across, poisson)):
            ops.section("ElasticMembranePlateSection", tag, across, poisson, thickness, 0.0)
        else:
            constants = (along, across, across, poisson, 0.0, 0.0, shear, shear, shear)
            ops.nDMaterial("ElasticOrthotropic", tag, *constants)
            ops.section("PlateFiber", tag, tag, thickness)
    for element, row in enumerate(np.column_stack([mesh.quads, section]).tolist()):
        ops.element("ShellMITC4", element, *row)
    for point, master in enumerate(mesh.master.tolist()):
        if master != point:
            ops.rigidLink("beam", master, point)


def _add_supports(ops: Any, model: Model, mesh: MidSurfaces) -> None:
    """OpenSees can't hold a sum at zero, but three springs store the energy k (a + b)² / 2:
    2k from each node to the ground, and -k between them.
    """
    for node in np.flatnonzero(model.fixed.any(axis=1)):
        ops.fix(int(mesh.carrier[node]), *model.fixed[node].astype(int).tolist())
    ground, element = len(mesh.points), len(mesh.quads)
    ops.node(ground, 0.0, 0.0, 0.0)
    ops.fix(ground, *[1] * FREEDOMS)
    ops.uniaxialMaterial("Elastic", 1, 2 * BEARING_STIFFNESS)
    ops.uniaxialMaterial("Elastic", 2, -BEARING_STIFFNESS)
    for first, second, freedom in model.shared.tolist():
        a, b = mesh.carrier[[first, second]].tolist()
        for start, end, material in ((ground, a, 1), (ground, b, 1), (a, b, 2)):
            ops.element("zeroLength", element, start, end, "-mat", material, "-dir", freedom + 1)
            element += 1


def _add_loads(ops: Any, job: Job, mesh: MidSurfaces) -> None:
    """Case n acts only in step n, so that no step changes the model and forces a factorization."""
    arms = rigid_arms(job.model.nodes - mesh.points[mesh.carrier])
    for case in range(job.loads.shape[1]):
        ops.timeSeries("Rectangular", case, case + 0.5, case + 1.5)
        ops.pattern("Plain", case, case)
        forces = job.loads[:, [case]].toarray().reshape(-1, FREEDOMS)
        for node in np.unique(np.flatnonzero(forces) // FREEDOMS):
            ops.load(int(mesh.carrier[node]), *(forces[node] @ arms[node]).tolist())
