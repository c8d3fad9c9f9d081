"""Decimals that keep a result true: upper bounds round up, and lower bounds down.

A rational is rounded as it is, and a ball by its outer end. The arithmetic is FLINT's, since that
of Fractions takes a time that is quadratic in the digits.
"""

import math
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction

from flint import arb, fmpq, fmpz

_TO_INTEGER: dict[str, Callable[[fmpq], fmpz]] = {
    "lower": fmpq.floor,
    "upper": fmpq.ceil,
    "nearest": lambda value: (value + fmpq(1, 2)).floor(),
}


def to_places(value: arb | fmpq | Fraction, places: int, side: str) -> Decimal | float:
    """An "upper" or "lower" bound with `places` decimals."""
    end = _end(value, side)
    return math.inf if end is None else _rounded(end, places, side)


def to_digits(
    value: arb | fmpq, digits: int, side: str = "nearest", divisor: int = 1
) -> Decimal | float:
    """An "upper" or "lower" bound, or a plain value, with `digits` significant digits."""
    end = _end(value, side)
    if end is None:
        return math.inf
    end /= divisor
    return _rounded(end, digits - 1 - _exponent(abs(end)), side) if end else Decimal(0)


def _end(value: arb | fmpq | Fraction, side: str) -> fmpq | None:
    """The rational to round, or None for an infinite ball."""
    if not isinstance(value, arb):
        return fmpq(value.numerator, value.denominator)
    if not value.is_finite():
        return None
    outwards = {"lower": -1, "nearest": 0, "upper": 1}[side]
    return value.mid().fmpq() + outwards * value.rad().fmpq()


def _exponent(size: fmpq) -> int:
    """⌊log10 size⌋."""
    exponent = math.floor((size.p.bit_length() - size.q.bit_length()) * math.log10(2)) + 1
    while fmpq(10) ** exponent > size:
        exponent -= 1
    return exponent


def _rounded(value: fmpq, places: int, side: str) -> Decimal:
    return Decimal(f"{_TO_INTEGER[side](value * fmpq(10) ** places)}e{-places}")
