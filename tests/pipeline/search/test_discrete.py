from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pipeline.search.discrete import best_listed
from pipeline.search.feasible_directions import feasible_directions
from pipeline.search.problem import Problem

WIDTHS = np.log(np.arange(10.0, 31.0, 2.0))
DEPTHS = np.log(np.arange(20.0, 61.0, 5.0))


def beams(first, second, flexibility):
    """Two rectangular segments of least area, each with a stress limit, and one deflection."""

    def evaluate(x):
        width, depth = np.exp(x[:, ::2]), np.exp(x[:, 1::2])
        stress = np.array([first, second]) / (width * depth**2)
        sag = (flexibility / (width * depth**3)).sum(axis=1, keepdims=True)
        ratios = np.hstack([stress, depth / width / 2.5, sag])
        return np.log((width * depth).sum(axis=1)), np.log(ratios)

    options = [WIDTHS, DEPTHS] * 2
    lower, upper = (np.array([values[end] for values in options]) for end in (0, -1))
    return Problem(lower, upper, evaluate), options


@given(st.floats(8e3, 6e4), st.floats(8e3, 6e4), st.floats(1e5, 1e6))
def test_it_finds_what_enumeration_finds(first, second, flexibility):
    problem, options = beams(first, second, flexibility)
    objectives, constraints = problem.evaluate(np.array(list(product(*options))))
    least = objectives[constraints.max(axis=1) <= 1e-12].min()
    continuous = feasible_directions(problem, problem.upper).x
    found = best_listed(problem, continuous, options)
    assert found.violation == 0
    assert all(at in values for at, values in zip(found.x, options, strict=True))
    # The objective is linearized too, which can cost a little more than the solver's gap.
    assert least - 1e-12 <= found.objective <= least + 0.01


def test_an_impossible_problem_ends_at_its_least_violation():
    problem, options = beams(1e6, 1e4, 1e5)
    found = best_listed(problem, problem.upper - 0.1, options)
    assert found.violation == pytest.approx(np.log(1e6 / (30 * 60**2)))


def test_with_one_value_for_each_variable_there_is_nothing_to_pick():
    problem, _ = beams(1e4, 1e4, 1e5)
    found = best_listed(problem, problem.upper, [np.array([at]) for at in problem.upper])
    assert found.objective == pytest.approx(np.log(2 * 30 * 60))


def test_many_variables_are_picked_a_window_at_a_time():
    """Twelve independent copies of one problem each end at that problem's optimum."""
    single, options = beams(2e4, 4.5e4, 4e5)
    objectives, constraints = single.evaluate(np.array(list(product(*options))))
    least = objectives[constraints.max(axis=1) <= 1e-12].min()

    def evaluate(x):
        objectives, constraints = single.evaluate(x.reshape(-1, 4))
        return objectives.reshape(len(x), -1).mean(axis=1), constraints.reshape(len(x), -1)

    problem = Problem(np.tile(single.lower, 12), np.tile(single.upper, 12), evaluate)
    found = best_listed(problem, feasible_directions(problem, problem.upper).x, options * 12)
    assert found.violation == 0
    assert found.objective <= least + 0.01
