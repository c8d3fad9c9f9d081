"""Lower bounds Λ on the bits that the terminal reads on the half of the inputs that stop earliest.

The median bound takes the larger of two. docs/bounds.md proves both.
"""

from functools import cache, lru_cache
from math import comb

import numpy as np
from flint import arb, ctx

from arithsum._base.types import FloatArray, Indices, IntArray
from arithsum._clumpy.distribution import Clumpy
from arithsum._kernels import median as kernel
from arithsum._numbers.balls import precision

# Up to here the clumpy law gives the larger Λ, and beyond it Theorem B does.
LAST_FROM_CLUMPY = 313


def from_theorem_b(k: int) -> arb:
    """Theorem B's bound, averaged over the quantiles below ½."""
    ln2 = arb.const_log2()
    mean_root = _mean_root(ctx.prec)
    return arb(5 * k - 1) / 2 - (arb(1) / 2 + 2 * mean_root * arb(k).sqrt()) / ln2


@lru_cache(maxsize=4)
def _mean_root(bits: int) -> arb:
    """The mean of √ln(1/u) over u < ½."""
    with precision(bits):
        root = arb.const_log2().sqrt()
        return root + arb.const_sqrt_pi() * root.erfc()


def from_clumpy_law(k: int) -> arb:
    """The mean of 3k − log S over the half of the inputs with the largest counts S, less 1."""
    levels = [
        (count, count * multiplicity * sums)
        for m, sums in enumerate(comb(k, m) for m in range(k + 1))
        for count, multiplicity in Clumpy(m).levels()
    ]
    left = half = 4**k // 2
    total = arb(0)
    for count, mass in sorted(levels, reverse=True):
        total += min(mass, left) * arb(count).log()
        if (left := left - mass) <= 0:
            break
    return arb(3 * k - 1) - total / arb(half) / arb.const_log2()


def from_clumpy_law_in_floats(k: IntArray) -> FloatArray:
    """The same for many k, each within `float_error(k)` of a true Λ."""
    means = np.empty(len(k))
    weights, excesses = np.empty((2, LAST_FROM_CLUMPY + 1))
    kernel.upper_half_means(*_levels(), k, weights, excesses, means)
    return 3 * k - 1 - means


def float_error(k: int) -> float:
    """Each probability and each sum over m or j takes O(k) roundings, and no log exceeds k.

    A median that rounding has misplaced does no harm, since any c gives a true bound.
    """
    return (k + 4) ** 2 * 2.0**-49


@cache
def _levels() -> tuple[Indices, FloatArray, FloatArray]:
    """m, log S_j and the probability given m of every level, with the largest count first."""
    rows, shares = [np.ones(1)], [np.ones(1)]
    for m in range(1, LAST_FROM_CLUMPY + 1):
        # Pascal's rule holds for the counts too, if they stay at 2^m beyond j = m.
        rows.append(np.append(rows[-1], rows[-1][-1]) + np.append(0.0, rows[-1]))
        doublings = np.maximum(np.arange(m - 1, -2, -1, dtype=np.int32), 0)
        shares.append(np.ldexp(rows[-1], doublings) / float(3**m))
    sizes = np.arange(len(rows), dtype=np.int32)
    logs = np.log2(np.concatenate(rows))
    order = np.argsort(-logs)
    return np.repeat(sizes, sizes + 1)[order], logs[order], np.concatenate(shares)[order]
