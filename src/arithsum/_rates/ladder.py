"""Every bound at one block length, each with its model and its source."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Generic, NamedTuple, TypeVar

from flint import arb

from arithsum._base.types import Progress
from arithsum._clumpy import enclosures
from arithsum._numbers import balls
from arithsum._numbers.balls import Real
from arithsum._rates import lower, upper

_Value = TypeVar("_Value")

# A block length of 10^18 can cost a formula 60 bits.
GUARD_BITS = 96

_PAPER, _OURS = "paper", "arithsum"
_UPPER = [
    ("paper", "stopping-time", _PAPER),
    ("clumpy", "stopping-time", _OURS),
    ("flip", "stopping-time", _OURS),
    ("flip", "self-delimiting", _OURS),
]
# The paper takes the fixed-length scheme from earlier work.
_SCHEME_SOURCES = {"prefix": _OURS, "typical-set": _PAPER, "fixed-length": _PAPER}


class RateBound(NamedTuple, Generic[_Value]):
    """One bound. `side` is "upper" or "lower", and `source` is "paper" or "arithsum".

    Self-delimiting codes are stopping-time codes, so an upper bound for the latter and a scheme of
    the former kind hold in both models.
    """

    name: str
    side: str
    value: _Value
    model: str
    source: str


@dataclass(frozen=True)
class RateBounds(Generic[_Value]):
    """The best rate of a code in `model`, at block length `k`, lies from `lower` to `upper`.

    `conditional_entropy_bound` is B_k, or None in the limit.
    """

    k: int | None
    model: str
    lower: _Value
    upper: _Value
    bounds: tuple[RateBound[_Value], ...]
    conditional_entropy_bound: _Value | None


def ladder(k: int | None, model: str, entropy_bound: Callable[[int], arb]) -> RateBounds[Real]:
    """All bounds at the current precision, the upper ones first."""
    k, entropy_bound = upper.block_length(k), cache(entropy_bound)
    best = upper.upper_bound(k, "best", model, entropy_bound)
    rates = lower.scheme_rates(k)
    bounds = [
        RateBound(
            name, "upper", upper.upper_bound(k, name, holds_in, entropy_bound), holds_in, source
        )
        for name, holds_in, source in _UPPER
    ]
    bounds += [
        RateBound(name, "lower", rate, "self-delimiting", _SCHEME_SOURCES[name])
        for name, rate in rates.items()
    ]
    return RateBounds(
        k, model, lower.best(rates), best, tuple(bounds), entropy_bound(k) if k else None
    )


def converted(found: RateBounds[Real], convert: Callable[[Real], _Value]) -> RateBounds[_Value]:
    """The same bounds in another kind of number."""
    bounds = tuple(
        RateBound(b.name, b.side, convert(b.value), b.model, b.source) for b in found.bounds
    )
    ball = found.conditional_entropy_bound
    entropy_bound = None if ball is None else convert(ball)
    return RateBounds(
        found.k, found.model, convert(found.lower), convert(found.upper), bounds, entropy_bound
    )


def certified_ladder(k: int | None, model: str, bits: int, progress: Progress) -> RateBounds[Real]:
    """All bounds, each a rational or a ball that is good to `bits` bits."""
    with balls.precision(bits + GUARD_BITS):
        return ladder(k, model, lambda k: enclosures.conditional_entropy_bound(k, bits, progress))
