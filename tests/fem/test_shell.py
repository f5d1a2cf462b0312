"""One element, and MacNeal and Harder's patch of five."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose

from fem import SparseSolver, isotropic, plain_model, stresses
from fem.assembly import elements_of, von_mises
from fem.model import rigid_arms
from fem.shell import Shells
from tests.fem.meshes import ALL, Structure, U, V, rectangle
from tests.fem.strategies import generators, rotation, turned

OUTER = [(0, 0), (0.24, 0), (0.24, 0.12), (0, 0.12)]
INNER = [(0.04, 0.02), (0.18, 0.03), (0.16, 0.08), (0.08, 0.08)]
PATCH = np.pad(OUTER + INNER, ((0, 0), (0, 1)))
QUADS = np.array([[0, 1, 5, 4], [1, 2, 6, 5], [2, 3, 7, 6], [3, 0, 4, 7], [4, 5, 6, 7]])
X, Y, ZERO = PATCH.T
STRETCH = 1e-3 * np.column_stack([X + Y / 2, Y + X / 2, ZERO, ZERO, ZERO, ZERO])
BEND = 1e-3 * np.column_stack([ZERO, ZERO, (X**2 + X * Y + Y**2) / 2, Y + X / 2, -X - Y / 2, ZERO])


@pytest.mark.parametrize(
    ("field", "height", "normal", "shear"),
    [(STRETCH, 0, 4000 / 3, 400), (BEND, -1, 2 / 3, 0.2), (BEND, 1, -2 / 3, -0.2)],
)
@given(random=generators)
def test_patch_anywhere_in_space(field, height, normal, shear, random):
    quads = np.array([np.roll(quad, random.integers(4)) for quad in QUADS])
    for turn in (np.eye(3), rotation(random)):
        free = np.zeros((8, 6), dtype=bool)
        model = plain_model(PATCH @ turn.T, quads, 0.001, isotropic(1e6, 0.25), free)
        elements, exact = elements_of(model), turned(field, turn).ravel()
        stiffness = elements.stiffness().toarray()
        inner = np.linalg.solve(stiffness[24:, 24:], -stiffness[24:, :24] @ exact[:24])
        assert_allclose(inner, exact[24:], atol=1e-8 * np.abs(exact).max())

        found = stresses(model, np.concatenate([exact[:24], inner]), height)
        axes = elements.kinds.axes[0, :2] @ turn[:, :2]
        expected = axes @ [[normal, shear], [shear, normal]] @ axes.T
        assert_allclose(found - expected[[0, 1, 0], [0, 1, 1]], 0, atol=1e-8 * abs(normal))


def element(random, warp):
    corners = np.array([[0.0, 0, 0], [2, 0, 0], [2, 1, 0], [0, 1, 0]])
    corners += random.uniform(-1, 1, (4, 3)) * [0.2, 0.2, warp]
    corners = (corners @ rotation(random).T)[None]
    carriers = corners + warp * random.standard_normal(corners.shape)
    offset = warp * random.standard_normal(1)
    return Shells(corners, carriers, np.array([0.1]), offset, isotropic(1e3, 0.3)[None])


@pytest.mark.parametrize("warp", [0.0, 0.15])
@given(random=generators)
def test_only_the_six_rigid_motions_cost_no_energy(warp, random):
    shells = element(random, warp)
    stiffness = shells.stiffness()[0]
    energies = np.linalg.eigvalsh(stiffness / np.abs(stiffness).max())
    assert np.abs(energies[:6]).max() < 1e-13
    assert energies[6] > 1e-7
    assert_allclose(stiffness, stiffness.T, atol=1e-11)
    rigid = rigid_arms(shells.carriers[0]).reshape(24, 6)
    assert_allclose(stiffness @ rigid, 0, atol=1e-10)
    assert_allclose(shells.stress_operator(1.0)[0] @ rigid, 0, atol=1e-9)


@pytest.mark.parametrize("field", ["corners", "carriers", "thickness", "offset", "elasticity"])
def test_complex_step_equals_finite_differences(field):
    random = np.random.default_rng(1)
    shells = element(random, 0.1)
    value = getattr(shells, field)
    direction = random.standard_normal(value.shape) * np.abs(value)

    def stiffness(step):
        return replace(shells, **{field: value + step * direction}).stiffness()

    exact = stiffness(1e-30j).imag / 1e-30
    assert exact.any()
    assert_allclose(
        exact, (stiffness(1e-5) - stiffness(-1e-5)) / 2e-5, atol=1e-6 * abs(exact).max()
    )


@pytest.mark.parametrize(("along", "across"), [(U, V), (V, U)])
def test_an_orthotropic_sheet_obeys_hookes_law(along, across):
    sheet = Structure(rectangle(1, 1, 2, 2), 1.0, 1, 0)
    sheet.model = replace(sheet.model, elasticity=np.tile([50.0, 200.0, 0.1, 30.0], (4, 1)))
    sheet.hold(sheet.at(x=0, y=0), ALL)
    for end, pull in ((0, -1), (1, 1)):
        sheet.load_edge(sheet.at(**{"xy"[along]: end}), along, pull)
    corner = sheet.solve()[-1]
    assert corner[[along, across]] == pytest.approx([1 / (50, 200)[along], -0.1 / 50])


def test_von_mises_in_tension_and_in_shear():
    states = np.array([[3.0, 0, 0], [3, 3, 0], [0, 0, 1]])
    assert_allclose(von_mises(states), [3, 3, np.sqrt(3)])


@pytest.mark.parametrize("corner", [(0.2, 0.2, 0), (-1, 1, 0), (1, 0, 0)])
def test_a_misshapen_element_is_named(corner):
    plate = Structure(rectangle(1, 1, 1, 1), 0.1, 1e3, 0.3)
    plate.hold([0], ALL)
    plate.model.nodes[3] = corner
    with pytest.raises(ValueError, match=r"element 0, .* is folded, concave or has no area"):
        SparseSolver(plate.model)
