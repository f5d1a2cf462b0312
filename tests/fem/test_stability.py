from dataclasses import replace

import numpy as np
import pytest

from fem import SparseSolver, UnstableModelError
from fem.mirror import MirrorPlan, MirrorSolver
from tests.fem.meshes import ALL, Structure, U, V, W, grid, joined


def mirror_solver(model):
    return MirrorSolver(model, MirrorPlan(model, np.rint(model.nodes[:, 0]).astype(np.intp)))


both_solvers = pytest.mark.parametrize("solver", [SparseSolver, mirror_solver])


def strip(start=0):
    return grid(lambda s, t: (start + 4 * s, 2 * t - 1, 0), 4, 2)


@both_solvers
@pytest.mark.parametrize(
    ("supports", "motion"),
    [
        ([({"z": 0}, [V, W])], "translation along x"),
        ([({"z": 0}, [U, W])], "translation along y"),
        ([({"z": 0}, [U, V])], "translation along z or rotation about x or rotation about y"),
        ([({"y": 0}, [U, V, W])], "rotation about x"),
        ([({"x": 0}, [U, V, W])], "rotation about y"),
        ([({"z": 0}, [W]), ({"x": 0, "y": 0}, [U, V])], "rotation about z"),
        ([], "translation along x or .* or rotation about z"),
    ],
)
def test_the_free_motion_is_named(solver, supports, motion):
    plate = Structure(strip(), 0.1, 1e3, 0.3)
    for where, freedoms in supports:
        plate.hold(plate.at(**where), freedoms)
    with pytest.raises(UnstableModelError, match=f"no support prevents {motion}$"):
        solver(plate.model)


@both_solvers
def test_a_loose_part_is_named(solver):
    plates = Structure(joined(strip(), strip(5)), 0.1, 1e3, 0.3)
    plates.hold(plates.at(x=0), ALL)
    with pytest.raises(UnstableModelError, match=r"the part with node 15 at \(5, -1, 0\)"):
        solver(plates.model)


@both_solvers
@pytest.mark.parametrize("thread", [1e-6, 1e-7, 1e-8])
def test_a_model_that_hangs_by_a_thread_is_refused(solver, thread):
    plate = Structure(strip(), np.repeat([thread, 0.1], [2, 6]), 1e3, 0.3)
    plate.hold(plate.at(x=0), ALL)
    plate.loads[-1, W] = 1
    with pytest.raises(UnstableModelError, match=r"next to nothing resists .* of node"):
        solver(plate.model).solve(plate.loads)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"master": np.r_[0:12, 13, 14, 14]}, "tied to a node that is itself tied"),
        ({"master": np.r_[3, 1:15]}, "a tied node cannot be supported"),
        ({"thickness": np.zeros(8)}, "positive thickness"),
        ({"shared": np.array([[0, 14, U]])}, "both fixed and part of a shared support"),
    ],
)
def test_a_contradictory_model_is_refused(changes, message):
    plate = Structure(strip(), 0.1, 1e3, 0.3)
    plate.hold(plate.at(x=0), ALL)
    with pytest.raises(ValueError, match=message):
        SparseSolver(replace(plate.model, **changes))
