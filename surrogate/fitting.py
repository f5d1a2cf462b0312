"""Fit surfaces of several kinds, and keep the one that best predicts samples left out."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from surrogate.polynomial import plane, polynomial
from surrogate.process import gaussian_process
from surrogate.smoother import Smoother, score
from surrogate.surface import Array, Surface

_POLYNOMIALS = ("linear", "squares", "quadratic")
_KINDS = (*_POLYNOMIALS, "gaussian process")  # the simplest first
_JURY = 200  # outputs that choose the kind and its shrinkage for all
_CLEARLY_BETTER = 0.02  # in the score, which is 1% of the error
_NOISE = 0.8  # an output with this share of its variance unexplained


@dataclass(frozen=True, eq=False)
class Fit:
    surface: Surface
    left_out: Array  # (k, m): each sample's outputs, predicted from the other samples
    kind: str


def fit(inputs: Array, outputs: Array, *, kinds: Sequence[str] = _POLYNOMIALS) -> Fit:
    """Fit `outputs`, (k, m), over `inputs`, (k, n).

    `kinds` are any of "linear", "squares" (linear plus squares), "quadratic" and
    "gaussian process". Raises ValueError for too few samples, saying how many are needed.
    """
    if isinstance(kinds, str) or not kinds or not set(kinds) <= set(_KINDS):
        raise ValueError(f"kinds must be a list of one or more of {_KINDS}, not {kinds!r}")
    return _fit(inputs, outputs, partial(_choose, kinds))


def fit_plane(inputs: Array, outputs: Array) -> Fit:
    """A linear fit with no choice to make, which spares the second that scikit-learn takes."""
    return _fit(inputs, outputs, lambda u, jury: plane(u))


def _fit(inputs: Array, outputs: Array, choose: Callable[[Array, Array], Smoother]) -> Fit:
    inputs, outputs = np.asarray(inputs, float), np.asarray(outputs, float)
    _check(inputs, outputs)
    origin, gains = _standardizing(inputs)
    u = (inputs - origin) * gains
    _check_count(u)
    mean, output_gains = _standardizing(outputs)
    deviations = outputs - mean
    smoother = choose(u, _jury(deviations, output_gains))
    weights, patterns = smoother.weights, deviations
    if len(weights) < len(patterns):  # fewer terms than samples: predict from the coefficients
        weights, patterns = np.eye(len(weights)), weights @ patterns
    surface = Surface(
        origin=origin,
        gains=gains,
        first=smoother.first,
        second=smoother.second,
        centres=smoother.centres,
        lengths=smoother.lengths,
        weights=np.ascontiguousarray(weights),
        patterns=np.ascontiguousarray(patterns),
        mean=mean,
    )
    return Fit(surface, outputs - smoother.misses @ deviations, smoother.kind)


def _choose(kinds: Sequence[str], u: Array, jury: Array) -> Smoother:
    rivals = [polynomial(kind, u, jury) for kind in _POLYNOMIALS if kind in kinds]
    if "gaussian process" in kinds:
        rivals.append(gaussian_process(u, _without_noise(u, jury)))
    scores = [score((rival.misses @ jury) ** 2) for rival in rivals]
    good = min(scores) + _CLEARLY_BETTER
    return next(rival for rival, its in zip(rivals, scores, strict=True) if its <= good)


def _without_noise(u: Array, jury: Array) -> Array:
    """The outputs that show a trend, if most do: a few of pure noise would blur the process."""
    unexplained = ((polynomial("squares", u, jury).misses @ jury) ** 2).mean(axis=0)
    clear = unexplained < _NOISE
    return jury[:, clear] if clear.mean() > 0.5 else jury


def _jury(deviations: Array, gains: Array) -> Array:
    """A fixed draw of the outputs that vary, standardized."""
    drawn = np.random.default_rng(0).permutation(np.flatnonzero(gains))[:_JURY]
    return deviations[:, drawn] * gains[drawn] if drawn.size else np.zeros((len(deviations), 1))


def _standardizing(columns: Array) -> tuple[Array, Array]:
    """Each column's mean, and the factor that gives it unit variance: 0 if it is constant."""
    mean = columns[0] + (columns - columns[0]).mean(axis=0)  # exact for a constant
    spread = columns.std(axis=0)
    varies = spread > 1e-12 * np.abs(mean)
    return mean, np.divide(1, spread, out=np.zeros_like(spread), where=varies)


def _check(inputs: Array, outputs: Array) -> None:
    if inputs.ndim != 2 or outputs.ndim != 2 or len(inputs) != len(outputs) or not inputs.size:
        raise ValueError(
            "inputs and outputs must be tables with a row for each sample, "
            f"not of shapes {inputs.shape} and {outputs.shape}"
        )
    for name, table in (("input", inputs), ("output", outputs)):
        if not np.isfinite(table).all():
            row, column = np.argwhere(~np.isfinite(table))[0]
            raise ValueError(f"{name} {column} of sample {row} is {table[row, column]}")


def _check_count(u: Array) -> None:
    """A plane must still be fixed by the samples when one is left out."""
    distinct, varying = len(np.unique(u, axis=0)), int(u.any(axis=0).sum())
    if len(u) < 2 or (varying and distinct < np.linalg.matrix_rank(u, tol=1e-8) + 2):
        size = varying if len(u) > 1 else u.shape[1]
        raise ValueError(
            f"a fit over {size} varying inputs needs at least {size + 2} different samples, "
            f"and has {distinct}"
        )
