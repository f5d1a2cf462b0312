"""Response surfaces: plan the samples, fit and validate, then predict with numpy alone."""

from surrogate.fitting import Fit, fit
from surrogate.sampling import sample
from surrogate.surface import Surface

__all__ = ["Fit", "Surface", "fit", "sample"]
