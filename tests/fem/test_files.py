import gmsh
import meshio
import numpy as np
import pytest

from fem.files import mesh_bytes

NODES = np.array([[x, y, 0.1 * x] for x in (0.0, 1.0, 3.0) for y in (0.0, 2.0)])
QUADS = np.array([[0, 2, 3, 1], [2, 4, 5, 3]])
POINTS = {"displacement": NODES / 7}
CELLS = {"stress": np.array([[1.0, 2.0, 3.0], [4.0, 5.0, 6.0]]), "thickness": np.array([8.0, 9.0])}


def written(folder, suffix):
    path = folder / f"mesh{suffix}"
    path.write_bytes(mesh_bytes(suffix, NODES, QUADS, POINTS, CELLS))
    return path


@pytest.mark.parametrize(("suffix", "reader"), [(".vtu", meshio.vtu), (".msh", meshio.gmsh)])
def test_mesh_and_fields_come_back_exactly(tmp_path, suffix, reader):
    mesh = reader.read(written(tmp_path, suffix))
    assert np.array_equal(mesh.points, NODES)
    assert np.array_equal(mesh.cells_dict["quad"], QUADS)
    assert np.array_equal(mesh.point_data["displacement"], POINTS["displacement"])
    for name, values in CELLS.items():
        assert np.array_equal(mesh.cell_data[name][0], values)


def test_gmsh_itself_opens_the_msh_file(tmp_path):
    gmsh.initialize(readConfigFiles=False, interruptible=False)
    try:
        gmsh.option.setNumber("General.Terminal", 0)
        gmsh.open(str(written(tmp_path, ".msh")))
        _, corners = gmsh.model.mesh.getElementsByType(3)
        views = {
            gmsh.view.option.getString(tag, "Name"): np.array(gmsh.view.getModelData(tag, 0)[2])
            for tag in gmsh.view.getTags()
        }
    finally:
        gmsh.finalize()
    assert np.array_equal(corners, QUADS.ravel() + 1)
    assert views.keys() == POINTS.keys() | CELLS.keys()
    for name, values in (POINTS | CELLS).items():
        assert np.array_equal(views[name].ravel(), values.ravel())


def test_an_unknown_format_is_refused():
    with pytest.raises(ValueError, match=r"'\.stl' is not a mesh format"):
        mesh_bytes(".stl", NODES, QUADS, {}, {})
