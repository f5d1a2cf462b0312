import numpy as np
import pytest

from pipeline.search import optimality
from tests.pipeline.search.textbook import HOCK_SCHITTKOWSKI, problem_of

SLOPE = problem_of(lambda a, b: (3 * a + 4 * b, -a), [-1, -1], [1, 1])


@pytest.mark.parametrize(
    ("x", "share"), [((0.5, 0), 1), ((0, 0), 4 / 5), ((0.5, -1), 3 / 5), ((0, -1), 0), ((1, 1), 1)]
)
def test_the_share_of_the_gradient_that_nothing_balances(x, share):
    assert optimality(SLOPE, np.array(x)) == pytest.approx(share, abs=1e-6)


def test_the_tolerance_decides_what_is_active():
    x = np.array([0.005, -1])
    assert optimality(SLOPE, x, 1e-3) == pytest.approx(3 / 5)
    assert optimality(SLOPE, x, 1e-2) == pytest.approx(0, abs=1e-6)


@pytest.mark.parametrize(("number", "x"), [("43", (0, 1, 2, -1)), ("35", (4 / 3, 7 / 9, 4 / 9))])
def test_published_minima(number, x):
    assert optimality(HOCK_SCHITTKOWSKI[number][0], np.array(x)) < 1e-4


def test_both_sides_of_a_kink_count():
    problem = problem_of(lambda a, b: (-a - b, np.maximum(a, b)), [-1, -1], [1, 1])
    assert optimality(problem, np.zeros(2)) < 1e-6
    assert optimality(problem, np.array([0, -0.1])) == pytest.approx(0.5**0.5)


def test_a_minimum_without_constraints():
    problem = problem_of(lambda a, b: (a**2 + b**2,), [-1, -1], [1, 1])
    assert optimality(problem, np.zeros(2)) < 1e-3
