"""Exact rational sums of logarithms."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from functools import total_ordering
from numbers import Rational
from typing import Any

from flint import arb

from arithsum._base import checks
from arithsum._base.display import briefly, in_full
from arithsum._numbers import balls
from arithsum._numbers.coprime import logs_cancel

_Exact = int | Fraction
_REPR_LENGTH = 400


@total_ordering
class LogSum:
    """An exact number Σ c · log₂ n, with rational c and positive rational n.

    `terms` maps each n to its c, or lists the pairs (n, c). Sums add, subtract, scale by rationals
    and compare exactly, with each other and with rationals, however they were built.

    Examples
    --------
    >>> LogSum({6: 1, 10: 1}) == LogSum({15: 1}) + 2
    True
    >>> LogSum({12: Fraction(1, 2)})
    <LogSum 1 + 1/2 log2(3)>
    """

    __slots__ = ("_logs", "_rational")

    def __init__(self, terms: Mapping[Any, _Exact] | Iterable[tuple[_Exact, _Exact]] = ()) -> None:
        self._rational = Fraction(0)
        logs: defaultdict[int, Fraction] = defaultdict(Fraction)
        for key, value in terms.items() if isinstance(terms, Mapping) else terms:
            n, c = _exact("an argument in terms", key), _exact("a coefficient in terms", value)
            if n <= 0:
                raise ValueError(f"an argument in terms must be positive, not {briefly(n)}")
            for whole, weight in ((n.numerator, c), (n.denominator, -c)):
                twos = (whole & -whole).bit_length() - 1
                if twos:
                    self._rational += twos * weight
                if whole >> twos > 1:
                    logs[whole >> twos] += weight
        # Only odd arguments remain, so their logs add up to zero or to an irrational number.
        self._logs = tuple(sorted((n, c) for n, c in logs.items() if c))

    @property
    def terms(self) -> tuple[tuple[int, Fraction], ...]:
        """The pairs (n, c): n = 2 for the rational part, then odd n in rising order."""
        return ((2, self._rational), *self._logs) if self._rational else self._logs

    def ball(self, digits: int = 30) -> arb:
        """A ball around the value, good to `digits` significant digits."""
        bits = balls.bits_for(digits)
        reduced = self._reduced()
        return balls.accurate(reduced._evaluate, bits)

    def latex(self) -> str:
        r"""The sum as LaTeX, without dollar signs.

        Examples
        --------
        >>> print(LogSum({3: 1, 2: Fraction(-2, 3)}).latex())
        -\frac{2}{3} + \log_2 3
        """

        def fraction(c: Fraction) -> str:
            above, _, below = in_full(c).partition("/")
            return rf"\frac{{{above}}}{{{below}}}" if below else above

        return self._written(fraction, r"\log_2 {}")

    def __str__(self) -> str:
        return self._written(in_full, "log2({})")

    def __repr__(self) -> str:
        if sum(n.bit_length() + c.denominator.bit_length() for n, c in self.terms) > _REPR_LENGTH:
            try:
                about = str(float(self))
            except OverflowError:
                about = self.ball().str(16, radius=False)
            return f"<LogSum of {len(self.terms)} terms, about {about}>"
        return f"<LogSum {self}>"

    def __float__(self) -> float:
        # Rounded correctly, so that equal sums give one float.
        reduced = self._reduced()
        if not reduced._logs:
            return float(reduced._rational)
        ball = balls.refine(self._evaluate, lambda b: len(set(map(float, balls.ends(b)))) == 1)
        return float(balls.ends(ball)[0])

    def __hash__(self) -> int:
        if not self._reduced()._logs:
            return hash(self._rational)
        try:
            return hash(float(self))
        except OverflowError:
            return hash(math.inf)

    def __bool__(self) -> bool:
        return bool(self._reduced().terms)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, float | Decimal):
            return not self._reduced()._logs and self._rational == other
        if not isinstance(other, LogSum | Rational):
            return NotImplemented
        return not self - other

    def __lt__(self, other: LogSum | _Exact) -> bool:
        if not isinstance(other, LogSum | Rational | Decimal):
            return NotImplemented
        return bool((self - other).ball(1) < 0)

    def __add__(self, other: LogSum | _Exact) -> LogSum:
        if isinstance(other, LogSum):
            return LogSum([*self.terms, *other.terms])
        return (
            LogSum([*self.terms, (2, other)])
            if isinstance(other, Rational | Decimal)
            else NotImplemented
        )

    __radd__ = __add__

    def __neg__(self) -> LogSum:
        return self * -1

    def __sub__(self, other: LogSum | _Exact) -> LogSum:
        # Negating an unsigned NumPy integer would wrap around, so `self` is negated instead.
        return (
            -(-self + other) if isinstance(other, LogSum | Rational | Decimal) else NotImplemented
        )

    def __rsub__(self, other: _Exact) -> LogSum:
        return -self + other

    def __mul__(self, factor: _Exact) -> LogSum:
        if not isinstance(factor, Rational | Decimal):
            return NotImplemented
        scale = _exact("factor", factor)
        return LogSum((n, c * scale) for n, c in self.terms)

    __rmul__ = __mul__

    def __truediv__(self, divisor: _Exact) -> LogSum:
        return self * Fraction(1, _exact("divisor", divisor))

    def _evaluate(self) -> arb:
        logs = sum((balls.from_fraction(c) * arb(n).log() for n, c in self._logs), arb(0))
        return balls.from_fraction(self._rational) + logs / arb.const_log2()

    def _reduced(self) -> LogSum:
        """The same number, without its logs if they cancel."""
        with balls.precision(128):
            may_cancel = self._evaluate().overlaps(balls.from_fraction(self._rational))
        return LogSum([(2, self._rational)]) if may_cancel and logs_cancel(self._logs) else self

    def _written(self, coefficient: Callable[[Fraction], str], log: str) -> str:
        text = ""
        for n, c in self.terms:
            factors = [coefficient(abs(c))] if n == 2 or abs(c) != 1 else []
            factors += [log.format(in_full(n))] if n != 2 else []
            sign = (" - " if c < 0 else " + ") if text else ("-" if c < 0 else "")
            text += sign + " ".join(factors)
        return text or "0"


def _exact(name: str, value: object) -> _Exact:
    # A Fraction may hold NumPy integers, which overflow.
    if (
        isinstance(value, int | Fraction)
        and type(value.numerator) is type(value.denominator) is int
    ):
        return value
    number = checks.number(name, value)
    if isinstance(number, float):
        raise TypeError(f"{name} must be an integer or a Fraction, not the float {number}")
    return number
