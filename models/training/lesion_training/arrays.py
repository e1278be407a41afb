"""The array types and conventions that the modules share."""

import numpy as np
from numpy.typing import NDArray

Image = NDArray[np.float32]
Mask = NDArray[np.bool_]
Labels = NDArray[np.uint8]
Affine = NDArray[np.float64]

NEIGHBOURS = np.ones((3, 3, 3))
"""The 26-connectivity that defines a lesion."""


def reversed_axes(affine: Affine) -> Affine:
    """The same map between (z, y, x) coordinates, from one between (x, y, z), or back."""
    order = [2, 1, 0, 3]
    return affine[np.ix_(order, order)]
