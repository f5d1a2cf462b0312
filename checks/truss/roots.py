"""Where rising functions reach their targets, for many at once."""

from collections.abc import Callable

import numpy as np

from checks.arrays import Array

_CLOSE = 1e-13
_SECANTS, _HALVINGS = 12, 60


def bisect(rising: Callable[[Array], Array], target: Array, low: Array) -> Array:
    """The least x from `low` up that reaches `target`, or infinity if none does. `low` is > 0."""
    high = low
    for _ in range(_HALVINGS):
        if not (short := rising(high) < target).any():
            break
        low, high = np.where(short, high, low), np.where(short, 2 * high, high)
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        enough = rising(middle) >= target
        low, high = np.where(enough, low, middle), np.where(enough, middle, high)
    return np.where(short, np.inf, high)


def secant(
    rising: Callable[[Array], Array], target: Array, low: Array, high: Array, guess: Array
) -> Array:
    """As `bisect`, in a few steps from a good guess, for functions that are near power laws.

    The steps stay between `low` and `high`, and give way to halving if they are slow.
    """
    x, power = np.clip(guess, low, high), np.full(len(low), 1.5)
    before = None
    for count in range(_SECANTS + _HALVINGS):
        miss = np.log(rising(x) / target)
        low, high = np.where(miss < 0, x, low), np.where(miss < 0, high, x)
        searching = (np.abs(miss) > _CLOSE) & (high > low * (1 + _CLOSE))
        if not searching.any():
            break
        if before is not None:
            np.divide(miss - before[1], np.log(x / before[0]), out=power, where=searching)
        before, ahead = (x, miss), x * np.exp(-miss / np.maximum(power, 0.5))
        inside = (ahead > low) & (ahead < high) & (count < _SECANTS)
        x = np.where(searching, np.where(inside, ahead, np.sqrt(low * high)), x)
    return np.where(miss < -_CLOSE, high, x)
