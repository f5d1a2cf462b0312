"""A mesh and its results, as the bytes of a file that ParaView or gmsh opens."""

import tempfile
from collections.abc import Mapping
from pathlib import Path

import numpy as np

from fem.model import Array, Index

# meshio would take .msh for ANSYS's format. Version 2.2 is the one that most programs read.
FORMATS = {".vtu": "vtu", ".msh": "gmsh22"}


def mesh_bytes(
    suffix: str,
    nodes: Array,
    quads: Index,
    point_data: Mapping[str, Array],
    cell_data: Mapping[str, Array],
) -> bytes:
    """Each field has a row for every node or element: one number, or three."""
    import meshio  # slow to import, and most runs never need it

    if suffix not in FORMATS:
        raise ValueError(f"{suffix!r} is not a mesh format: use {' or '.join(FORMATS)}")
    cells: dict[str, object] = {name: [values] for name, values in cell_data.items()}
    if suffix == ".msh":
        tags = [np.ones(len(quads), dtype=np.int32)]
        cells |= {"gmsh:physical": tags, "gmsh:geometrical": tags}
    mesh = meshio.Mesh(nodes, [("quad", quads)], dict(point_data), cells)
    with tempfile.TemporaryDirectory() as folder:  # meshio writes these formats only to a path
        path = Path(folder, f"mesh{suffix}")
        mesh.write(path, file_format=FORMATS[suffix])
        return path.read_bytes()
