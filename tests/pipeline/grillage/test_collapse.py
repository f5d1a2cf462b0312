"""Collapse factors against the paper, closed forms, another solver and the two bound theorems."""

from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import minimize

from pipeline.grillage.solve import solve
from pipeline.search.limit import cutting_plane, polygon
from tests.pipeline.grillage.studies import (
    FIXED,
    PINNED,
    assert_safe,
    beam,
    irregular,
    listed,
    mechanism_factor,
    strengths,
    unbalanced,
)
from tests.pipeline.plain import example, expected_cases, misses, read, run

EXPECTED = expected_cases(Path(__file__).with_name("expected.json"))


@pytest.fixture
def solved(tmp_path):
    return lambda study: solve(read(study, tmp_path)[1])


@pytest.mark.parametrize("study, checks", EXPECTED)
def test_expected_figures(study, checks, tmp_path):
    result = run(study, tmp_path)
    assert misses(result, checks) == []
    assert result["converged"]
    assert result["objective"] == result["lower_bound"] <= result["upper_bound"]


@pytest.mark.parametrize("angle, sides", [(0, 4), (0.4, None), (np.pi / 2, 12)])
@pytest.mark.parametrize(
    "bays, supports, loads, factor",
    [
        (4, {0: PINNED, 4: PINNED}, {2: 1}, 4 / 4),  # 4 M0 / L
        (4, {0: FIXED, 4: PINNED}, {2: 1}, 6 / 4),
        (4, {0: FIXED, 4: FIXED}, {2: -1}, 8 / 4),
        (4, {0: FIXED, 4: FIXED}, {1: 1}, 2 * 4 / 3),  # 2 M0 L / (a b)
        (3, {0: FIXED}, {3: 2}, 1 / 6),
    ],
)
def test_beams_of_any_textbook(solved, bays, supports, loads, factor, angle, sides):
    outcome = solved(beam(bays, supports, loads, angle, sides=sides))
    assert outcome.lower == pytest.approx(factor, rel=1e-6)
    assert not outcome.loose.size  # a beam may spin about its axis without being loose


def test_a_propped_cantilever_has_the_textbook_hinges(tmp_path):
    mechanism = run(beam(2, {0: FIXED, 2: PINNED}, {1: 1}), tmp_path)["mechanism"]
    turns = {}
    for hinge in mechanism["hinges"]:
        turns[hinge["node"]] = turns.get(hinge["node"], 0) + hinge["rotation"]
    assert turns == pytest.approx({"0": -1, "1": 2})
    assert [node["w"] for node in mechanism["nodes"].values()] == [0, 1, 0]


def test_a_member_may_collapse_by_twisting_alone(tmp_path):
    """A crank, whose shaft has a bearing at each end: P × arm = T0."""
    study = listed([(0, 0), (5, 0), (5, 2)], [(0, 1), (1, 2)], {0: FIXED, 1: PINNED}, {2: 1})
    result = run(study, tmp_path)
    assert result["objective"] == pytest.approx(0.5 / 2, rel=1e-6)
    assert mechanism_factor(study, result) == pytest.approx(0.5 / 2, rel=1e-6)
    assert {hinge["member"] for hinge in result["mechanism"]["hinges"]} == {"0-1"}


@pytest.mark.parametrize("seed, count", [(1, 8), pytest.param(3, 50, marks=pytest.mark.slow)])
@pytest.mark.parametrize("sides", [None, 8, 200])
def test_both_bounds_are_proved_by_what_is_reported(seed, count, sides, tmp_path):
    study = irregular(seed, count, sides)
    result = run(study, tmp_path)
    assert_safe(study, result)
    assert (
        result["objective"] <= mechanism_factor(study, result) <= result["upper_bound"] * (1 + 1e-9)
    )
    assert result["mechanism"]["factor"] == pytest.approx(result["objective"], rel=5e-7)
    widening = 1 / np.cos(np.pi / sides) if sides else 1
    assert result["upper_bound"] == pytest.approx(result["objective"] * widening, rel=5e-7)


@pytest.mark.parametrize("seed", range(2))
def test_slsqp_on_the_circle_finds_the_same_factor(solved, seed):
    study = irregular(seed, 6)
    limits = strengths(study)
    columns = np.eye(limits.size + 1)
    matrix = np.array([unbalanced(study, x[0], x[1:].reshape(-1, 3) * limits) for x in columns]).T
    _, values, rows = np.linalg.svd(matrix)
    balanced = rows[np.count_nonzero(values > 1e-9) :].T

    def margins(weights):
        squares = (balanced @ weights)[1:].reshape(-1, 3) ** 2
        return (1 - squares[:, :2] - squares[:, 2:]).ravel()

    peer = minimize(
        lambda weights: -balanced[0] @ weights,
        np.zeros(balanced.shape[1]),
        method="SLSQP",
        constraints={"type": "ineq", "fun": margins},
        options={"ftol": 1e-11, "maxiter": 500},
    )
    assert solved(study).lower == pytest.approx(-peer.fun, rel=1e-6)


@pytest.mark.parametrize("name", ["grillage-cutting-plane", "grillage-deck", "grillage-bent"])
def test_the_centred_cuts_agree_with_plain_ones(solved, monkeypatch, name):
    plain = solved(example(name))
    monkeypatch.setattr(cutting_plane, "_PLAIN_ROUNDS", 0)
    fast = solved(example(name))
    assert not plain.rounds[-1].centred and fast.rounds[-1].centred and fast.converged
    assert plain.lower <= fast.upper and fast.lower <= plain.upper


