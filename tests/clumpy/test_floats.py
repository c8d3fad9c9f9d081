"""The relative error of 1e-14: a computation from size 18000 on, and a comparison below."""

import pytest
from flint import arb, ctx
from hypothesis import given
from hypothesis import strategies as st
from oracles import sums

import arithsum as A
from arithsum._clumpy import enclosures
from arithsum._kernels import clumpy as kernel

PROVED_FROM = 18_000
NAMES = ["clumpy_entropy", "conditional_entropy_bound"]


def error(name, size):
    return sums.relative_error(getattr(A, name)(size), getattr(A.certified, name)(size, 13))


def test_the_tables_are_the_exact_coefficients_correctly_rounded():
    assert tuple(map(float, A.exact.clumpy_entropy_expansion(12))) == kernel.CLUMPY_COEFFICIENTS
    assert tuple(map(float, A.exact.conditional_entropy_expansion(12))) == kernel.BOUND_COEFFICIENTS


@pytest.mark.parametrize("expansion", [enclosures.CLUMPY, enclosures.BOUND])
def test_twelve_terms_are_enough_from_18000_on(expansion):
    with ctx.workprec(100):
        terms = enumerate(expansion.coefficients(38), 1)
        dropped = sum(abs(c) / arb(PROVED_FROM) ** i for i, c in terms if i > 12) / arb.const_log2()
        assert dropped + expansion.error(PROVED_FROM, 40) < 2e-17 * PROVED_FROM / 2


@pytest.mark.parametrize("name", NAMES)
@given(size=st.integers(1, PROVED_FROM) | st.floats(4, 18).map(lambda power: round(10**power)))
def test_a_sample_of_sizes(name, size):
    assert error(name, size) < 1e-14


@pytest.mark.slow
@pytest.mark.parametrize("name", NAMES)
def test_every_size_below_18000(name):
    assert max(error(name, size) for size in range(1, PROVED_FROM)) < 1e-14
