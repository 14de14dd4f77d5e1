"""Names for array types. They admit scalars too, since every formula takes and gives either."""

from typing import Any

import numpy as np

Array = Any
ArrayLike = Any


def floats(values: ArrayLike) -> Array:
    return np.asarray(values, dtype=float)
