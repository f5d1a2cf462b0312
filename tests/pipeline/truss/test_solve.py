import numpy as np
import pytest
from scipy.optimize import minimize

from benchmarks.trusses import bridge
from pipeline.truss import nlp, solve
from pipeline.truss.structure import Structure
from tests.pipeline.plain import example, read
from tests.pipeline.truss.trusses import H_20, METHODS, PLAIN, braced, hanger, solved, study_of

SQUARE = {"shape": "square-box", "grades": ["SM41"]}


def analysed(study, areas):
    """Forces and displacements by the textbook's dense stiffness method."""
    spans = np.diff(study.points[study.ends], axis=1)[:, 0]
    lengths = np.hypot(*spans.T)
    rows, loads = np.zeros((len(areas), *study.points.shape)), study.loads.copy()
    for member, ends in enumerate(study.ends):
        rows[member, ends] = np.outer([-1, 1], spans[member] / lengths[member])
        loads[ends, 1] -= study.unit_weight * areas[member] * lengths[member] / 2
    rows, springs = rows[:, ~study.fixed], study.modulus * areas / lengths
    moves = np.zeros_like(loads)
    moves[~study.fixed] = np.linalg.solve(rows.T * springs @ rows, loads[~study.fixed])
    return springs[:, None] * rows @ moves[~study.fixed], moves, lengths


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("dense", [True, False])
def test_nlp_is_as_good_as_slsqp_on_a_separate_analysis(seed, dense, tmp_path, monkeypatch):
    monkeypatch.setattr(nlp, "MOST_DENSE_GROUPS", 60 * dense)
    outcome = solved(braced(seed, method="nlp", unit_weight=0.05), tmp_path)
    start, lengths = outcome.fully_stressed.areas, outcome.verdict.lengths

    def margins(areas):
        forces, moves, _ = analysed(outcome.study, areas)
        stresses = forces / areas[:, None]
        return 1 - np.vstack([stresses / 1400, -stresses / 1000, abs(moves[4, 1]) / 1.5]).ravel()

    peer = minimize(
        lambda x: lengths @ (x * start) / (lengths @ start),
        np.full(10, 2.0),
        method="SLSQP",
        bounds=[(1 / area, None) for area in start],
        constraints={"type": "ineq", "fun": lambda x: margins(x * start)},
        tol=1e-10,
    )
    assert peer.success
    assert outcome.converged
    assert margins(outcome.verdict.areas).min() > -1e-8
    assert outcome.verdict.objective < lengths @ (peer.x * start) * (1 + 5e-5)


def test_the_sparse_gradient_is_the_difference_of_the_constraints(tmp_path):
    _, study = read(example("truss-pratt", {"sections.chord.grades": ["SM50", "SM41"]}), tmp_path)
    structure = Structure(study, [section.choices[:1] for section in study.sections])
    random = np.random.default_rng(0)
    programme = nlp.Programme(structure, random.uniform(100, 200, 11))
    values = programme.values(np.zeros(11))
    weights = random.random(len(values.constraints))
    above, below = (programme.evaluate(side * np.eye(11))[1] for side in (1e-6, -1e-6))
    assert values.pull(weights) == pytest.approx((above - below) @ weights / 2e-6, rel=1e-5)


@pytest.mark.parametrize("seed", range(2))
def test_a_d_value_is_the_cost_of_holding_one_member_a_little_larger(seed, tmp_path):
    study = braced(seed, unit_weight=0.05, options={"tolerance": 1e-12})
    outcome = solved(study, tmp_path)
    start = outcome.fully_stressed.areas
    for member in range(10):
        areas = start.copy()
        for _ in range(min(2 * outcome.fully_stressed.passes, 150)):
            areas[member] = start[member] + 1e-5
            forces, _, lengths = analysed(outcome.study, areas)
            areas = np.maximum(np.maximum(forces / 1400, -forces / 1000).max(axis=1), 1)
        areas[member] = start[member] + 1e-5
        cost = lengths @ (areas - start) / 1e-5
        assert outcome.d_values[member] == pytest.approx(cost, abs=1e-3 * lengths.max())


