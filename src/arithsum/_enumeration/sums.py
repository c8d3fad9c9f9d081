"""A value σ of the sum."""

import math
from typing import NamedTuple, TypeAlias

import numpy as np

from arithsum._base import checks, limits
from arithsum._base.display import briefly
from arithsum._base.types import Bits, IntArray, Vector, Words

SumLike: TypeAlias = str | Vector

# H(Σ) for one component.
SUM_ENTROPY = 3 - 0.75 * math.log2(3)


class Sum(NamedTuple):
    """In an input of σ, all sources show `majority`, except one at each `free` component."""

    components: Bits
    majority: Bits
    free: IntArray


def parse_sum(sigma: SumLike) -> Sum:
    if isinstance(sigma, str):
        letters = np.frombuffer(sigma.encode("utf-32-le", "replace"), "<U1")
        values = letters.view("<u4").astype(np.int64) - ord("0")
        shown = letters
    elif isinstance(sigma, int):
        raise TypeError(
            f"sigma must be a string such as '0121' or a sequence, not {briefly(sigma)}"
        )
    else:
        values = shown = checks.vector("sigma", sigma)
    if not values.size:
        raise ValueError("sigma must have at least one component, such as '0121'")
    valid = (values == 0) | (values == 1) | (values == 2) | (values == 3)
    checks.require_all("sigma", shown, valid, "0, 1, 2 or 3")
    components = values.astype(np.uint8)
    free = np.flatnonzero((components == 1) | (components == 2)).astype(np.int64, copy=False)
    return Sum(components, (components >= 2).view(np.uint8), free)


def pack(bits: Bits) -> Words:
    """The last axis as one word, in which bit i is component i."""
    k = limits.PACKED.check("the length of sigma", bits.shape[-1])
    words: Words = bits @ (np.uint64(1) << np.arange(k, dtype=np.uint64))
    return words
