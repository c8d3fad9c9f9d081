"""H_m and B_k as exact sums of logarithms, and the exact coefficients of their expansions."""

from collections.abc import Iterator
from fractions import Fraction
from math import comb

from arithsum._base import checks, limits
from arithsum._base.types import Integer
from arithsum._clumpy import series
from arithsum._clumpy.distribution import Clumpy
from arithsum._numbers.logsum import LogSum
from arithsum._numbers.rationals import to_fraction

__all__ = [
    "LogSum",
    "clumpy_entropy",
    "clumpy_entropy_expansion",
    "conditional_entropy_bound",
    "conditional_entropy_expansion",
]


def clumpy_entropy(m: Integer) -> LogSum:
    """H_m = m log 3 − 3^−m Σ w_j S_j log S_j, in bits.

    Parameters
    ----------
    m
        The number of ones and twos in the sum.

    Returns
    -------
    LogSum
        H_m, exactly.

    Examples
    --------
    >>> clumpy_entropy(2)
    <LogSum -8/9 + 5/3 log2(3)>
    """
    m = checks.integer("m", m, 0, limits.EXACT_CLUMPY)
    return LogSum([(3, m), *_level_terms(m, 1, 3**m)])


def conditional_entropy_bound(k: Integer) -> LogSum:
    """B_k = Σ C(k, m) 3^m 4^−k H_m, in bits.

    Parameters
    ----------
    k
        The block length.

    Returns
    -------
    LogSum
        B_k, exactly.

    Examples
    --------
    >>> conditional_entropy_bound(1)
    <LogSum -1/2 + 3/4 log2(3)>
    """
    k = checks.integer("k", k, 0, limits.EXACT_BOUND)
    terms = [term for m in range(k + 1) for term in _level_terms(m, comb(k, m), 4**k)]
    return LogSum([(3, Fraction(3 * k, 4)), *terms])


def clumpy_entropy_expansion(terms: Integer) -> tuple[Fraction, ...]:
    """The coefficients c_i in H_m ~ 2m/3 + ½ log(πe·m/36) + log(e) Σ c_i / m^i.

    Parameters
    ----------
    terms
        How many coefficients, up to 600.

    Returns
    -------
    tuple of Fraction
        c_1, …, c_terms, in nats.

    Examples
    --------
    >>> clumpy_entropy_expansion(2)
    (Fraction(107, 24), Fraction(-2501, 96))
    """
    terms = checks.integer("terms", terms, 0, limits.EXPANSION)
    return tuple(map(to_fraction, series.clumpy_series(terms)))


def conditional_entropy_expansion(terms: Integer) -> tuple[Fraction, ...]:
    """The coefficients b_i in B_k ~ k/2 + ½ log(πe·k/48) + log(e) Σ b_i / k^i.

    Parameters
    ----------
    terms
        How many coefficients, up to 600.

    Returns
    -------
    tuple of Fraction
        b_1, …, b_terms, in nats.

    Examples
    --------
    >>> conditional_entropy_expansion(2)
    (Fraction(211, 36), Fraction(-9593, 216))
    """
    terms = checks.integer("terms", terms, 0, limits.EXPANSION)
    return tuple(map(to_fraction, series.bound_series(terms)))


def _level_terms(m: int, numerator: int, denominator: int) -> Iterator[tuple[int, Fraction]]:
    for count, multiplicity in Clumpy(m).levels():
        yield count, Fraction(-numerator * multiplicity * count, denominator)
