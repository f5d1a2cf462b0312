import numpy as np
import pytest

from pipeline.search import Problem
from pipeline.search.sequential_lp import sequential_lp


def on_a_disc(lower=-3.0, upper=3.0, price=1.0):
    """Minimize x + y within x² + y² ≤ 2. The optimum, (-1, -1), is no vertex of any program."""

    def evaluate(x):
        return price * x.sum(axis=1), (x**2).sum(axis=1, keepdims=True) - 2

    problem = Problem(np.full(2, lower), np.full(2, upper), evaluate)
    return problem, lambda x: (np.full(2, price), 2 * x[None])


@pytest.mark.parametrize("start", [(0, 0), (3, 0), (-3, -2), (9, 9)])
def test_it_converges_along_a_curved_constraint_from_any_start(start):
    found = sequential_lp(*on_a_disc(), np.array(start, float))
    assert found.stop == "converged"
    assert found.x.sum() == pytest.approx(-2, abs=1e-6)
    assert found.prices == pytest.approx([0.5], rel=1e-2)


def test_a_multiplier_above_the_first_weight_is_no_sign_of_infeasibility():
    found = sequential_lp(*on_a_disc(price=100.0), np.zeros(2))
    assert found.stop == "converged"
    assert found.x == pytest.approx([-1, -1], abs=1e-3)


@pytest.mark.parametrize("upper", [2.0, 3.0])
def test_bounds_that_keep_it_out_end_at_the_least_violation_with_its_price(upper):
    found = sequential_lp(*on_a_disc(2.0, upper), np.array([3.0, 2.5]))
    assert (found.stop, found.x.tolist()) == ("infeasible", [2, 2])
    assert found.prices[0] > 1000


def test_it_says_when_it_runs_out_of_iterations():
    found = sequential_lp(*on_a_disc(), np.zeros(2), max_iterations=2)
    assert (found.stop, found.iterations) == ("iteration limit", 2)
