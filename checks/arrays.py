"""Array types. Leading axes run over designs, so that a search checks many at once."""

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Index = NDArray[np.intp]
Mask = NDArray[np.bool_]
Real = Array | float
