"""Rates that schemes achieve, in ball arithmetic."""

from functools import reduce

from flint import fmpq

from arithsum._base import limits
from arithsum._numbers.balls import Real, larger, log2
from arithsum._schemes.indexed import FixedLengthScheme
from arithsum._schemes.prefix import PrefixScheme
from arithsum._schemes.typical import TypicalSetScheme


def scheme_rates(k: int | None) -> dict[str, Real]:
    """The rate of each binary scheme that takes `k`, at the current precision."""
    if k is None:
        # A node sends 1 bit where it does not serve, and where it does, the entropy of x + x3 or,
        # at fixed length, log 3.
        compressed = 2 / (1 + fmpq(3, 2))
        return {"prefix": compressed, "typical-set": compressed, "fixed-length": 2 / (1 + log2(3))}
    rates = {"prefix": PrefixScheme(k)._rate()}
    if k % 2 == 0 and k <= limits.TYPICAL.maximum:
        rates["typical-set"] = TypicalSetScheme(k)._rate()
    return rates | {"fixed-length": FixedLengthScheme(k)._rate()}


def best(rates: dict[str, Real]) -> Real:
    return reduce(larger, rates.values())
