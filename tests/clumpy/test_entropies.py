import math
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from flint import arb, ctx
from oracles import sums

import arithsum as A
from arithsum._kernels.clumpy import EXPANSION_FROM


def test_float_clumpy_entropy_on_both_sides_of_the_switch():
    sizes = range(1, EXPANSION_FROM + 60)
    for m, value in zip(sizes, A.clumpy_entropy(sizes), strict=True):
        assert sums.relative_error(value, sums.clumpy_entropy(m)) < 3e-15


def test_float_bound_on_both_sides_of_the_switch():
    sizes = [*range(1, 40), *range(40, EXPANSION_FROM, 7), *(EXPANSION_FROM + np.arange(-9, 9))]
    for k, value in zip(sizes, A.conditional_entropy_bound(sizes), strict=True):
        assert sums.relative_error(value, sums.conditional_entropy_bound(int(k))) < 3e-15


@pytest.mark.parametrize("name", ["clumpy_entropy", "conditional_entropy_bound"])
class TestBothQuantities:
    def test_zero(self, name):
        assert repr(getattr(A, name)(0)) == "0.0"
        assert getattr(A.exact, name)(0) == 0
        assert getattr(A.certified, name)(0) == 0

    def test_arrays_keep_their_shape(self, name):
        function, sizes = getattr(A, name), np.array([[3, 700, 0], [10**18, 3, 599]]).T
        assert function(sizes).tolist() == [list(map(function, row)) for row in sizes]
        assert function([]).shape == (0,)
        assert type(function(np.uint8(3))) is float

    @pytest.mark.parametrize("size", [-1, 10**18 + 1, 10**30, [1, -1], np.uint64(2**63), [2**70]])
    def test_bad_values(self, name, size):
        with pytest.raises(ValueError, match=r"at least 0|limit of 10\^18"):
            getattr(A, name)(size)

    @pytest.mark.parametrize("size", [1.5, "3", None, True, [1, 2.5], math.nan])
    def test_bad_types(self, name, size):
        with pytest.raises(TypeError, match="integer"):
            getattr(A, name)(size)

    @pytest.mark.parametrize("size", [1, 2, 3, 10, 57, 200, 650])
    @pytest.mark.parametrize("digits", [1, 12, 30, 90])
    def test_balls_enclose_the_full_sum(self, name, size, digits):
        ball = getattr(A.certified, name)(size, digits)
        assert ball.contains(getattr(sums, name)(size))
        assert ball.rel_accuracy_bits() > digits * math.log2(10) + 10

    @pytest.mark.parametrize("size", [1, 2, 7, 200])
    def test_exact_values(self, name, size):
        assert getattr(A.exact, name)(size).ball(60).overlaps(getattr(sums, name)(size))


def test_large_exact_and_certified_values_agree():
    truth = sums.clumpy_entropy(2000)
    assert float(A.exact.clumpy_entropy(2000)) == float(truth)
    assert A.certified.clumpy_entropy(2000, 50).contains(truth)
    assert A.certified.clumpy_entropy(10**5).contains(sums.clumpy_entropy(10**5))


def test_reference_values():
    assert A.certified.clumpy_entropy(10**6).overlaps(arb("666675.59459046776604 +/- 1e-14"))
    assert A.certified.conditional_entropy_bound(1000).str(20, False) == "503.74589832755763749"


def test_the_callers_precision_is_restored_even_among_threads():
    with ctx.workprec(20), ThreadPoolExecutor(4) as pool:
        digits = [80, 5, 40, 5] * 5
        balls = list(pool.map(A.certified.clumpy_entropy, [20_000] * 20, digits))
        assert ctx.prec == 20
    assert all(b.rel_accuracy_bits() > 3.32 * d for b, d in zip(balls, digits, strict=True))
