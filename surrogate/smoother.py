"""What each kind of surface is fitted as: a linear map from the samples' outputs.

Ridge regression and a Gaussian process are both linear in the outputs. So scikit-learn fits the
identity matrix once, and that fit serves any number of outputs.
"""

from dataclasses import dataclass

import numpy as np

from surrogate.surface import Array, Index

_NEGLIGIBLE = 1e-7  # a mean square error, as a share of the output's variance


@dataclass(frozen=True, eq=False)
class Smoother:
    """`weights @ outputs` are the terms' coefficients, and `misses @ outputs` is each sample less
    its prediction from the others. The other fields are those of `Surface`."""

    kind: str
    weights: Array
    misses: Array
    first: Index
    second: Index
    lengths: Array
    centres: Array


def score(squared_misses: Array) -> float:
    """The mean log of the standardized outputs' errors, from (k, m) squares. Lower is better.

    By logs, an output that is only rounding noise can't outvote those that can be fitted.
    """
    return float(np.log(squared_misses.mean(axis=0) + _NEGLIGIBLE).mean())
