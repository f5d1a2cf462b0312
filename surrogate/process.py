"""A Gaussian process on a quadratic trend, both in one kernel so that they are fitted together.

Rasmussen and Williams, Gaussian Processes for Machine Learning (2006): section 2.7 for the
trend, and equation 5.12 for the error at a sample left out.
"""

import warnings
from typing import Any

import numpy as np

from surrogate.polynomial import products
from surrogate.smoother import Smoother
from surrogate.surface import Array, polynomial_terms

_LEVEL = 100.0  # the prior variance of the constant term: as good as unknown
_TUNING_OUTPUTS = 24
_SAMPLES_PER_LENGTH = 5  # with fewer, all inputs share one length


def gaussian_process(u: Array, jury: Array) -> Smoother:
    from sklearn.gaussian_process import GaussianProcessRegressor

    count, size = u.shape
    kernel = _tuned_kernel(u, jury)
    inverse = GaussianProcessRegressor(kernel, optimizer=None).fit(u, np.eye(count)).alpha_
    trend, bell = kernel.k1.k1, kernel.k1.k2
    linear, quadratic = trend.k1.k2.k1.constant_value, trend.k2.k1.constant_value
    first, second = products("quadratic", size)
    # (u·v)² holds each product of two different inputs twice.
    priors = np.concatenate([np.full(size, linear), quadratic * np.where(first == second, 1, 2)])
    terms = polynomial_terms(u, first, second) * priors
    loadings = np.vstack([np.full(count, _LEVEL), terms.T, bell.k1.constant_value * np.eye(count)])
    return Smoother(
        kind="gaussian process",
        weights=loadings @ inverse,
        misses=inverse / inverse.diagonal()[:, None],
        first=first,
        second=second,
        lengths=np.ones(size) * bell.k2.length_scale,
        centres=u,
    )


def _tuned_kernel(u: Array, jury: Array) -> Any:
    """The kernel of greatest marginal likelihood."""
    from sklearn.exceptions import ConvergenceWarning
    from sklearn.gaussian_process import GaussianProcessRegressor
    from sklearn.gaussian_process.kernels import RBF, ConstantKernel, DotProduct, WhiteKernel

    count, size = u.shape
    length = np.sqrt(size)  # about the distance of a standardized sample from the middle
    lengths = np.full(size if count >= _SAMPLES_PER_LENGTH * size else 1, length)
    dot = DotProduct(0.0, "fixed")
    trend = (
        ConstantKernel(_LEVEL, "fixed")
        + ConstantKernel(1 / size, (1e-6, 10)) * dot
        + ConstantKernel(0.01 / size**2, (1e-10, 1)) * dot**2
    )
    bell = ConstantKernel(0.1, (1e-6, 100)) * RBF(lengths, (0.1 * length, 100 * length))
    process = GaussianProcessRegressor(trend + bell + WhiteKernel(1e-3, (1e-8, 1)))
    with warnings.catch_warnings():
        # An input without effect ends on its length's bound. Cross-validation judges the result.
        warnings.simplefilter("ignore", ConvergenceWarning)
        return process.fit(u, jury[:, :_TUNING_OUTPUTS]).kernel_
