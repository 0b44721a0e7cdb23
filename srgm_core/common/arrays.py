"""Array types shared by the library."""

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Ints = NDArray[np.int64]
Mask = NDArray[np.bool_]
# Python strings. A fixed-width array would give every cell the room of the longest.
Texts = NDArray[np.object_]
