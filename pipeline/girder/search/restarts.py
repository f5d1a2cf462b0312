"""Looking past the nearest optimum.

A code has several ways for a section to pass, such as with a compact web or a slender one, and
each has its own optimum. Every block has that choice, almost regardless of its neighbours.
"""

import numpy as np

from checks.arrays import Array
from pipeline.girder.search.descent import Optimum
from pipeline.girder.search.sizing import Sizing
from pipeline.girder.search.yield_steps import at_own_yields

ROUNDS = 3
WORTH_ANOTHER = 2e-3  # the gain, as a share of the objective, that earns another round
# Changes to the logarithms of each block's sizes, in the order of SIZES.
SHAKES = np.array(
    [
        [0.4, -0.3, -0.4, 0.4, -0.3],  # wide flanges on a thin web
        [-0.3, 0.4, 0.0, -0.3, 0.4],  # stocky flanges
        [0.0, -0.2, 0.35, 0.0, 0.0],  # a thick web
    ]
)


def local_optima(sizing: Sizing, start: Array, negligible: float = 0.0) -> list[Optimum]:
    """From `start`, then from the best so far shaken each way, for as long as that gains.

    Blocks of several optima are not put together for a gain below the share `negligible`.
    """
    tried = [at_own_yields(sizing, start)]
    for _ in range(ROUNDS):
        before = best_of(tried)
        tried += _shaken(sizing, before, negligible)
        if best_of(tried).rank > (before.violation, before.solution.objective - WORTH_ANOTHER):
            break
    return tried


def best_of(optima: list[Optimum]) -> Optimum:
    return min(optima, key=lambda optimum: optimum.rank)


def _shaken(sizing: Sizing, optimum: Optimum, negligible: float) -> list[Optimum]:
    """An optimum from each shake, and one from each block's best of them all."""
    count = len(sizing.pieces.blocks)
    shakes = np.pad(np.tile(SHAKES, count), ((0, 0), (0, 1)))  # the depth stays
    found = [at_own_yields(sizing, optimum.solution.x + shake) for shake in shakes]
    rivals = [optimum, *found]
    sizes = np.array([rival.solution.x[:-1].reshape(count, -1) for rival in rivals])
    by_block = np.array([rival.by_block for rival in rivals])
    suited, gain = by_block.argmin(axis=0), 1 - by_block.min(axis=0).sum() / by_block.sum(1).min()
    merged = np.append(sizes[suited, np.arange(count)], best_of(rivals).solution.x[-1])
    return [*found, at_own_yields(sizing, merged)] if gain > negligible else found