def test_bars_side_by_side_can_trade_area_at_no_cost(tmp_path):
    study = hanger(100, 14e3, method="modified-fully-stressed")
    study["members"] = [study["members"][0] | {"id": name} for name in "123"]
    outcome = solved(study, tmp_path)
    assert outcome.d_values == pytest.approx(np.zeros(3), abs=1e-6)
    assert outcome.verdict.volume == pytest.approx(1000)


@pytest.mark.parametrize("method", METHODS)
def test_a_hanger_carries_half_its_own_weight(method, tmp_path):
    outcome = solved(hanger(1e5, 1e4, unit_weight=0.008, method=method), tmp_path)
    assert outcome.verdict.areas == pytest.approx([1e4 / (1400 - 0.008 * 1e5 / 2)], rel=1e-6)


@pytest.mark.parametrize("method", METHODS)
def test_units_order_and_a_quarter_turn_change_nothing(method, tmp_path):
    usual = solved(braced(1, method=method), tmp_path)
    length, force = 1e-2, 9.80665
    area, other = length**2, braced(1, method=method)
    other["E"] *= force / area
    other["options"] = {"area_step": 5 * area}
    stresses = {key: PLAIN[key] * force / area for key in PLAIN if key.startswith("allowable")}
    other["sections"] = {"bar": PLAIN | stresses | {"min_area": area}}
    other["displacement_limits"] = [{"node": "E", "direction": "x", "limit": 1.5 * length}]
    for node in other["nodes"]:
        node["x"], node["y"] = 70 - node["y"] * length, node["x"] * length
    for load in (load for case in other["load_cases"] for load in case["loads"]):
        load["fx"], load["fy"] = -load["fy"] * force, load["fx"] * force
    for key in ("nodes", "members", "load_cases"):
        other[key].reverse()
    found = solved(other, tmp_path).verdict
    assert found.volume / length**3 == pytest.approx(usual.verdict.volume, rel=1e-5)
    assert found.areas[::-1] / area == pytest.approx(usual.verdict.areas, abs=0.5)


@pytest.mark.parametrize("method", METHODS[1:])
def test_a_large_determinate_truss_reaches_lagranges_optimum(method, tmp_path, monkeypatch):
    """Where one displacement sizes every bar, the volume is (Σ l √(F f))² / (E limit)."""
    monkeypatch.setattr(solve, "REPAIRING_WORK", 0.03)
    study = bridge(20, 1, crossed=False, sag=1e5) | {"method": method, "permanent_loads": []}
    study["sections"] = dict.fromkeys(("chord", "web"), PLAIN | {"min_area": 1e-4})
    study["load_cases"] = [{"name": "middle", "loads": [{"node": "L10", "fy": -1e4}]}]
    outcome = solved(study, tmp_path)
    forces, _, lengths = analysed(outcome.study, np.ones(81))
    least = (lengths @ np.abs(forces[:, 0])) ** 2 / (1e4 * 2.1e6 * 0.12)
    assert outcome.converged
    assert outcome.verdict.max_utilization <= 1 + 1e-6
    assert outcome.verdict.volume == pytest.approx(least, rel=1e-3)
    assert method == "nlp" or "many groups at once" in outcome.stages[-1].work


def test_a_hurried_correction_ends_near_the_true_optimum(tmp_path, monkeypatch):
    monkeypatch.setattr(solve, "CORRECTING_WORK", 0.01)
    options = {"options.tolerance": 1e-10, "options.area_step": 2.0}
    outcome = solved(example("truss-three-bar", options), tmp_path)
    assert "many groups at once" in outcome.stages[1].work
    assert outcome.verdict.max_utilization < 1 + 1e-8
    assert outcome.verdict.objective == pytest.approx(188497.03, rel=1e-4)


