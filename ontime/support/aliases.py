"""Short names for the types that pass between the layers."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]
Numbers = NDArray[Any]  # real or complex
Words = NDArray[np.uint64]

Row = dict[str, Any]
Settings = dict[str, Any]
