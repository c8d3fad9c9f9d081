"""Every bound at one block length, each with its model and its source."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, reduce
from operator import itemgetter
from typing import Generic, NamedTuple, TypeVar

from arithsum._base import checks, limits
from arithsum._base.types import Progress
from arithsum._clumpy import enclosures
from arithsum._codes.models import MODELS, is_within
from arithsum._numbers import balls
from arithsum._numbers.balls import Real
from arithsum._rates import upper
from arithsum._schemes.formulas import FORMULAS, Formula

_Value = TypeVar("_Value")

# A block length of 10^18 can cost a formula 60 bits.
GUARD_BITS = 96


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


def block_length(k: int | None) -> int | None:
    return None if k is None else checks.integer("k", k, 1, limits.CLOSED_FORM)


def scheme_rates(k: int | None, model: str) -> dict[type[Formula], Real]:
    """The rate of each binary scheme in `model` that takes `k`, at the current precision."""
    checks.choice("model", model, MODELS)
    return {
        formula: formula.limit() if k is None else formula(k).rate()
        for formula in FORMULAS
        if is_within(formula.model, model) and (k is None or formula.takes(k))
    }


def ladder(k: int | None, model: str, entropy_bound: upper.EntropyBound) -> RateBounds[Real]:
    """All bounds at the current precision. Those of one release have the upper ones first."""
    k, entropy_bound = block_length(k), cache(entropy_bound)
    best, rates = upper.upper_bound(k, "best", model, entropy_bound), scheme_rates(k, model)
    rungs = [
        (b.since, RateBound(b.name, "upper", b.rate(k, entropy_bound), b.model, b.source))
        for b in upper.BOUNDS
    ]
    rungs += [(f.since, RateBound(f.name, "lower", r, f.model, f.source)) for f, r in rates.items()]
    bounds = tuple(rung for _, rung in sorted(rungs, key=itemgetter(0)))
    lower = reduce(balls.larger, rates.values())
    return RateBounds(k, model, lower, best, bounds, entropy_bound(k) if k else None)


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
