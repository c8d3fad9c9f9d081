"""The rate bounds as docs/bounds.md states them, to which the rows hold the library's."""

import math
from collections.abc import Callable
from functools import cache
from itertools import accumulate
from typing import NamedTuple, SupportsFloat

from arithsum import certified
from arithsum._audit.statement import require
from arithsum._clumpy.entropies import conditional_entropy_bound
from arithsum._codes.models import Model
from arithsum._rates.bounds import rate_bounds, rate_upper_bound
from arithsum._rates.upper import Method

# Both sides of the point where the flip bound starts to say something, and of those where the
# median bound wins, and changes its Λ.
LENGTHS = (*range(1, 9), 12, 13, 100, 313, 314, 1000, 10**6, 10**12, 10**18)
SCOPE = f"{len(LENGTHS)} block lengths from 1 to 10^18, and the limit"

_LOG_3 = math.log2(3)
_SUM_ENTROPY = 3 - 0.75 * _LOG_3


class Bound(NamedTuple):
    """A lower bound on the bits that the two edges carry: at each k, and the limit of bits / k."""

    bits: Callable[[int], float]
    slope: float

    def rate(self, k: int | None) -> float:
        bits = self.slope if k is None else self.bits(k) / k
        return 2 / bits if bits > 0 else math.inf


def partial_bits(k: int, loss: float) -> float:
    """Theorem B's bound on a set of density 2^−loss."""
    return 2.5 * k - loss / 2 - 2 * math.sqrt(k * loss / math.log(2))


def early_bits_from_theorem_b(k: int) -> float:
    root = math.sqrt(math.log(2))
    mean_root = root + math.sqrt(math.pi) * math.erfc(root)
    return 2.5 * k - 0.5 - (0.5 + 2 * mean_root * math.sqrt(k)) / math.log(2)


@cache
def early_bits(k: int) -> float:
    """The Λ of the median bound."""
    if k > 400:
        return early_bits_from_theorem_b(k)
    levels = sorted(
        (3 * k - math.log2(count), (math.comb(k, m) * count << max(m - j - 1, 0)) / 4**k)
        for m in range(k + 1)
        for j, count in enumerate(_counts(m))
    )
    before = accumulate((mass for _, mass in levels), initial=0.0)
    lower_half = math.fsum(
        2 * bits * max(0, min(mass, 0.5 - earlier))
        for (bits, mass), earlier in zip(levels, before, strict=False)
    )
    return max(lower_half - 1, early_bits_from_theorem_b(k))


@cache
def _counts(m: int) -> list[int]:
    return list(accumulate(math.comb(m, j) for j in range(m + 1)))


# Every method for stopping-time codes. "best" must be the least of their rates.
METHODS = {
    "paper": Bound(lambda k: k * (_SUM_ENTROPY + (_LOG_3 - 1) * (0.75 - 0.75**k / 3)), 2.25),
    "clumpy": Bound(lambda k: k * _SUM_ENTROPY + conditional_entropy_bound(k), _SUM_ENTROPY + 0.5),
    "flip": Bound(lambda k: 2.5 * k - (math.sqrt(math.pi * k) + 0.5) / math.log(2), 2.5),
    "median": Bound(lambda k: (5 * k + early_bits(k)) / 3, 2.5),
}


def best_rate(k: int | None) -> float:
    return min(bound.rate(k) for bound in METHODS.values())


def close(truth: float, *values: SupportsFloat) -> bool:
    return all(math.isclose(truth, value, rel_tol=1e-12) for value in values)


def require_rate(
    method: Method, rate: Callable[[int | None], float], model: Model = "stopping-time"
) -> None:
    """Fail the row unless every way to ask the library for this upper bound gives `rate`."""
    for k in (*LENGTHS, None):
        values: list[SupportsFloat] = [
            rate_upper_bound(k, method, model),
            certified.rate_upper_bound(k, method, model),
        ]
        # A ladder also works out the schemes, which takes long at large k.
        if k is None or k <= 1000:
            for ladder in (rate_bounds(k, model), certified.rate_bounds(k, model)):
                rungs = {(b.name, b.model): b.value for b in ladder.bounds}
                values.append(ladder.upper if method == "best" else rungs[method, model])
        where = "in the limit" if k is None else f"at k = {k}"
        require(close(rate(k), *values), f"the library's {method} bound is wrong {where}")
