"""Ridge polynomials, with the shrinkage chosen by leave-one-out cross-validation."""

import numpy as np

from surrogate.smoother import Smoother, score
from surrogate.surface import Array, Index, polynomial_terms

_ALPHAS = np.logspace(-8, 2, 11)
# A second-order term is scaled by one of these, and so shrunk more than the linear terms are.
_DAMPINGS = (1.0, 0.2, 0.04, 0.008)
_PLANE_ALPHA = 0.01  # steadies inputs that nearly move together


def products(kind: str, size: int) -> tuple[Index, Index]:
    """The two inputs of each second-order term."""
    if kind == "quadratic":
        first, second = np.triu_indices(size)
    else:
        first = second = np.arange(size if kind == "squares" else 0)
    return first.astype(np.int64), second.astype(np.int64)


def polynomial(kind: str, u: Array, jury: Array) -> Smoother:
    """The polynomial in `u` that best predicts the outputs in `jury` when a sample is left out."""
    from sklearn.linear_model import Ridge

    count, size = u.shape
    first, second = products(kind, size)
    terms = polynomial_terms(u, first, second)
    choices = [
        np.concatenate([np.ones(size), np.full(len(first), damping)])
        for damping in (_DAMPINGS if len(first) else _DAMPINGS[:1])
    ]
    scores = np.array([_scores(terms * scales, jury) for scales in choices])
    choice, alpha = np.unravel_index(scores.round(6).argmin(), scores.shape)
    scales = choices[choice]
    ridge = Ridge(alpha=_ALPHAS[alpha], solver="svd").fit(terms * scales, np.eye(count))
    residuals = np.eye(count) - ridge.predict(terms * scales)
    return Smoother(
        kind=kind,
        weights=np.vstack([ridge.intercept_, (ridge.coef_ * scales).T]),
        misses=residuals / residuals.diagonal()[:, None],  # Allen's PRESS identity
        first=first,
        second=second,
        lengths=np.ones(size),
        centres=np.empty((0, size)),
    )


def plane(u: Array) -> Smoother:
    """Ridge regression in closed form. The columns of `u` have no mean."""
    count, size = u.shape
    slopes = np.linalg.solve(u.T @ u + _PLANE_ALPHA * np.eye(size), u.T)
    residuals = np.eye(count) - 1 / count - u @ slopes
    first, second = products("linear", size)
    return Smoother(
        kind="linear",
        weights=np.vstack([np.full(count, 1 / count), slopes]),
        misses=residuals / residuals.diagonal()[:, None],
        first=first,
        second=second,
        lengths=np.ones(size),
        centres=np.empty((0, size)),
    )


def _scores(terms: Array, jury: Array) -> list[float]:
    from sklearn.linear_model import RidgeCV

    squares = RidgeCV(alphas=_ALPHAS, store_cv_results=True).fit(terms, jury).cv_results_
    squares = squares.reshape(*jury.shape, len(_ALPHAS))
    return [score(squares[..., i]) for i in range(len(_ALPHAS))]
