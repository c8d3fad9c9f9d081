"""Balls that provably enclose the true values, to any number of digits.

Each function returns a `flint.arb` that is good to `digits` significant digits; print them with
`ball.str(digits)`. FLINT's own precision setting is left as it was.
"""

from flint import arb

from arithsum._base import checks, limits
from arithsum._base.types import Progress
from arithsum._clumpy import enclosures
from arithsum._numbers import balls
from arithsum._rates import sums, upper
from arithsum._rates.ladder import GUARD_BITS, RateBounds, block_length, certified_ladder, converted

__all__ = ["clumpy_entropy", "conditional_entropy_bound", "rate_bounds", "rate_upper_bound"]


def clumpy_entropy(m: int, digits: int = 30, *, progress: Progress = False) -> arb:
    """H_m, in bits.

    Examples
    --------
    >>> clumpy_entropy(10**4).str(20, radius=False)
    '6672.2732987666688741'
    """
    m = checks.integer("m", m, 0, limits.CLOSED_FORM)
    return enclosures.clumpy_entropy(m, balls.bits_for(digits), progress)


def conditional_entropy_bound(k: int, digits: int = 30, *, progress: Progress = False) -> arb:
    """B_k, in bits.

    Examples
    --------
    >>> conditional_entropy_bound(100).str(20, radius=False)
    '52.154849210198100050'
    """
    k = checks.integer("k", k, 0, limits.CLOSED_FORM)
    return enclosures.conditional_entropy_bound(k, balls.bits_for(digits), progress)


def rate_upper_bound(
    k: int | None = None,
    method: str = "best",
    model: str = "stopping-time",
    digits: int = 30,
    *,
    progress: Progress = False,
) -> arb:
    """The bound of `arithsum.rate_upper_bound`.

    Examples
    --------
    >>> rate_upper_bound(method="clumpy").str(17, radius=False)
    '0.86532208254600440'
    """
    k, bits = block_length(k), balls.bits_for(digits)
    with balls.precision(bits + GUARD_BITS):
        return arb(upper.upper_bound(k, method, model, sums.certified(bits, progress)))


def rate_bounds(
    k: int | None = None,
    model: str = "stopping-time",
    digits: int = 30,
    *,
    progress: Progress = False,
) -> RateBounds[arb]:
    """The result of `arithsum.rate_bounds`, with a ball for each value.

    Examples
    --------
    >>> rate_bounds(10, "self-delimiting").lower.str(12, radius=False)
    '0.769230769231'
    """
    bits = balls.bits_for(digits)
    with balls.precision(bits + GUARD_BITS):
        return converted(certified_ladder(k, model, bits, progress), arb)
