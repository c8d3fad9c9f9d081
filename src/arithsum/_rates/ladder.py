"""Every bound at one block length, each with its model and its source."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce
from operator import itemgetter
from typing import Generic, NamedTuple, TypeVar

from arithsum._base import checks, limits
from arithsum._base.types import Integer, Progress
from arithsum._codes.models import MODELS, SELF_DELIMITING, is_within
from arithsum._numbers import balls
from arithsum._numbers.balls import Real
from arithsum._rates import upper
from arithsum._rates.sums import Sums, certified
from arithsum._schemes.formulas import FORMULAS, Formula

_Value = TypeVar("_Value")

# A block length of 10^18 can cost a formula 60 bits.
GUARD_BITS = 96


class RateBound(NamedTuple, Generic[_Value]):
    """One bound. `side` is "upper" or "lower", and `source` is "paper" or "arithsum".

    Fixed-length codes are self-delimiting, and those are stopping-time codes. An upper bound holds
    in its `model` and the narrower ones, and a scheme in its own and the wider ones.
    """

    name: str
    side: str
    value: _Value
    model: str
    source: str


@dataclass(frozen=True)
class RateBounds(Generic[_Value]):
    """The best rate of a code in `model`, at block length `k`, lies from `lower` to `upper`.

    Of the schemes, `bounds` lists only those that are codes of that model.
    `conditional_entropy_bound` is B_k, or None in the limit.
    """

    k: int | None
    model: str
    lower: _Value
    upper: _Value
    bounds: tuple[RateBound[_Value], ...]
    conditional_entropy_bound: _Value | None


def block_length(k: Integer | None) -> int | None:
    return None if k is None else checks.integer("k", k, 1, limits.CLOSED_FORM)


def scheme_rates(k: int | None, model: str) -> dict[type[Formula], Real]:
    """The rate of each binary scheme in `model` that takes `k`, at the current precision."""
    checks.choice("model", model, MODELS)
    return {
        formula: formula.limit() if k is None else formula(k).rate()
        for formula in FORMULAS
        if is_within(formula.model, model) and (k is None or formula.takes(k))
    }


def ladder(k: Integer | None, model: str, sums: Sums) -> RateBounds[Real]:
    """All bounds at the current precision. Those of one release have the upper ones first."""
    k, sums = block_length(k), sums.remembered()
    best, rates = upper.upper_bound(k, "best", model, sums), scheme_rates(k, model)
    # Unless fixed-length codes are asked for, they count as self-delimiting ones.
    narrowest = max(model, SELF_DELIMITING, key=MODELS.index)
    rungs = [
        (
            bound.since,
            RateBound(bound.name, "upper", bound.rate(k, sums), bound.model, bound.source),
        )
        for bound in upper.BOUNDS
        if is_within(narrowest, bound.model)
    ]
    for formula, rate in rates.items():
        shown = min(formula.model, narrowest, key=MODELS.index)
        rungs.append((formula.since, RateBound(formula.name, "lower", rate, shown, formula.source)))
    bounds = tuple(rung for _, rung in sorted(rungs, key=itemgetter(0)))
    lower = reduce(balls.larger, rates.values())
    return RateBounds(k, model, lower, best, bounds, sums.entropy_bound(k) if k else None)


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


def certified_ladder(
    k: Integer | None, model: str, bits: int, progress: Progress
) -> RateBounds[Real]:
    """All bounds, each a rational or a ball that is good to `bits` bits."""
    with balls.precision(bits + GUARD_BITS):
        return ladder(k, model, certified(bits, progress))
