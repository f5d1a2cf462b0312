from dataclasses import replace

import numpy as np
import pytest

from pipeline.search import Problem, optimality
from pipeline.search.feasible_directions import feasible_directions
from pipeline.search.penalty import exterior_penalty
from tests.pipeline.search.girders import girder, random_start, slsqp
from tests.pipeline.search.textbook import (
    CANTILEVER_VOLUMES,
    HOCK_SCHITTKOWSKI,
    INF,
    cantilever,
    problem_of,
)


@pytest.fixture(params=[exterior_penalty, feasible_directions])
def solve(request):
    """An optimizer, held to what it promises of every run."""

    def checked(problem, start, **options):
        rows = []

        def evaluate(x):
            assert ((problem.lower <= x) & (x <= problem.upper)).all()
            rows.append(len(x))
            return problem.evaluate(x)

        found = request.param(replace(problem, evaluate=evaluate), np.array(start), **options)
        objective, constraints = problem.evaluate(found.x[None])
        assert found.objective == pytest.approx(objective[0], rel=1e-12)
        assert found.constraints == pytest.approx(constraints[0], abs=1e-8)
        assert found.calls == len(rows)
        tolerance = options.get("tolerance", 1e-6)
        assert all(found.objective <= f for f, largest in found.history if largest <= tolerance)
        if found.stop == "converged":
            assert (found.constraints <= tolerance).all()
        return found

    return checked


def assert_converged(found, x, within=1e-4):
    assert found.stop == "converged"
    assert found.x == pytest.approx(x, abs=within)


@pytest.mark.parametrize("number", HOCK_SCHITTKOWSKI)
def test_hock_schittkowski(solve, number, record_property):
    problem, start, minima = HOCK_SCHITTKOWSKI[number]
    found = solve(problem, start)
    record_property("calls", found.calls)
    assert found.stop == "converged"
    assert found.objective in [pytest.approx(f, rel=1e-4, abs=1e-4) for f in minima]


def test_problem_15_has_its_lower_minimum_on_the_other_branch(solve):
    assert_converged(solve(HOCK_SCHITTKOWSKI["15"][0], [0.1, 1]), [0.5, 2])


def test_curved_steep_constraints_do_not_pass_for_kinks_that_bar_the_way(solve):
    problem, start, (least,) = HOCK_SCHITTKOWSKI["106"]
    for scattered in start * np.exp(np.random.default_rng(0).normal(0, 0.8, (20, 8))):
        assert solve(problem, scattered).objective == pytest.approx(least, rel=1e-4)


@pytest.mark.parametrize("count", CANTILEVER_VOLUMES)
def test_stepped_cantilever(solve, count):
    found = solve(*cantilever(count))
    assert found.stop == "converged"
    assert found.objective == pytest.approx(CANTILEVER_VOLUMES[count], rel=1e-5)


@pytest.fixture(scope="module")
def kinked():
    problem = girder(4)
    return problem, min(slsqp(problem, random_start(problem, seed)) for seed in range(3))


@pytest.mark.parametrize("seed", range(5))
def test_a_girder_with_kinks_is_as_cheap_as_the_best_from_slsqp(solve, kinked, seed):
    problem, least = kinked
    found = solve(problem, random_start(problem, seed), tolerance=1e-5)
    assert found.stop == "converged"
    assert found.objective == pytest.approx(least, abs=1e-4)
    assert optimality(problem, found.x, 1e-3) < 0.02


def test_a_member_shrinks_although_that_overloads_its_neighbour(solve):
    # Two bars share a unit load by stiffness. At the start the dear bar can't shrink alone. The
    # stress limit is a + b ≥ 1, so the least cost has the dear bar at its bound.
    def bars(log_a, log_b):
        a, b = np.exp(log_a), np.exp(log_b)
        return np.log(1.2 * a + b), np.log(a / (a + b) / a), np.log(b / (a + b) / b)

    problem = problem_of(bars, np.log([0.1, 0.1]), np.log([2, 2]))
    assert optimality(problem, np.log([0.8, 0.2])) > 0.01
    assert_converged(solve(problem, np.log([0.8, 0.2])), np.log([0.1, 0.9]))


@pytest.mark.parametrize("start", [(0, 0), (2, 2), (-1, 1.5)])
def test_a_minimum_on_a_kink(solve, start):
    problem = problem_of(lambda a, b: (-a - 2 * b, np.maximum(a, b) - 1), [-2, -2], [2, 2])
    found = solve(problem, start)
    assert_converged(found, [1, 1])
    assert found.optimality < 1e-3


def test_a_jump_in_one_constraint_does_not_hold_back_the_other_variables(solve):
    def stepped(a, b, c):
        return a + b + c, np.where(a < 1, 0.3, -0.3) - 0.1 * a, 0.01 - b * c

    found = solve(problem_of(stepped, [0, 0.01, 0.01], [2, 2, 2]), [1.1, 2, 1])
    assert (found.constraints <= 1e-6).all()
    assert found.objective == pytest.approx(1.2, abs=1e-3)


def disc(a, b):
    return a + b, a**2 + b**2 - 2


@pytest.mark.parametrize("start", [(-3, -3), (3, 3), (-9, 9), (INF, 0), (-1, -1)])
def test_starts_on_and_outside_the_bounds(solve, start):
    assert_converged(solve(problem_of(disc, [-3, -3], [3, 3]), start), [-1, -1], 3e-3)


