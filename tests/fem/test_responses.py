import numpy as np
import pytest
from hypothesis import given

from fem.responses import spread
from tests.fem.strategies import generators


@given(generators)
def test_a_spread_load_keeps_its_total_and_its_centroid(random):
    grid = np.cumsum(random.uniform(0.1, 2, random.integers(2, 9)))
    start, end = np.sort(random.uniform(grid[0] - 1, grid[-1] + 1, 2))
    low, high = np.clip([start, end], grid[0], grid[-1])
    shares = np.add(*spread(grid, start, end))
    assert shares.min() >= 0
    assert shares.sum() == pytest.approx(high - low)
    assert shares @ grid == pytest.approx((high**2 - low**2) / 2)


def test_each_node_takes_half_of_each_loaded_interval_beside_it():
    before, after = spread(np.array([0.0, 2, 6]), 0, np.inf)
    assert (before.tolist(), after.tolist()) == ([0, 1, 2], [1, 2, 0])
