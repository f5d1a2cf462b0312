import numpy as np
import pytest

from pipeline.search.multipliers import Values, method_of_multipliers

COSTS, PARTS = np.random.default_rng(0).uniform(0.1, 10, (2, 500))
BOUNDS = np.full(500, -20.0), np.full(500, 20.0)


def evaluate(x):
    """Minimize Σ c A with Σ p / A ≤ 1, in the logs of A."""
    costs, parts = COSTS * np.exp(x), PARTS * np.exp(-x)
    worth = np.array([costs.sum()])
    return Values(costs.sum(), costs, np.array([parts.sum() - 1]), worth, lambda w: -w * parts)


def search(calls):
    return method_of_multipliers(
        evaluate, BOUNDS, np.full(500, 9.0), weight=3, tolerance=1e-6, max_calls=calls
    )


def test_it_reaches_lagranges_optimum():
    x, stop = search(2000)
    assert stop == "converged"
    assert np.exp(x) == pytest.approx(np.sqrt(PARTS / COSTS) * np.sqrt(PARTS * COSTS).sum(), 1e-4)


def test_it_says_when_its_calls_run_out():
    assert search(1)[1] == "iteration limit"
