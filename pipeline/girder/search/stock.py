"""From a continuous optimum to plates that a mill supplies."""

import numpy as np

from checks.arrays import Array
from pipeline.girder.search.sizing import Sizing
from pipeline.girder.study import Design

# How far from the continuous optimum a size is looked for: this fraction, and at least one size
# below and two above. A flange may trade that much width for thickness.
REACH = 0.12
MOST_BELOW, MOST_ABOVE = 6, 8


def stock_design(sizing: Sizing, x: Array) -> Design:
    from pipeline.search.discrete import best_listed  # scipy.optimize is slow to import

    sizes = [_nearby(sizing, variable, size) for variable, size in enumerate(np.exp(x))]
    options = [np.log(values) for values in sizes]
    chosen = best_listed(sizing.with_exact_proportions().problem(), x, options).x
    # Read the sizes back from their lists, so that they are exact.
    values = [s[np.searchsorted(o, at)] for s, o, at in zip(sizes, options, chosen, strict=True)]
    return sizing.design_of_sizes(np.array(values))


def _nearby(sizing: Sizing, variable: int, size: float) -> Array:
    least, greatest = sizing.least[variable], sizing.greatest[variable]
    if least == greatest:
        return np.array([least])
    listed = sizing.stock(variable)
    listed = listed[(listed >= least) & (listed <= greatest)]
    low, above, high = np.searchsorted(listed, size * np.array([1 - REACH, 1 - 1e-9, 1 + REACH]))
    start = max(min(low, above - 1), above - MOST_BELOW, 0)
    return np.asarray(listed[start : min(max(high, above + 2), above + MOST_ABOVE)])
