"""Structured quad meshes of four-sided patches, built by gmsh."""

import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np

from fem.model import Array, Index

Point = tuple[float, float, float]

_QUAD = 3  # gmsh's number for the four-node quadrangle
_GMSH_LOCK = threading.Lock()  # gmsh keeps global state


class MesherError(RuntimeError):
    """gmsh is missing, or did not give the mesh asked for."""


@dataclass(frozen=True)
class Patch:
    corners: tuple[Point, Point, Point, Point]  # their order sets the elements' normal
    divisions: tuple[int, int]  # from the first corner to the second, and the second to the third


@dataclass(frozen=True, eq=False)
class Mesh:
    nodes: Array
    quads: Index
    patch: Index  # by element, ascending


def mesh_patches(patches: Sequence[Patch], grain: float) -> Mesh:
    """Nodes move to the nearest multiple of `grain`, and those that then coincide are joined.

    Nodes are sorted by x, y and z, and elements by patch and first node, so that the numbering
    does not depend on gmsh's.
    """
    with _gmsh() as gmsh:
        surfaces = [_add_patch(gmsh.model.geo, patch) for patch in patches]
        gmsh.model.geo.synchronize()
        gmsh.model.mesh.generate(2)
        tags, coordinates, _ = gmsh.model.mesh.getNodes()
        cells = [gmsh.model.mesh.getElements(2, surface) for surface in surfaces]
    counts = [patch.divisions[0] * patch.divisions[1] for patch in patches]
    for patch, count, (types, elements, _) in zip(patches, counts, cells, strict=True):
        if list(types) != [_QUAD] or len(elements[0]) != count:
            raise MesherError(f"gmsh did not mesh the patch {patch.corners} with {count} quads")

    lattice = np.rint(coordinates.reshape(-1, 3) / grain).astype(np.int64)
    places, node_of_row = np.unique(lattice, axis=0, return_inverse=True)
    node_of_tag = np.zeros(int(tags.max()) + 1, dtype=np.intp)
    node_of_tag[tags] = node_of_row.ravel()
    quads = node_of_tag[np.concatenate([nodes[0] for _, _, nodes in cells])].reshape(-1, 4)
    patch_of = np.repeat(np.arange(len(patches)), counts)
    order = np.lexsort((quads.sum(axis=1), quads.min(axis=1), patch_of))
    return Mesh(places * grain, quads[order], patch_of)


def _add_patch(geo: Any, patch: Patch) -> int:
    points = [geo.addPoint(*corner) for corner in patch.corners]
    lines = [geo.addLine(points[i], points[(i + 1) % 4]) for i in range(4)]
    for i, line in enumerate(lines):
        geo.mesh.setTransfiniteCurve(line, patch.divisions[i % 2] + 1)
    surface: int = geo.addSurfaceFilling([geo.addCurveLoop(lines)])
    geo.mesh.setTransfiniteSurface(surface, cornerTags=points)
    geo.mesh.setRecombine(2, surface)
    return surface


@contextmanager
def _gmsh() -> Iterator[Any]:
    try:
        import gmsh
    except (ImportError, OSError) as error:
        raise MesherError(
            f"gmsh could not be loaded: {error}. It needs graphics libraries even with no screen. "
            "On Debian or Ubuntu: apt-get install libglu1-mesa libgl1 libxrender1 libxcursor1 "
            "libxft2 libxinerama1 libgomp1"
        ) from error
    with _GMSH_LOCK:
        # Its signal handler fails off the main thread.
        gmsh.initialize(readConfigFiles=False, interruptible=False)
        try:
            gmsh.option.setNumber("General.Terminal", 0)
            gmsh.option.setNumber("Geometry.AutoCoherence", 0)
            gmsh.option.setNumber("Mesh.Smoothing", 0)
            # Even divisions of a straight line need no fine integration of its length.
            gmsh.option.setNumber("Mesh.LcIntegrationPrecision", 1e-4)
            yield gmsh
        finally:
            gmsh.finalize()