@pytest.mark.parametrize(("x_unit", "f_unit"), [(1e-6, 1e9), (1e6, 1e-9)])
def test_units_do_not_matter(solve, x_unit, f_unit):
    def scaled(a, b):
        objective, constraint = disc(a / x_unit, b)
        return f_unit * objective, constraint

    found = solve(problem_of(scaled, [-3 * x_unit, -3], [3 * x_unit, 3]), [2 * x_unit, 0])
    assert found.stop == "converged"
    assert found.objective / f_unit == pytest.approx(-2, abs=1e-4)


def test_equal_bounds_fix_a_variable(solve):
    assert_converged(solve(problem_of(disc, [0.5, -3], [0.5, 3]), [0, 0]), [0.5, -(1.75**0.5)])


@pytest.mark.parametrize(("at", "stop"), [(0.5, "converged"), (2, "infeasible")])
def test_no_free_variable(solve, at, stop):
    found = solve(problem_of(disc, [at, at], [at, at]), [0, 0])
    assert (found.stop, found.calls, found.optimality) == (stop, 1, 0)


def test_no_constraint(solve):
    problem = problem_of(lambda a, b: ((a - 1) ** 2 + 5 * (b + a) ** 2,), [-INF] * 2, [INF] * 2)
    assert_converged(solve(problem, [4, 3]), [1, -1], 2e-3)


def test_a_bound_that_is_reached_is_exact(solve):
    found = solve(problem_of(lambda a, b: (a - b,), [0.1, 0.1], [0.7, 0.7]), [0.33, 0.41])
    assert found.x.tolist() == [0.1, 0.7]


def test_a_constant_objective_asks_only_for_feasibility(solve):
    found = solve(problem_of(lambda a, b: (0.0, disc(a, b)[1]), [-3, -3], [3, 3]), [3, 2])
    assert found.stop == "converged"


def test_repeated_dependent_constant_and_opposed_constraints(solve):
    def crowded(a, b):
        return a + 2 * b, 1 - a, 1 - a, 1 - b, 2 - a - b, a - b, b - a, 0.0, -1.0, -INF

    assert_converged(solve(problem_of(crowded, [-5, -5], [5, 5]), [4, -3]), [1, 1])


@pytest.mark.parametrize("failure", [np.nan, INF])
@pytest.mark.parametrize("start", [(1, 0.5), (-1.1, 0), (-1.2, 0)])
def test_points_that_cannot_be_evaluated_are_avoided(solve, failure, start):
    def holed(a, b):
        objective, constraint = disc(a, b)
        return objective, np.where((a < -1.1) | (b < -1.05), failure, constraint)

    assert_converged(solve(problem_of(holed, [-3, -3], [3, 3]), start), [-1, -1], 3e-3)


@pytest.mark.parametrize("start", [(0, 0, 0), (2, 5, 5), (1, 4, 0.1)])
def test_an_impossible_constraint_leaves_the_rest_satisfied_and_cheap(solve, start):
    problem = problem_of(lambda a, b, c: (a + b + c, 3 - a, 4 - b * c), [0, 0.1, 0.1], [2, 5, 5])
    found = solve(problem, start)
    assert found.stop == "infeasible"
    assert found.x == pytest.approx([2, 2, 2], abs=1e-2)
    assert found.constraints == pytest.approx([1, 0], abs=1e-5)


def test_constraints_in_conflict_share_the_violation(solve):
    def apart(a, b, c):
        return a + b + c, (a - 2) ** 2 + b**2 - 1, (a + 2) ** 2 + b**2 - 1, 1 - c

    found = solve(problem_of(apart, [-5] * 3, [5] * 3), [3, 4, 5])
    assert found.stop == "infeasible"
    assert found.constraints == pytest.approx([3, 3, 0], abs=1e-2)


def test_a_constraint_that_nothing_changes_is_conceded(solve):
    found = solve(problem_of(lambda a, b: (*disc(a, b), 0.5), [-3, -3], [3, 3]), [3, 0])
    assert found.stop == "infeasible"
    assert found.x == pytest.approx([-1, -1], abs=3e-3)


def test_the_iteration_limit(solve):
    found = solve(*cantilever(5), max_iterations=2)
    assert (found.stop, len(found.history)) == ("iteration limit", 3)


def test_a_run_repeats_exactly(solve):
    first, second = (solve(*cantilever(5)) for _ in range(2))
    assert (first.x.tolist(), first.history) == (second.x.tolist(), second.history)


def test_feasible_directions_stays_feasible():
    history = feasible_directions(*cantilever(10)).history
    feasible = [largest <= 1e-6 for _, largest in history]
    assert feasible == sorted(feasible)
    assert sum(feasible) > 3


@pytest.mark.parametrize(
    ("problem", "start", "cause"),
    [
        (problem_of(disc, [0, 2], [1, 1]), [0, 0], "variable 1 has no value between"),
        (problem_of(disc, [0, 0], [1, 1]), [0], "one length"),
        (problem_of(disc, [0, 0], [1, 1]), [np.nan, 0], "variable 0 starts at nan"),
        (problem_of(lambda a: (np.nan,), [0], [1]), [0], "no finite value"),
        (Problem(np.zeros(1), np.ones(1), lambda x: (x, x)), [0], "must return shapes"),
    ],
)
def test_bad_input_is_named(solve, problem, start, cause):
    with pytest.raises(ValueError, match=cause):
        solve(problem, start)
