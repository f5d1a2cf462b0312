"""What any solution must obey, and offsets and ties against beam theory."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose

from fem import SparseSolver, stresses
from fem.assembly import elements_of
from fem.model import rigid_arms
from fem.responses import Cuts, resultants
from tests.fem.meshes import ALL, RY, Structure, U, V, W, grid, joined, rectangle
from tests.fem.strategies import crooked_tee, generators, renumbered, rotation, turned


def resultant(nodes, forces):
    return np.concatenate([forces[:, :3], np.cross(nodes, forces[:, :3]) + forces[:, 3:]], 1).sum(0)


@given(generators)
def test_reactions_balance_all_six_resultants(random):
    model, loads = crooked_tee(random)
    solver = SparseSolver(model)
    reactions = solver.reactions(loads, solver.solve(loads))
    assert_allclose(reactions[~model.fixed], 0, atol=1e-7)
    assert_allclose(resultant(model.nodes, reactions * model.fixed + loads), 0, atol=1e-6)


@given(generators)
def test_a_rigid_motion_strains_nothing(random):
    model, _ = crooked_tee(random)
    shift, turn = random.standard_normal((2, 3))
    motion = np.hstack([shift + np.cross(turn, model.nodes), np.tile(turn, (len(model.nodes), 1))])
    assert_allclose(rigid_arms(model.nodes) @ np.append(shift, turn), motion, atol=1e-12)
    assert_allclose(elements_of(model).stiffness() @ motion.ravel(), 0, atol=1e-8)
    assert_allclose(stresses(model, motion, height=1), 0, atol=1e-8)


@given(generators)
def test_turning_and_moving_the_model_turns_its_answer(random):
    model, loads = crooked_tee(random)
    turn = rotation(random)
    moved = replace(model, nodes=model.nodes @ turn.T + random.uniform(-100, 100, 3))
    expected = turned(SparseSolver(model).solve(loads), turn)
    found = SparseSolver(moved).solve(turned(loads, turn))
    assert_allclose(found, expected, atol=1e-8 * np.abs(expected).max())


@given(generators)
def test_renumbering_changes_nothing(random):
    model, loads = crooked_tee(random)
    other, old = renumbered(model, random)
    expected = SparseSolver(model).solve(loads)[old]
    found = SparseSolver(other).solve(loads[old])
    assert_allclose(found, expected, atol=1e-8 * np.abs(expected).max())


@pytest.mark.parametrize("joint", ["ties", "offset"])
def test_a_slab_on_its_girder_follows_beam_theory(joint):
    """A cantilever of 20 m: a web of 1000 × 20, and 200 mm above it a slab of 600 × 100."""
    length, modulus, force = 20_000, 200_000.0, 1e4
    level = 1200 if joint == "ties" else 1000
    web = grid(lambda s, t: (length * s, 0, 1000 * t), 40, 4)
    slab = grid(lambda s, t: (length * s, 600 * t - 300, level), 40, 2)
    is_slab = np.repeat([False, True], [160, 80])
    beam = Structure(joined(web, slab), np.where(is_slab, 100.0, 20.0), modulus, 0.0)
    master = beam.model.master.copy()
    master[beam.at(y=0, z=level)] = beam.at(y=0, z=1000)
    beam.hold(np.unique(master[beam.at(x=0)]), ALL)
    elasticity = beam.model.elasticity / np.where(is_slab, 8, 1)[:, None]
    offset = is_slab * (1200.0 - level)
    beam.model = replace(beam.model, master=master, elasticity=elasticity, offset=offset)
    beam.load_edge(beam.at(x=length, y=0)[:5], W, -force / 1000)
    moved = beam.solve()

    areas, heights = np.array([1000 * 20, 600 * 100 / 8]), np.array([500, 1200])
    axis = areas @ heights / areas.sum()
    inertia = areas @ ((heights - axis) ** 2 + np.array([1000, 100]) ** 2 / 12)
    deflection = force * length**3 / (3 * modulus * inertia) + force * length / (modulus / 2 * 2e4)
    assert -moved[beam.at(x=length, z=500), W] == pytest.approx(deflection, rel=0.005)
    # The elements from x = 10,000 to 10,500: the lowest of the web, and one of the slab.
    expected = force * 9750 / inertia * np.array([125 - axis, (1200 - axis) / 8])
    assert stresses(beam.model, moved)[[80, 200], 0] == pytest.approx(expected, rel=0.005)


def test_an_offset_strip_bends_under_a_pull_at_its_nodes():
    strip = Structure(rectangle(10, 1, 4, 1), 0.1, 1e6, 0.0)
    strip.model = replace(strip.model, offset=np.full(4, 0.3))
    strip.hold(strip.at(x=0), ALL)
    strip.load_edge(strip.at(x=10), U, 1.0)
    curvature = 0.3 / (1e6 * 0.1**3 / 12)
    assert strip.solve()[-1, [W, RY]] == pytest.approx([50 * curvature, -10 * curvature])


def test_a_shared_support_splits_its_reaction_equally():
    sheet = Structure(rectangle(2, 1, 4, 2), 0.1, 1e3, 0.3)
    sheet.hold(sheet.at(z=0), [W])
    sheet.hold(sheet.at(y=0.5), [V])
    pair = [*sheet.at(x=0, y=0), *sheet.at(x=0, y=1)]
    solver = SparseSolver(replace(sheet.model, shared=np.array([[*pair, U]])))
    sheet.loads[sheet.at(x=2, y=1), U] = 1
    assert solver.reactions(sheet.loads, solver.solve(sheet.loads))[pair, U] == pytest.approx(-0.5)


@given(generators)
def test_a_cut_carries_the_loads_beyond_it(random):
    model, loads = crooked_tee(random)
    station = np.rint(model.nodes[:, 0])
    solver, pivot = SparseSolver(model), random.standard_normal((1, 3))
    element = np.flatnonzero(station[model.quads].max(axis=1) == 2)
    cuts = Cuts(1, 0 * element, element, 1.0 * (station[model.quads[element]] == 2))
    moved = solver.solve(loads).ravel()
    found = [(resultants(solver.elements, cuts, i, pivot).T @ moved).item() for i in range(6)]
    beyond = station >= 2
    assert_allclose(found, resultant(model.nodes[beyond] - pivot, loads[beyond]), atol=1e-6)
