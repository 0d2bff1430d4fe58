"""Names for the NumPy array types that pass between modules."""

import numpy as np
from numpy.typing import NDArray

Bases = NDArray[np.uint8]
Bytes = NDArray[np.uint8]
Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
