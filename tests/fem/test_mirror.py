"""The fast solver against the plain one, on a small bridge."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import sparse

from fem import SparseSolver
from fem.mirror import BATCH, MirrorPlan, MirrorSolver
from fem.responses import picking
from pipeline.girder.analysis import shell_model
from tests.pipeline.girder.bridges import PLATES, bridge


@pytest.fixture(scope="module")
def shell():
    blocks = [(7, PLATES), (15, (400.0, 20.0, 12.0, 450.0, 25.0))]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("pipeline.girder.topology.LEAST_ELEMENTS_PER_SPAN", 1)
        coarse = shell_model(*bridge([10, 12], blocks, ribs=1, cracked_fraction=0.15))
        assert len(coarse.stations) < 60
    return coarse


@pytest.mark.parametrize(
    "stage", ["steel", "short-term", pytest.param("long-term", marks=pytest.mark.slow)]
)
def test_any_load_gives_the_plain_solver_s_answer(shell, stage):
    model = shell.model(stage)
    fast, plain = shell.solver(stage), SparseSolver(model)
    random = np.random.default_rng(0)
    loads = random.standard_normal((len(model.nodes), 6, 3)) * np.repeat([1, 1e3], 3)[:, None]
    loads[..., 2] = 0
    expected, found = plain.solve(loads), fast.solve(loads)
    for freedom in range(6):
        size = np.abs(expected[:, freedom]).max()
        assert_allclose(found[:, freedom], expected[:, freedom], atol=1e-7 * size)

    # Point loads skip part of the substitution, and these fill more than one batch.
    points = picking(model.size, random.choice(model.size, BATCH + 5))
    responses = sparse.csc_array(loads.reshape(model.size, -1))
    expected = plain.respond(points, responses).T
    assert_allclose(fast.respond(responses, points), expected, atol=1e-7 * np.abs(expected).max())


def nudged(values, row, by):
    changed = values.copy()
    changed[row] += by
    return changed


@pytest.mark.parametrize("field", ["nodes", "thickness", "offset", "elasticity"])
def test_unsymmetric_sizes_are_refused(shell, field):
    model = shell.model("steel")
    plan = MirrorPlan(model, shell.topology.station[: len(model.nodes)])
    lopsided = replace(model, **{field: nudged(getattr(model, field), 5, 0.01)})
    with pytest.raises(ValueError, match="not their own mirror image"):
        MirrorSolver(lopsided, plan)


@pytest.mark.parametrize("field", ["nodes", "fixed", "master"])
def test_an_unsymmetric_mesh_is_refused(shell, field):
    model = shell.model("steel")
    lopsided = replace(model, **{field: nudged(getattr(model, field), 5, True)})
    with pytest.raises(ValueError, match="own mirror image"):
        MirrorPlan(lopsided, shell.topology.station[: len(model.nodes)])


def test_a_plan_serves_only_its_own_mesh(shell):
    plan = MirrorPlan(shell.model("long-term"), shell.topology.station)
    with pytest.raises(ValueError, match="made for another mesh"):
        MirrorSolver(shell.model("steel"), plan)


def test_slices_must_be_neighbours(shell):
    with pytest.raises(ValueError, match="slices that are not neighbours"):
        MirrorPlan(shell.model("long-term"), 2 * shell.topology.station)