def test_a_member_that_swings_between_tie_and_strut_is_held(tmp_path):
    outcome = solved(braced(9, section=SQUARE, displacement_limits=[]), tmp_path)
    assert outcome.converged
    assert outcome.verdict.feasible
    assert "swung between tie and strut" in outcome.warnings[0]


@pytest.mark.parametrize("method", METHODS)
def test_a_truss_without_loads_or_freedoms_takes_its_least_areas(method, tmp_path):
    points = {"A": (0, 0), "B": (100, 0)}
    for held in ("xy", "y"):
        study = study_of(points, "AB", {"A": "xy", "B": held}, [{}], method=method)
        outcome = solved(study, tmp_path)
        assert (outcome.verdict.volume, outcome.converged) == (100, True)


@pytest.mark.parametrize("method", METHODS)
def test_a_strut_that_no_area_makes_stocky_enough_is_named(method, tmp_path):
    assert solved(hanger(1500, 1e4, section=H_20, method=method), tmp_path).verdict.feasible
    outcome = solved(hanger(1500, -1e4, section=H_20, method=method), tmp_path)
    assert outcome.verdict.max_utilization == pytest.approx(1500 / 9 / 120)
    (fault,) = outcome.faults
    assert 'member "AB" can\'t reach the slenderness limit of 120' in fault


@pytest.mark.parametrize("method", METHODS[1:])
def test_a_limit_within_the_sag_from_self_weight_cant_be_reached(method, tmp_path):
    """At any area, the hanger stretches by over w l² / 2E = 0.19."""
    limits = [{"node": "B", "direction": "y", "limit": 0.1}]
    study = hanger(1e4, 1e4, unit_weight=0.008, method=method, displacement_limits=limits)
    cause, place = solved(study, tmp_path).faults
    assert "can't be reached" in cause
    assert "1.905 times the limit" in cause
    assert 'node "B" in y' in place


@pytest.mark.parametrize("method", METHODS)
def test_a_truss_that_cant_carry_itself_says_so(method, tmp_path):
    outcome = solved(hanger(1e6, 1e4, unit_weight=0.008, method=method), tmp_path)
    assert not outcome.converged
    assert 'can\'t carry its own weight: the areas of group "AB"' in outcome.faults[0]


def test_resizing_that_runs_out_of_work_names_its_groups(tmp_path, monkeypatch):
    monkeypatch.setattr(solve, "RESIZING_WORK", 0)
    outcome = solved(hanger(3.49e5, 1e4, unit_weight=0.008), tmp_path)
    assert not outcome.converged
    assert not outcome.verdict.feasible
    assert 'did not converge: the last pass still changed group "AB"' in outcome.warnings[0]


def test_an_unsettled_design_is_enlarged_until_it_passes(tmp_path, monkeypatch):
    monkeypatch.setattr(Structure, "analyses_in", lambda *_: 0)
    outcome = solved(braced(0, displacement_limits=[]), tmp_path)
    assert not outcome.converged
    assert outcome.verdict.max_utilization == pytest.approx(1)
    assert "Every area was then multiplied" in outcome.warnings[1]


def test_a_correction_that_runs_out_of_work_names_its_groups(tmp_path, monkeypatch):
    monkeypatch.setattr(solve, "CORRECTING_WORK", 0)
    options = {"options.area_step": 1e-3, "options.tolerance": 1e-10}
    outcome = solved(example("truss-three-bar", options), tmp_path)
    assert not outcome.converged
    assert outcome.verdict.feasible
    assert 'still negative in group "2"' in outcome.warnings[0]


def test_a_box_too_small_for_its_length_is_pointed_out(tmp_path):
    box = {"shape": "box", "width": 20, "grades": ["SS41"]}
    outcome = solved(hanger(3000, -1e4, section=box), tmp_path)
    assert outcome.verdict.areas == pytest.approx([12 * 25**2 - 2 * 20**2])
    assert 'No sensible section has the area of member "AB"' in outcome.warnings[0]
