import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from arithsum import LogSum, exact

TERMS = st.lists(st.tuples(st.integers(1, 60), st.integers(-3, 3)), max_size=6)


def antilog(terms):
    return math.prod(Fraction(n) ** c for n, c in [(1, 1), *terms])


@given(TERMS, TERMS)
def test_sums_compare_like_their_products(first, second):
    a, b = LogSum(first), LogSum(second)
    assert (a == b, a < b) == (antilog(first) == antilog(second), antilog(first) < antilog(second))
    joined = LogSum({antilog(first) / antilog(second): 1})
    assert a - b == joined
    assert (hash(a - b), float(a - b)) == (hash(joined), float(joined))


def test_equality_needs_no_factoring():
    p, q, r = 2**521 - 1, 2**607 - 1, 2**1279 - 1
    left = LogSum({p * q: 1, q * r: 1, p * r: 1}) / 2
    assert left == LogSum({p * q * r: 1})
    assert left != LogSum({p * q * r + 2: 1})
    assert left < LogSum({p * q * r + 2: 1})
    assert LogSum({3**100_000: Fraction(1, 100_000)}) == LogSum({3: 1})


def test_a_large_sum_built_two_ways():
    m = 600
    counts = [sum(math.comb(m, u) for u in range(j + 1)) for j in range(m + 1)]
    shares = [Fraction(count, 3**m) for count in counts]
    direct = LogSum((p, -p * 2 ** max(m - j - 1, 0)) for j, p in enumerate(shares))
    assert direct.terms != exact.clumpy_entropy(m).terms
    assert direct == exact.clumpy_entropy(m)
    assert direct + LogSum({5: Fraction(1, 10**99)}) != exact.clumpy_entropy(m)


def test_rationals_are_log_sums_too():
    third = LogSum({15: 1, 3: -1, 5: -1, 2: Fraction(1, 3)})
    assert third == Fraction(1, 3)
    assert hash(third) == hash(Fraction(1, 3))
    assert 1 - 3 * third == 0 == float(1 - 3 * third)
    assert third * Fraction(3, 2) == 0.5
    assert sum([third] * 3).ball() == 1
    assert 1 < LogSum({3: 1}) <= 2


def test_floats_survive_cancellation():
    tiny = LogSum({10**40 + 1: 1, 10**40: -1})
    assert float(tiny) == pytest.approx(1e-40 / math.log(2), rel=1e-15, abs=0)


def test_text():
    value = LogSum({2: 5, 3: -1, 7: Fraction(2, 9)})
    assert str(value) == "5 - log2(3) + 2/9 log2(7)"
    assert value.latex() == r"5 - \log_2 3 + \frac{2}{9} \log_2 7"
    assert str(LogSum()) == "0"
    assert len(LogSum({3**20_000: 1}).latex()) > 9000
    assert repr(exact.clumpy_entropy(100)).startswith("<LogSum of 101 terms, about 69.0113736585")


def test_bad_terms():
    with pytest.raises(ValueError, match="positive"):
        LogSum({0: 1})
    with pytest.raises(TypeError, match="Fraction"):
        LogSum({3: 0.1})
    with pytest.raises(TypeError):
        LogSum({3: 1}) + "0.1"


def test_numpy_integers_neither_wrap_nor_overflow():
    assert LogSum({8: 1}) == np.uint8(3)
    assert LogSum({3: 1}) < np.uint64(2)
    wide = Fraction(np.int64(2**40), np.int64(3))
    assert LogSum({3: wide}) * 2**40 / np.int8(1) == LogSum({3: Fraction(2**80, 3)})
    assert LogSum({Fraction(np.int64(7), 27): 1}) == LogSum({7: 1, 3: -3})
    assert hash(LogSum({3: 2 * 10**400})) == hash(LogSum({9: 10**400}))
