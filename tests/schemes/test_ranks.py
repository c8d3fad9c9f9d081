from itertools import accumulate, combinations
from math import comb

import numpy as np
import pytest
from flint import fmpz
from hypothesis import given
from hypothesis import strategies as st

import arithsum as A
from arithsum._schemes import ranks


def colex_rank(members):
    places = np.flatnonzero(members).tolist()
    return int(sum(fmpz.bin_uiui(place, i) for i, place in enumerate(places, 1)))


def check(members):
    rank = colex_rank(members)
    assert ranks.rank_subset(members) == rank
    found = ranks.unrank_subset(fmpz(rank), len(members), int(members.sum()))
    assert np.array_equal(found, members)


@pytest.mark.parametrize("size", range(1, 8))
def test_every_small_subset(size):
    for left in range(size + 1):
        subsets = sorted(combinations(range(size), left), key=lambda subset: subset[::-1])
        for rank, subset in enumerate(subsets):
            members = np.isin(range(size), subset)
            assert colex_rank(members) == rank
            check(members)


@given(st.integers(1, 600), st.floats(0, 1), st.sampled_from([1, 7, 60]), st.integers(0, 2**32))
def test_deep_trees(size, bias, run, seed):
    members = np.repeat(np.random.default_rng(seed).random(size) < bias, run)[:size]
    with pytest.MonkeyPatch.context() as patch:
        for name, value in [("_LEAF_STEPS", 5), ("_LEAF_BITS", 6), ("_PARTS", 2)]:
            patch.setattr(ranks, name, value)
        check(members)


@pytest.mark.parametrize("run", [1, 60, 500, 4000])
@pytest.mark.parametrize("flipped", [False, True])
def test_long_runs_put_a_rank_near_a_boundary(run, flipped, rng):
    members = np.repeat(np.arange(8000) % 2 == flipped, run)[:8000]
    check(members)
    check(np.append(members[:5000], rng.random(3000) < 0.5))


@pytest.mark.parametrize("classes", [range(301), range(40, 261), range(150, 151), range(9, 9)])
def test_the_ends_of_every_class(classes):
    starts = list(accumulate((comb(300, j) << j for j in classes), initial=0))
    for j, start, stop in zip(classes, starts, starts[1:], strict=False):
        assert ranks.blocks_before(300, classes.start, j) == start
        for index in (start, stop - 1):
            assert ranks.find_class(fmpz(index), 300, classes) == (j, index - start)
    assert ranks.find_class(fmpz(starts[-1]), 300, classes) is None


@pytest.mark.parametrize(("k", "epsilon"), [(30, 0.5), (1000, 0.1), (12000, 0.05), (6002, 0.5)])
def test_a_codeword_is_what_the_manual_says(k, epsilon, rng):
    scheme, n = A.TypicalSetScheme(k, epsilon), k // 2
    x1, x2, x3 = rng.integers(2, size=(3, k))
    block = (x1 + x3)[:n]
    uneven = block[block != 1].tolist()
    j, least = len(uneven), int(np.ceil(n * (1 - 2 * scheme.epsilon) / 2))
    index = sum(comb(n, i) << i for i in range(least, j)) + (colex_rank(block != 1) << j)
    index += sum(symbol // 2 << i for i, symbol in enumerate(uneven))
    digits = [index >> i & 1 for i in range(int(np.ceil(n * (3 + 2 * scheme.epsilon) / 2)))]
    z1 = scheme.encode1(x1, x3)
    assert z1.tolist() == [0, *x1[n:], *digits]
    assert np.array_equal(scheme.decode(z1, scheme.encode2(x2, x3)).sum, x1 + x2 + x3)
