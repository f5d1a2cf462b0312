import numpy as np
import pytest
from scipy.stats import qmc

from surrogate import sample


@pytest.mark.parametrize(("count", "size"), [(1, 3), (4, 9), (7, 1), (30, 10)])
def test_each_input_has_one_sample_in_each_slice_of_its_range(count, size):
    lower = np.arange(size) - 3.0
    slices = np.floor((sample(lower, lower + 2, count, seed=1) - lower) / 2 * count)
    assert (np.sort(slices, axis=0) == np.arange(count)[:, None]).all()


def test_the_seed_alone_decides_the_plan():
    first, again, other = (sample(np.zeros(4), np.ones(4), 12, seed) for seed in (1, 1, 2))
    assert (first == again).all()
    assert (first != other).all()


def test_the_plan_is_more_even_and_less_correlated_than_scipys_plain_hypercubes():
    def correlation(plan):
        return np.abs(np.corrcoef(plan.T) - np.eye(10)).max()

    ours = sample(np.zeros(10), np.ones(10), 30, seed=0)
    theirs = [qmc.LatinHypercube(10, seed=seed).random(30) for seed in range(20)]
    assert qmc.discrepancy(ours) < min(map(qmc.discrepancy, theirs))
    assert correlation(ours) < min(map(correlation, theirs))


def test_equal_bounds_give_a_constant():
    assert (sample([0, 0.1], [1, 0.1], 5, seed=0)[:, 1] == 0.1).all()
    assert (sample([0.1], [0.1], 5, seed=0) == 0.1).all()


@pytest.mark.parametrize(
    ("upper", "count", "cause"),
    [
        ([1, -1], 5, "input 1 needs finite bounds"),
        ([np.inf, 1], 5, "input 0 needs finite bounds"),
        ([1], 5, "one length"),
        ([1, 1], 0, "at least 1 sample"),
    ],
)
def test_bad_input_is_named(upper, count, cause):
    with pytest.raises(ValueError, match=cause):
        sample([0, 0], upper, count, seed=0)
