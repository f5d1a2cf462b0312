from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from numpy.testing import assert_allclose
from scipy import linalg, sparse

from fem import SparseSolver
from fem.buckling import buckling_modes, geometric_stiffness
from fem.lanczos import Lanczos, NoConvergenceError
from tests.fem.buckling_problems import loaded_plate, modes_of, twin_girders
from tests.fem.meshes import ALL, Structure, U, V, W, grid, joined, rectangle
from tests.fem.strategies import crooked_tee, generators, renumbered, rotation, turned
from tests.fem.test_stability import mirror_solver

RIGIDITY = 1e6 * 0.01**3 / 12


def column(push=1.0):
    """A cantilever, 40 long and 1 wide."""
    strip = Structure(grid(lambda s, t: (40 * s, t - 0.5, 0), 40, 2), 0.01, 1e6, 0.0)
    strip.hold(strip.at(x=0), ALL)
    strip.load_edge(strip.at(x=40), U, -push)
    return strip


@pytest.mark.parametrize("solver", [SparseSolver, mirror_solver])
def test_euler_s_column_on_either_solver(solver):
    strip = column()
    modes = buckling_modes(solver(strip.model), strip.loads, 2)
    assert modes.factors == pytest.approx(RIGIDITY * (np.pi / 80 * np.array([1, 3])) ** 2, 0.003)
    wave = 1 - np.cos(np.pi / 80 * strip.model.nodes[:, 0])
    assert_allclose(np.abs(modes.shapes[0, :, W]), wave, atol=1e-3)


def test_a_column_buckles_in_its_own_plane_too():
    strip = column()
    strip.hold(strip.at(z=0), [W])
    assert modes_of(strip).factors == pytest.approx(1e6 * 0.01 / 12 * (np.pi / 80) ** 2, 0.003)


@pytest.mark.parametrize("push", [0.0, -1.0])
def test_without_compression_there_is_no_mode(push):
    modes = modes_of(column(push))
    assert modes.factors.shape == (0,)
    assert modes.shapes.shape == (0, 123, 6)


@pytest.mark.parametrize("scale", [1e-9, 1e9])
def test_the_critical_load_does_not_depend_on_the_load_given(scale):
    assert scale * modes_of(column(scale), 3).factors == pytest.approx(
        modes_of(column(), 3).factors
    )


def test_a_load_on_a_rigid_arm_buckles_a_column_sooner():
    """With an arm a beyond the free end, kL tan kL = L/a: kL = 0.86033 for a = L."""
    strip = column().model
    tip = np.flatnonzero(strip.nodes[:, 0] == 40)[1]
    nodes, fixed = np.vstack([strip.nodes, [80, 0, 0]]), np.pad(strip.fixed, ((0, 1), (0, 0)))
    master = np.r_[:120, tip, tip, tip, tip]
    loads = np.zeros(fixed.shape)
    loads[-1, U] = -1
    solver = SparseSolver(replace(strip, nodes=nodes, fixed=fixed, master=master))
    assert buckling_modes(solver, loads).factors == pytest.approx(
        RIGIDITY * (0.86033 / 40) ** 2, 1e-3
    )


def test_a_rigid_link_between_elements_sways_with_the_column():
    """A cantilever of length L, a rigid link as long, and a stiff plate as long again, loaded at
    its end: kL tan kL = 1/2, so kL = 0.65327.
    """
    upper = grid(lambda s, t: (80 + 40 * s, t - 0.5, 0), 4, 2)
    lower = grid(lambda s, t: (40 * s, t - 0.5, 0), 40, 2)
    strip = Structure(joined(lower, upper), np.repeat([0.1, 2.0], [80, 8]), 1e6, 0.0)
    strip.hold(strip.at(x=0), ALL)
    strip.model.master[strip.at(x=80)] = strip.at(x=40)
    strip.load_edge(strip.at(x=120), U, -1)
    assert modes_of(strip).factors == pytest.approx(1e3 * RIGIDITY * (0.65327 / 40) ** 2, 1e-3)


def test_an_offset_plate_buckles_as_one_meshed_on_its_mid_surface():
    strip = column()
    expected = modes_of(strip, 3).factors
    strip.model = replace(strip.model, offset=np.full(80, 2.0))
    # The same line of thrust, through an arm on each node of the end.
    end = strip.at(x=40)
    nodes = np.vstack([strip.model.nodes, strip.model.nodes[end] + [0, 0, 2]])
    fixed, master = np.pad(strip.model.fixed, ((0, 3), (0, 0))), np.r_[:123, end]
    solver = SparseSolver(replace(strip.model, nodes=nodes, fixed=fixed, master=master))
    loads = np.vstack([0 * strip.loads, strip.loads[end]])
    assert buckling_modes(solver, loads, 3).factors == pytest.approx(expected, 1e-4)


@settings(max_examples=5)
@given(generators)
def test_turning_and_renumbering_change_no_factor(random):
    model, loads = crooked_tee(random)
    expected = buckling_modes(SparseSolver(model), loads, 3).factors
    turn = rotation(random)
    other, old = renumbered(replace(model, nodes=model.nodes @ turn.T), random)
    found = buckling_modes(SparseSolver(other), turned(loads, turn)[old], 3).factors
    assert found == pytest.approx(expected, 1e-6)


@pytest.mark.parametrize(
    ("stress", "aspect"), [("compression", 2**0.5), ("shear", 3), ("bending", 2)]
)
def test_no_mode_is_skipped(stress, aspect):
    """Against a dense solution. These have close factors, or as many negative as positive."""
    plate = loaded_plate(stress, aspect, n=6)
    solver = SparseSolver(plate.model)
    elements, free = solver.elements, ~plate.model.fixed.ravel()
    geometric = geometric_stiffness(elements, elements.included, solver.solve(plate.loads))
    matrices = (matrix.toarray()[free][:, free] for matrix in (-geometric, elements.stiffness()))
    expected = 1 / linalg.eigvalsh(*matrices)[:-6:-1]
    assert modes_of(plate, 5).factors == pytest.approx(expected, 1e-6)


def test_a_model_with_fewer_modes_than_asked_for_gives_those_it_has():
    plate = Structure(rectangle(1, 1, 1, 1), 0.01, 1e6, 0.0)
    plate.hold(plate.at(x=0), ALL)
    plate.load_edge(plate.at(x=1), U, -1)
    assert len(modes_of(plate, 10).factors) == 6  # three translations of two nodes


def test_a_search_that_does_not_settle_says_so(monkeypatch):
    monkeypatch.setattr("fem.lanczos.MOST_STEPS", 3)
    matrix = sparse.csr_array(sparse.diags_array(np.linspace(-1, 1, 100)))
    with pytest.raises(NoConvergenceError, match="did not settle"):
        Lanczos(np.copy, matrix, np.ones((100, 1))).settle(1, 1e-6)


def test_twin_girders_twist_as_one_in_a_single_half_wave():
    pair = twin_girders()
    shape = modes_of(pair).shapes[0]
    left, right = (shape[pair.at(y=y, z=900)] for y in (-1250, 1250))
    wave = np.sin(np.linspace(0, np.pi, 97))
    assert_allclose(left[:, V] / left[48, V], wave, atol=0.03)
    assert_allclose(right[:, [V, W]], left[:, [V, W]] * [1, -1], atol=1e-3)
