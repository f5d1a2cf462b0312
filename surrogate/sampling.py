"""A space-filling plan. It needs numpy alone: scipy.stats takes a second to import."""

import numpy as np

from surrogate.surface import Array, squared_distances

_PLANS, _SWEEPS = 16, 3


def sample(lower: Array, upper: Array, count: int, seed: int) -> Array:
    """A Latin hypercube, (count, n): of several with uncorrelated columns, the most spread out."""
    lower, upper = np.asarray(lower, float), np.asarray(upper, float)
    if lower.ndim != 1 or lower.shape != upper.shape:
        raise ValueError(
            f"the bounds must be vectors of one length, not of shapes {lower.shape}, {upper.shape}"
        )
    if (bad := np.flatnonzero(~(np.isfinite(lower) & np.isfinite(upper) & (lower <= upper)))).size:
        i = bad[0]
        raise ValueError(f"input {i} needs finite bounds in order, not {lower[i]} and {upper[i]}")
    if count < 1:
        raise ValueError(f"a plan needs at least 1 sample, not {count}")
    random, varying = np.random.default_rng(seed), upper > lower
    plans = (_hypercube(random, count, int(varying.sum())) for _ in range(_PLANS))
    shares = np.zeros((count, len(lower)))
    shares[:, varying] = max(plans, key=_least_gap)
    return lower + shares * (upper - lower)


def _hypercube(random: np.random.Generator, count: int, size: int) -> Array:
    levels = (np.arange(count)[:, None] + random.random((count, size))) / count
    plan = random.permuted(levels, axis=0)
    for _ in range(_SWEEPS if count > size + 1 > 2 else 0):
        # Put each column in the order of the nearest plan with uncorrelated columns.
        left, _, right = np.linalg.svd(plan - plan.mean(axis=0), full_matrices=False)
        np.put_along_axis(plan, np.argsort(left @ right, axis=0), levels, axis=0)
    return plan


def _least_gap(plan: Array) -> float:
    gaps = squared_distances(plan, plan)
    np.fill_diagonal(gaps, np.inf)
    return float(gaps.min())
