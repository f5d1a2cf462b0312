import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from fem.mesh import MesherError, Patch, mesh_patches

FLANGE = Patch(((0, -1, 0), (6, -1, 0), (6, 1, 0), (0, 1, 0)), (3, 4))
WEB = Patch(((0, 0, 0), (6, 0, 0), (6, 0, 3), (0, 0, 1.5)), (3, 2))
GRAIN = 1 / 1200


def test_quads_cover_each_patch_and_face_as_its_corners_do():
    mesh = mesh_patches([FLANGE, WEB], GRAIN)
    assert mesh.quads.shape == (18, 4)
    assert all(len(set(quad)) == 4 for quad in mesh.quads)
    a, b, c, d = mesh.nodes[mesh.quads.T]
    areas = np.cross(c - a, d - b) / 2
    assert_allclose(areas[mesh.patch == 0], np.tile([0, 0, 1], (12, 1)), atol=1e-12)
    assert_allclose(areas[mesh.patch == 1].sum(axis=0), [0, -13.5, 0], atol=1e-12)


def test_patches_share_the_nodes_where_they_meet():
    mesh = mesh_patches([FLANGE, WEB], GRAIN)
    assert len(mesh.nodes) == 20 + 12 - 4
    shared = np.intersect1d(mesh.quads[mesh.patch == 0], mesh.quads[mesh.patch == 1])
    assert_allclose(mesh.nodes[shared], [[x, 0, 0] for x in (0, 2, 4, 6)])


def test_other_threads_get_the_same_mesh():
    expected = mesh_patches([FLANGE, WEB], GRAIN)
    with ThreadPoolExecutor(3) as pool:
        for mesh in pool.map(mesh_patches, [[FLANGE, WEB]] * 3, [GRAIN] * 3):
            assert_array_equal(mesh.nodes, expected.nodes)
            assert_array_equal(mesh.quads, expected.quads)


def test_a_missing_gmsh_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "gmsh", None)
    with pytest.raises(MesherError, match=r"could not be loaded.*libglu1-mesa"):
        mesh_patches([FLANGE], GRAIN)
