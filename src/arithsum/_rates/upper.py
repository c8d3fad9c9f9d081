"""Upper bounds on the rate, in ball arithmetic.

Each method bounds from below the bits D per component that the two edges carry together. By Kraft's
inequality, the rate is then at most 2 / D.
"""

from collections.abc import Callable

from flint import arb, fmpq

from arithsum._base import checks, limits
from arithsum._numbers.balls import Real, larger, log2

METHODS = ("paper", "clumpy", "flip", "best")
MODELS = ("stopping-time", "self-delimiting")


def block_length(k: int | None) -> int | None:
    return None if k is None else checks.integer("k", k, 1, limits.CLOSED_FORM)


def upper_bound(
    k: int | None, method: str, model: str, entropy_bound: Callable[[int], arb]
) -> Real:
    """The bound at the current precision, given a way to compute B_k."""
    k = block_length(k)
    checks.choice("method", method, METHODS)
    checks.choice("model", model, MODELS)
    if method == "paper":
        bits = _paper(k)
    elif method == "clumpy":
        bits = _clumpy(k, entropy_bound)
    else:
        bits = _flip(k, model)
        # B_k is at least the paper's estimate of it, so "paper" is never the best. Nor can any
        # bound pass the 2.5 bits that a code achieves.
        may_lose = k is not None and model == "stopping-time"
        if method == "best" and may_lose and not bits > _clumpy(k, _entropy_ceiling):
            bits = larger(bits, _clumpy(k, entropy_bound))
    return 2 / bits if bits > 0 else arb.pos_inf()


def _flip(k: int | None, model: str) -> Real:
    """Theorem A for self-delimiting codes, and Theorem C for stopping-time codes."""
    if k is None or model == "self-delimiting":
        return fmpq(5, 2)
    return arb(5) / 2 - ((arb.pi() * k).sqrt() + arb(1) / 2) / (k * arb.const_log2())


def _entropy_ceiling(k: int) -> arb:
    """More than B_k, at no cost: a label's level takes log(m + 1) bits, and its place 2m/3."""
    return arb(k) / 2 + log2(k + 1)


def _sum_entropy() -> arb:
    return 3 - 3 * log2(3) / 4


def _paper(k: int | None) -> Real:
    # With H(Σ) added, the logs cancel in the limit.
    limit = fmpq(9, 4)
    return limit if k is None else limit - (log2(3) - 1) * (arb(3) / 4) ** k / 3


def _clumpy(k: int | None, entropy_bound: Callable[[int], arb]) -> Real:
    # H(Σ) + B_k = 3k − E log S_j is rational only at k = 1, where every count S_j is 1 or 2.
    if k == 1:
        return fmpq(5, 2)
    return _sum_entropy() + (arb(1) / 2 if k is None else entropy_bound(k) / k)