@pytest.mark.parametrize("seed, sides", [(0, 12), (1, 20), (2, 64), (3, 120)])
@pytest.mark.parametrize("neighbours", [polygon._NEIGHBOURS, np.array([0])])
def test_chosen_corners_agree_with_the_whole_polygon(solved, monkeypatch, seed, sides, neighbours):
    whole = solved(irregular(seed, 12, sides))
    monkeypatch.setattr(polygon, "_WHOLE", 0)
    monkeypatch.setattr(polygon, "_NEIGHBOURS", neighbours)
    fast = solved(irregular(seed, 12, sides))
    assert not whole.rounds[-1].centred and fast.rounds[-1].centred and fast.converged
    assert fast.lower == pytest.approx(whole.lower, rel=1e-7)


@pytest.mark.parametrize("sides", [None, 16])
@pytest.mark.parametrize("length, force", [(1e3, 1e9), (1e-3, 1e-12)])
def test_units_order_and_mirroring_change_nothing(solved, length, force, sides):
    study = irregular(5, sides=sides)
    before = solved(study).lower
    for node in study["nodes"]:
        node["x"], node["y"] = -length * node["x"], length * (node["y"] + 40)
    for member in study["members"][::2]:
        member["from"], member["to"] = member["to"], member["from"]
    for load in study["loads"]:
        load["p"] *= force
    for section in study["sections"].values():
        section.update({key: value * force * length for key, value in section.items()})
    study["nodes"].reverse()
    study["members"].reverse()
    assert solved(study).lower == pytest.approx(before, rel=1e-6)


def test_turning_the_plan_changes_nothing(solved):
    study = irregular(6)
    study["supports"][2]["fix"] = PINNED
    before = solved(study).lower
    for node in study["nodes"]:
        turned = complex(node["x"], node["y"]) * np.exp(0.7j)
        node["x"], node["y"] = float(turned.real), float(turned.imag)
    assert solved(study).lower == pytest.approx(before, rel=1e-6)


def test_a_grid_is_its_listed_layout(tmp_path):
    edges = {"left": "fork", "right": "free", "bottom": "pinned", "top": "fork"}
    changes = {"grid.bays_x": 2, "grid.edges": edges, "grid.edge_beams": ["right", "top"]}
    grid = example("grillage-deck", changes | {"loads": [{"node": "2,1", "p": 5.0}] * 2})
    result = run(grid, tmp_path)
    along_x = ["0,1-1,1", "1,1-2,1", "0,2-1,2", "1,2-2,2"]
    along_y = ["1,0-1,1", "1,1-1,2", "2,0-2,1", "2,1-2,2"]
    assert list(result["design"]["members"]) == along_x + along_y
    held = {"0,1": "w rx", "0,2": "w rx ry", "1,2": "w ry", "2,2": "w ry", "1,0": "w", "2,0": "w"}
    study = {
        "sections": grid["sections"],
        "nodes": [{"id": n, "x": 6 * int(n[0]), "y": 3 * int(n[2])} for n in [*held, "1,1", "2,1"]],
        "members": [
            {"id": m, "from": m[:3], "to": m[4:], "section": "girder" if m in along_x else "cross"}
            for m in along_x + along_y
        ],
        "supports": [{"node": node, "fix": fix.split()} for node, fix in held.items()],
        "loads": [{"node": "1,1", "p": 20}, {"node": "2,1", "p": 30}],
    }
    assert_safe(study, result)
    assert mechanism_factor(study, result) == pytest.approx(result["objective"], rel=1e-6)


@pytest.mark.parametrize("strength", [1e7, 1e10, 1e16])
def test_cross_beams_meant_as_rigid(solved, strength):
    """The three girders then fail as one beam, of 3 M0 with 3 × 20 at each quarter point."""
    rigid = {"plastic_moment": strength, "plastic_torque": strength}
    outcome = solved(example("grillage-deck", {"loads": [], "sections.cross": rigid}))
    assert outcome.converged
    assert outcome.lower == pytest.approx(3 * 4200 / (90 * 12 - 60 * 6), rel=1e-6)


def test_a_large_grid_without_torsion_is_two_sets_of_clamped_beams(solved):
    """Each of the two beams at a node carries 16 M0 / L² per length."""
    changes = {"grid.bays_x": 20, "grid.bays_y": 20, "sections.beam.plastic_torque": 0}
    outcome = solved(example("grillage-cutting-plane", changes))
    assert outcome.lower == pytest.approx(2 * 16 / 20**2, rel=1e-6)


def test_a_very_large_grillage_takes_the_centred_motion(monkeypatch, tmp_path):
    monkeypatch.setattr(cutting_plane, "_PLAIN_ROUNDS", 0)
    monkeypatch.setattr(cutting_plane, "_MOST_DISCS", 0)
    result = run(study := irregular(1), tmp_path)
    assert_safe(study, result)
    assert mechanism_factor(study, result) == pytest.approx(result["objective"], rel=1e-8)


def test_a_loose_tolerance_still_brackets_the_factor(solved):
    outcome = solved(example("grillage-cutting-plane", {"options.tolerance": 0.05}))
    assert outcome.lower < 2.1937788 < outcome.upper <= outcome.lower * 1.05**0.5
