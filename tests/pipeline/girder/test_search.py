"""The search, on bridges small enough to solve in a fraction of a second."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import minimize

from checks.bridge import Rules
from checks.code import CODES
from checks.steels import named_steel
from pipeline.girder.analysis import analyse
from pipeline.girder.search import combinations, search
from pipeline.girder.search.blockwise import BlockwiseSearch, estimate
from pipeline.girder.search.candidate import CandidateJob, search_candidate
from pipeline.girder.search.descent import by_feasible_directions, by_penalty, usual_start
from pipeline.girder.search.stages import learn_surfaces
from pipeline.girder.shop import Catalogue, Shop
from pipeline.girder.sizes import girder_of, sizes_of
from pipeline.girder.solutions import solution_key, solve
from pipeline.girder.study import Grade, Range, SizeBounds
from pipeline.girder.verdict import check_design
from pipeline.runner import SerialRunner
from pipeline.store import Store
from tests.pipeline.girder.bridges import GRADES, PLATES, bridge

DEPTH = Range(1300.0, 1300.0)


def offering(study, **changes):
    return replace(study, blocks=tuple(replace(block, **changes) for block in study.blocks))


@pytest.fixture(scope="module")
def store(tmp_path_factory):
    return Store(tmp_path_factory.mktemp("store"))


@pytest.fixture(scope="module")
def study():
    blocks = [(12.5, PLATES), (7.5, PLATES)]
    whole, _ = bridge([20, 20], blocks, depth=DEPTH.low, symmetric=True)
    return offering(whole, stiffener_spacing=1700.0)


@pytest.fixture(scope="module")
def surfaces(study, store):
    return learn_surfaces(study, SerialRunner(), store)[0]


@pytest.fixture(scope="module")
def outcome(study, store):
    return search(offering(study, grades=("A", "B")), SerialRunner(), store)


def only_candidate(study, surfaces, store):
    sizing = combinations.as_offered(study, DEPTH).sizing(study, surfaces)
    return search_candidate(CandidateJob(sizing, store)).candidate


def test_every_combination_is_verified_feasible_and_ranked(outcome):
    candidates = outcome.search.candidates
    grades = {"".join(block.grade for block in c.design.blocks) for c in candidates}
    assert grades == {"AA", "AB", "BA", "BB"}
    assert all(c.verified and 0.995 < c.max_ratio <= 1 for c in candidates)
    assert [c.objective for c in candidates] == sorted(c.objective for c in candidates)


def test_a_fresh_check_of_the_winner_gives_its_ratio(outcome):
    winner = outcome.search.candidates[0]
    again = check_design(outcome.study, winner.design).verdict
    assert again.max_ratio == pytest.approx(winner.max_ratio, rel=1e-9)


def test_weight_and_cost_count_the_webs_and_flanges_of_both_girders(outcome):
    winner = outcome.search.candidates[0]
    tonnes = [
        4
        * 7.85e-9
        * (b.end - b.start)
        * (
            b.top_width * b.top_thickness
            + 1300 * b.web_thickness
            + b.bottom_width * b.bottom_thickness
        )
        for b in winner.design.blocks
    ]
    prices = [GRADES[block.grade].price for block in winner.design.blocks]
    assert winner.weight == pytest.approx(sum(tonnes))
    assert winner.objective == pytest.approx(np.dot(tonnes, prices))


def test_the_surfaces_predict_a_design_that_they_never_saw(outcome, surfaces, store):
    design = outcome.search.candidates[0].design
    solved = solve(outcome.study, design, store).effects
    predicted = surfaces.predict(girder_of(outcome.study, design))
    for key in ("moment.dc1", "moment.ll_max", "moment.ll_min", "shear.ll_max", "deflection.dc1"):
        assert np.abs(predicted[key] - solved[key]).max() < 0.03 * np.abs(solved[key]).max()
    assert 0 < outcome.search.surrogate_error < 0.005


def test_a_rerun_solves_nothing(outcome, store, monkeypatch):
    outcome.verdict.placement("moment.ll_max", 5)
    for module in ("solutions", "evidence"):
        monkeypatch.setattr(f"pipeline.girder.{module}.analyse", pytest.fail)
    again = search(outcome.study, SerialRunner(), store)
    assert again.search.shell_designs == 0
    assert again.search.candidates == outcome.search.candidates
    assert again.verdict.placement("moment.ll_max", 5) == outcome.verdict.placement(
        "moment.ll_max", 5
    )


def test_what_matters_changes_the_key_and_prices_do_not(outcome):
    study, design = outcome.study, outcome.verdict.design
    whole, first = study.bridge, design.blocks[0]

    def with_block(**changes):
        return replace(design, blocks=(replace(first, **changes), *design.blocks[1:]))

    changed = [
        (study, design),
        (replace(study, code="jshb-2017"), design),
        (replace(study, mesh_refinement=2), design),
        (replace(study, cross_beam_spacing=4000.0), design),
        (replace(study, cross_beam=replace(study.cross_beam, web_thickness=14.0)), design),
        (replace(study, bridge=replace(whole, deck=replace(whole.deck, thickness=261.0))), design),
        (replace(study, bridge=replace(whole, loads=replace(whole.loads, barrier=7.0))), design),
        (study, replace(design, web_depth=1301.0)),
        (study, with_block(web_thickness=first.web_thickness + 0.001)),
        (study, with_block(stiffener_spacing=1000.0)),
        (study, with_block(longitudinal_stiffeners=1)),
    ]
    assert len({solution_key(*pair) for pair in changed}) == len(changed)
    dearer = {key: replace(grade, price=1.0) for key, grade in study.grades.items()}
    assert solution_key(replace(study, name="x", grades=dearer), design) == solution_key(
        study, design
    )


def test_slsqp_gains_next_to_nothing_from_our_answer(study, surfaces):
    sizing = combinations.as_offered(study, DEPTH).sizing(study, surfaces)
    ours = by_feasible_directions(
        sizing, by_penalty(sizing, usual_start(sizing)).solution.x
    ).solution
    problem = sizing.problem()
    theirs = minimize(
        lambda x: problem.evaluate(x[None])[0][0],
        ours.x,
        method="SLSQP",
        bounds=list(zip(problem.lower, problem.upper, strict=True)),
        constraints={"type": "ineq", "fun": lambda x: -problem.evaluate(x[None])[1][0]},
        options={"maxiter": 10},
    )
    assert problem.evaluate(theirs.x[None])[1].max() < 1e-3
    assert ours.objective - theirs.fun < 0.002


def test_the_papers_stall_is_passed(study, surfaces):
    """Konishi et al.: the span block has slack, but shrinking it alone overloads the pier block."""
    sizing = combinations.as_offered(study, DEPTH).sizing(study, surfaces)
    best = by_penalty(sizing, usual_start(sizing)).solution
    stout = best.x.copy()
    stout[[1, 4]] += 0.5
    held = replace(sizing, least=sizing.least.copy(), greatest=sizing.greatest.copy())
    held.least[:5] = held.greatest[:5] = np.exp(stout[:5])
    stalled = by_feasible_directions(held, stout).solution.x
    shrunk = stalled.copy()
    shrunk[[1, 4]] -= 0.1
    span, pier = sizing.worst_by_block(sizing.evaluate(shrunk[None])[1][0])
    assert span < 1e-3 < pier
    assert by_feasible_directions(sizing, stalled).solution.objective < best.objective + 0.003


def test_an_impossible_study_names_what_fails(study, surfaces, store):
    small = SizeBounds(Range(200.0, 260.0), Range(8.0, 14.0), Range(8.0, 10.0))
    candidate = only_candidate(replace(study, bounds=small), surfaces, store)
    assert not candidate.feasible
    assert candidate.max_ratio > 1
    assert any("flexure, hogging" in name for name in candidate.failing)
    assert not any("6.10.2" in name for name in candidate.failing)


def test_given_sizes_are_held(study, surfaces, store):
    given = offering(study, web=13.0, top_flange=(420.0, 31.0))
    candidate = only_candidate(replace(given, plates="catalogue"), surfaces, store)
    assert sizes_of(candidate.design)[:, :3].tolist() == [[420, 31, 13]] * 2


def test_stock_plates_cost_little_more_and_keep_one_width(study, surfaces, store):
    stock = Catalogue(tuple(map(float, range(8, 61))), tuple(map(float, range(200, 1001, 10))))
    listed = replace(study, plates="catalogue", catalogue=stock)
    free, sized = (only_candidate(s, surfaces, store) for s in (study, listed))
    sizes = sizes_of(sized.design)
    assert sized.feasible
    assert set(sizes[:, [1, 2, 4]].ravel()) <= set(stock.thicknesses)
    assert set(sizes[:, [0, 3]].ravel()) <= set(stock.widths)
    assert 0.995 * free.objective < sized.objective < 1.03 * free.objective

    one_piece = replace(offering(listed, field_piece="all"), shop=Shop(one_flange_width=True))
    linked = only_candidate(one_piece, surfaces, store)
    first, second = sizes_of(linked.design)[:, [0, 3]].tolist()
    assert linked.feasible
    assert first == second


def test_each_plate_has_the_yield_of_its_own_thickness(study, surfaces, store):
    narrow = SizeBounds(flange_width=Range(200.0, 240.0))
    stepped = replace(study, grades={"B": Grade(named_steel("SM490Y"), 1e5)}, bounds=narrow)
    candidate = only_candidate(stepped, surfaces, store)
    assert sizes_of(candidate.design)[:, [1, 4]].max() > 40
    assert 0.995 < candidate.max_ratio <= 1


@pytest.mark.slow
@pytest.mark.parametrize("premium", [1.05, 1.25, 1.6])
def test_the_blockwise_search_finds_what_enumeration_finds(premium, store):
    blocks = [(5, PLATES), (7.5, PLATES), (5, PLATES), (2.5, PLATES)]
    study, _ = bridge([20, 20], blocks, depth=DEPTH.low, symmetric=True)
    grades = GRADES | {"B": replace(GRADES["B"], price=premium * GRADES["A"].price)}
    study = replace(study, grades=grades)
    study = offering(study, grades=("A", "B"), web_grades=("A", "B"), stiffener_spacing=1700.0)
    surfaces = learn_surfaces(study, SerialRunner(), store)[0]
    base = combinations.as_offered(study, DEPTH)
    totals = {
        combination: estimate((combination.sizing(study, surfaces), None)).total
        for combination in combinations.every_grading(study, base)
    }
    found, _ = BlockwiseSearch(study, surfaces, SerialRunner()).finalists(base)[0]
    assert len(totals) == 81
    assert totals[found] < 1.002 * min(totals.values())


@pytest.mark.slow
def test_free_block_ends_and_stiffeners_beat_a_poor_layout(study, store):
    first, second = study.blocks
    poor = replace(study, blocks=(replace(first, end=10_000.0), replace(second, start=10_000.0)))
    free = replace(offering(poor, stiffener_choices=(1250.0, 1700.0)), free_block_ends=True)
    held, moved = (search(s, SerialRunner(), store).search.candidates[0] for s in (poor, free))
    assert moved.feasible
    assert moved.design.blocks[0].end == moved.design.blocks[1].start > 10_000
    assert moved.objective < 0.98 * held.objective


@pytest.mark.slow
def test_a_free_depth_beats_every_depth_on_its_curve(study, store):
    free = replace(study, web_depths=Range(1000.0, 2000.0), trade_off="depth")
    record = search(free, SerialRunner(), store).search
    depths = [point.design.web_depth for point in record.trade_off]
    assert {1000.0, 2000.0} < set(depths)
    assert all(point.feasible and point.verified for point in record.trade_off)
    assert record.candidates[0].objective < 1.005 * min(p.objective for p in record.trade_off)


@pytest.mark.slow
def test_on_the_weight_curve_lighter_is_dearer(study, store):
    offered = replace(offering(study, grades=("A", "C")), trade_off="weight")
    curve = search(offered, SerialRunner(), store).search.trade_off
    assert len(curve) > 1
    assert np.all(np.diff([point.weight for point in curve]) > 0)
    assert np.all(np.diff([point.objective for point in curve]) < 0)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("code", "composite"), [*((code, True) for code in CODES), ("aashto-2024", False)]
)
def test_three_unequal_spans_are_designed_under_every_code(code, composite, store):
    blocks = [(14, PLATES), (11, PLATES), (13, PLATES), (11, PLATES), (18, PLATES)]
    study, _ = bridge([19, 26, 22], blocks, depth=1500.0, code=code, composite=composite)
    study = offering(study, stiffener_spacing=1700.0)
    study = replace(study, bridge=replace(study.bridge, rules=Rules(tie_downs=True)))
    verdict = search(study, SerialRunner(), store).verdict
    assert 0.99 < verdict.max_ratio <= 1
    effects = analyse(study, verdict.design).effects
    assert effects["moment.dc1"] == pytest.approx(verdict.effects["moment.dc1"])


def test_a_girder_of_one_block_is_designed(store):
    """Its one stiffness ratio is 1 but for rounding, which the surfaces must not fit."""
    study, _ = bridge([12], [(6, PLATES)], depth=900.0, symmetric=True)
    record = search(offering(study, grades=("A", "B")), SerialRunner(), store).search
    assert all(0.995 < candidate.max_ratio <= 1 for candidate in record.candidates)


@pytest.mark.slow
def test_uplift_is_named_and_not_cured_with_tonnes_of_steel(store):
    study, _ = bridge([12, 30], [(8, PLATES), (10, PLATES), (24, PLATES)], depth=1700.0)
    tied = replace(study, bridge=replace(study.bridge, rules=Rules(tie_downs=True)))
    lifted, held = (search(s, SerialRunner(), store).search.candidates[0] for s in (study, tied))
    assert held.feasible
    assert ["uplift" in name for name in lifted.failing] == [True]
    assert lifted.weight == pytest.approx(held.weight, rel=0.005)
