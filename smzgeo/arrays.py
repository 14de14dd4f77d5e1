"""Array types, which admit scalars too since every formula takes and gives either, and two ways to make one."""

from typing import Any

import numpy as np

Array = Any
ArrayLike = Any


def floats(values: ArrayLike) -> Array:
    return np.asarray(values, dtype=float)


def ranges(starts: Array, counts: Array) -> Array:
    """Runs of whole numbers, end to end.

    >>> ranges(np.array([5, 0]), np.array([2, 3])).tolist()
    [5, 6, 0, 1, 2]
    """
    return np.arange(counts.sum()) + np.repeat(starts - np.cumsum(counts) + counts, counts)
