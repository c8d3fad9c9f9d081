"""The two long sums that the bounds rest on, each in three qualities."""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np
from flint import arb

from arithsum._base.types import Progress
from arithsum._clumpy import enclosures
from arithsum._clumpy.entropies import conditional_entropy_bound
from arithsum._numbers.balls import log2
from arithsum._rates import early

_FLOAT_ERROR = 1e-14


class Sums(NamedTuple):
    """Balls around B_k, and around the Λ of the clumpy law."""

    entropy_bound: Callable[[int], arb]
    early_bits: Callable[[int], arb]

    def remembered(self) -> "Sums":
        return Sums(cache(self.entropy_bound), cache(self.early_bits))


def certified(bits: int, progress: Progress) -> Sums:
    return Sums(
        lambda k: enclosures.conditional_entropy_bound(k, bits, progress), early.from_clumpy_law
    )


def _float_entropy(k: int) -> arb:
    value = conditional_entropy_bound(k)
    return arb(value, _FLOAT_ERROR * value)


def _float_early_bits(k: int) -> arb:
    return arb(early.from_clumpy_law_in_floats(np.array([k], np.int64))[0], early.float_error(k))


def _rough_entropy(k: int) -> arb:
    """A label's level takes at most log(m + 1) bits, and its place about 2m/3."""
    return (arb(k) / 2 - 2).union(arb(k) / 2 + log2(k + 1))


# From floats and their error bounds.
FLOATS = Sums(_float_entropy, _float_early_bits)
# Wide, but at no cost. No count exceeds 2^k.
ROUGH = Sums(_rough_entropy, lambda k: arb(2 * k - 1).union(arb(3 * k)))
