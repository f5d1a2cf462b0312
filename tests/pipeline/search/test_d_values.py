from types import SimpleNamespace

import numpy as np
import pytest

from pipeline.search.d_values import growths


def one_by_one(coupling, stressed):
    """The definition: a least-squares solution for each group."""
    every = np.eye(len(coupling))
    for group in range(len(coupling)):
        rest = [other for other in stressed if other != group]
        matrix = np.eye(len(rest)) - coupling[np.ix_(rest, rest)]
        every[rest, group] = np.linalg.lstsq(matrix, coupling[rest, group], rcond=1e-10)[0]
    return every


@pytest.mark.parametrize("singular", [0, 1, 3])
def test_one_inverse_gives_every_groups_growths(singular):
    random = np.random.default_rng(singular)
    coupling = random.normal(size=(12, 12)) / 4
    coupling[:5, 5:9] = coupling[5:9, :5] = 0  # so that some groups have no part in the singularity
    coupling[:5, :5] = np.eye(5) - random.normal(size=(5, 5 - singular)) @ random.normal(
        size=(5 - singular, 5)
    )
    response = SimpleNamespace(
        required=np.repeat([2.0, 1.0], [10, 2]), bounds=np.ones(12), coupling=coupling.__getitem__
    )
    floors = np.where(np.arange(12) == 9, 3.0, 0)
    assert growths(response, floors) == pytest.approx(one_by_one(coupling, range(9)), abs=1e-7)


def test_what_a_resizing_leaves_unsettled_does_not_move_the_growths():
    """Groups 0 and 1 can trade area freely. Group 2 takes no part, but for a trace."""
    exact = np.array([[0.5, -0.5, 0.2], [-0.5, 0.5, 0.2], [0.3, -0.1, 0.4]])
    unsettled = exact + 1e-7 * np.random.default_rng(0).normal(size=(3, 3))
    response = SimpleNamespace(
        required=np.full(3, 2.0), bounds=np.ones(3), coupling=unsettled.__getitem__
    )
    assert growths(response, np.zeros(3)) == pytest.approx(one_by_one(exact, range(3)), abs=1e-5)
