"""Buffers for kernels to write."""

import math

import numpy as np
from numpy.typing import DTypeLike

from arithsum._base.types import Array

_HUGE_PAGE = 2**21


def empty(shape: tuple[int, ...], dtype: DTypeLike) -> Array:
    """`np.empty`, but a large array covers whole huge pages.

    Writing fresh memory is mostly page faults. NumPy asks Linux for huge pages, but the ends of an
    array that is not aligned get hundreds of small ones, and two shards may clear the same huge
    one.
    """
    size = math.prod(shape) * np.dtype(dtype).itemsize
    if size < _HUGE_PAGE:
        return np.empty(shape, dtype)
    block = np.empty(size + 2 * _HUGE_PAGE, np.uint8)
    start = -block.__array_interface__["data"][0] % _HUGE_PAGE
    return block[start : start + size].view(dtype).reshape(shape)
