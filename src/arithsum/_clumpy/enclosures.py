"""Balls around H_m and B_k, from an expansion or from a sum, whichever is less work.

The estimates here only choose the method. Its ball holds the value whatever they say, and is
computed again if it comes out too wide. docs/large-sizes.md has the theorems.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

from flint import arb, arb_poly, fmpq

from arithsum._base import limits
from arithsum._base.types import Progress
from arithsum._clumpy import series, windows
from arithsum._numbers import balls
from arithsum._runtime import bars

_SPARE_BITS = 4
_ROUNDING_BITS = 24
# The tail bounds behind the windows of B_k are this many bits too cautious, as observed.
_WINDOW_SLACK = 6


class Expansion(NamedTuple):
    """Theorem 1: slope · n + ½ log(πe n / spread) + log(e) Σ c_i / n^i, for n ≥ scale · order."""

    slope: fmpq
    spread: int
    scale: int
    coefficients: Callable[[int], tuple[fmpq, ...]]

    def ball(self, n: int, order: int) -> arb:
        main = (arb.pi() * arb.const_e() * n / self.spread).log() / 2
        tail = arb_poly([0, *self.coefficients(order - 2)])(1 / arb(n))
        return self.slope * n + (main + tail) / arb.const_log2() + arb(0, self.error(n, order))

    def error(self, n: int, order: int) -> arb:
        return 500 * order**2 * n * (arb(self.scale * order) / n) ** order

    def least_order(self, n: int, bits: int, work: int) -> int | None:
        """The least order whose error is below 2^-bits · n, if it takes no more than `work`."""
        for order in range(2, n // self.scale + 1):
            if _series_work(order) > work:
                break
            if order * math.log2(n / (self.scale * order)) > bits + math.log2(500 * order**2):
                return order
        return None


CLUMPY = Expansion(fmpq(2, 3), 36, 80, series.clumpy_series)
BOUND = Expansion(fmpq(1, 2), 48, 120, series.bound_series)


def clumpy_entropy(m: int, bits: int, progress: Progress) -> arb:
    """H_m, to a relative accuracy of `bits` bits."""

    def attempt(aim: int) -> arb:
        levels = windows.likely_levels(m, aim)
        if order := _order(CLUMPY, m, aim, len(levels)):
            return _expanded(CLUMPY, m, order, progress)
        with bars.reporter(progress, len(levels)) as report:
            return windows.sum_over_levels(m, levels, report)

    return _good_to(bits, m, attempt)


def conditional_entropy_bound(k: int, bits: int, progress: Progress) -> arb:
    """B_k, to a relative accuracy of `bits` bits."""

    def attempt(aim: int) -> arb:
        sizes = windows.likely_sizes(k, aim - _WINDOW_SLACK)
        # The rows shorten towards both ends of the window.
        terms = len(sizes) * len(windows.likely_levels(3 * k // 4, aim)) * 3 // 4
        if order := _order(BOUND, k, aim, terms):
            return _expanded(BOUND, k, order, progress)
        with bars.reporter(progress, len(sizes)) as report:
            return windows.sum_over_sizes(k, sizes, aim - _WINDOW_SLACK, report)

    return _good_to(bits, k, attempt)


def _good_to(bits: int, size: int, attempt: Callable[[int], arb]) -> arb:
    spare = _SPARE_BITS
    while True:
        with balls.precision(bits + spare + _ROUNDING_BITS + size.bit_length()):
            ball = attempt(bits + spare)
        if ball.rel_accuracy_bits() >= bits:
            return ball
        spare *= 4


def _expanded(expansion: Expansion, n: int, order: int, progress: Progress) -> arb:
    with bars.reporter(progress, 1) as report:
        ball = expansion.ball(n, order)
        report(1)
    return ball


def _order(expansion: Expansion, n: int, bits: int, terms: int) -> int | None:
    """The order of the expansion, or None if a sum of `terms` is less work and within reach."""
    # A term costs about the same up to 30 digits, and from there grows like digits^1.5.
    work = terms * math.ceil(30 * max(1, bits / 128) ** 1.5)
    order = expansion.least_order(n, bits, min(work, limits.CERTIFIED_WORK.maximum))
    if order is None:
        limits.CERTIFIED_WORK.check("the work (terms times their cost)", work)
    return order


def _series_work(order: int) -> int:
    return order**4 // 16 + 150 * order**2
