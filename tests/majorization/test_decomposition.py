import math
from fractions import Fraction
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from oracles import majorization as oracle

import arithsum as A


@st.composite
def exact_pairs(draw):
    """A vector q, and a p that comes from it by moving mass from richer entries to poorer ones."""
    entries = draw(
        st.sampled_from(
            [
                st.integers(0, 9),
                st.integers(-(2**63), 2**63),
                st.integers(0, 2**80),
                st.fractions(0, 3),
            ]
        )
    )
    q = draw(st.lists(entries, min_size=1, max_size=8))
    p = q + [0] * draw(st.integers(0, 2))
    for _ in range(draw(st.integers(0, 12))):
        i, j = (draw(st.integers(0, len(p) - 1)) for _ in range(2))
        moved = (p[i] - p[j]) * Fraction(draw(st.integers(0, 7)), 7)
        moved = int(moved) if isinstance(q[0], int) else moved
        p[i], p[j] = p[i] - moved, p[j] + moved
    return p, q


def assert_float_mixture(p, q):
    mixture = A.decompose(p, q)
    q, n = mixture.q, len(mixture.q)
    p = np.append(p, np.zeros(n - len(p)))
    weights, permutations = map(np.array, zip(*mixture.terms(), strict=True))
    assert len(weights) <= len(mixture.steps) + 1 <= n
    assert all(0 <= share <= 1 for _, _, share in mixture.steps)
    assert weights.min() > 0
    assert math.fsum(weights) == pytest.approx(1, abs=1e-13)
    assert (np.sort(permutations) == np.arange(n)).all()
    matrix = mixture.matrix()
    assert matrix.min() >= 0
    for rebuilt in (weights @ q[permutations], matrix @ q):
        assert abs(rebuilt - p).max() <= 1e-12 * abs(q).sum()


@given(exact_pairs())
@example(([1, 6, 6, 2], [2, 9, 4, 0]))
@example(([0, 0], [2**63 - 1, 1 - 2**63]))
def test_exact_input_gives_an_exact_mixture(pair):
    mixture = A.decompose(*pair)
    p, q = oracle.padded(*pair)
    steps, vectors = oracle.algorithm_1(p, q)
    assert mixture.steps == steps
    assert [vector.tolist() for vector in mixture.vectors()] == vectors
    assert mixture.q.tolist() == q
    assert len(steps) < len(p)

    terms = mixture.terms()
    assert len(terms) <= len(steps) + 1
    assert sum(weight for weight, _ in terms) == 1
    assert all(isinstance(w, Fraction) and w > 0 for w, _ in terms)
    assert all(sorted(perm) == list(range(len(p))) for _, perm in terms)
    assert sum(weight * mixture.q[perm] for weight, perm in terms).tolist() == p

    matrix = mixture.matrix()
    assert (matrix @ mixture.q).tolist() == p
    assert matrix.min() >= 0
    assert {*matrix.sum(axis=0), *matrix.sum(axis=1)} == {1}


@given(exact_pairs())
def test_the_same_pairs_in_floats(pair):
    assert_float_mixture(*(list(map(float, vector)) for vector in pair))


@given(st.integers(0, 6), st.integers(0, 2**32))
def test_entropy_never_falls_on_the_way_to_a_label_pmf(m, seed):
    p = A.LabelFamily(m).sample(seed)
    vectors = [A.Clumpy(m).counts(), *A.decompose(p).vectors()]
    assert vectors[-1].tolist() == sorted(p, reverse=True)
    assert all(A.entropy(a) <= A.entropy(b) + 1e-13 for a, b in pairwise(vectors))


@pytest.mark.parametrize("n", [3, 100, 1500])
def test_floats_that_invite_rounding(rng, n):
    q = rng.dirichlet(np.full(n, 0.3))
    assert_float_mixture((q + rng.permutation(q)) / 2, q)
    assert_float_mixture(q * (1 + 1e-14 * rng.normal(size=n)), q)
    assert_float_mixture(np.full(n, 1 / n), [1])
    assert_float_mixture(np.full(n, 1e-300 / n), q * 1e-300)
    assert_float_mixture(np.full(n, 1e308 / n), q * 1e308)


def test_one_donor_and_a_million_receivers():
    n = 10**6
    steps = A.decompose(np.full(n, 1 / n), [1.0]).steps
    assert len(steps) == n - 1
    assert steps.lambdas[-1000:] == pytest.approx(1 / np.arange(1001, 1, -1), rel=1e-9)


@pytest.mark.parametrize("scale", [1, 2, Fraction(1, 9), Fraction(5, 7), 2**61, 10**30])
def test_the_default_q_is_the_clumpy_vector_with_the_same_total(scale):
    mixture = A.decompose([x * scale for x in (2, 3, 2, 2)])
    assert mixture.q.tolist() == [x * scale for x in (4, 3, 1, 1)]
    assert mixture.steps == [(0, 2, Fraction(1, 3)), (1, 3, Fraction(1, 2))]
    assert A.decompose([scale] * 2).q.tolist() == [Fraction(4 * scale, 3), Fraction(2 * scale, 3)]
    assert_float_mixture([float(scale)] * 8, None)


def test_samples_have_the_mean_p(rng):
    p, q = [1, 6, 6, 2], np.array([2, 9, 4, 0])
    mixture = A.decompose(p, q)
    assert np.mean([q[mixture.sample(rng)] for _ in range(4000)], axis=0) == pytest.approx(
        p, abs=0.2
    )
    assert mixture.sample(5).tolist() == mixture.sample(5).tolist()


def test_the_result_does_not_follow_later_changes_to_q():
    q = np.array([4, 3, 1, 1])
    mixture = A.decompose([3, 2, 2, 2], q)
    q[0] = 0
    assert mixture.q.tolist() == [4, 3, 1, 1]


@pytest.mark.parametrize(
    ("p", "q", "message"),
    [
        ([4, 4, 1, 0], None, "prefix of length 2 fails first.* 8 in p and only 7 in q"),
        ([0.25, 0.75], [0.5, 0.5], "prefix of length 1 "),
        ([2**70, 0], [2**69] * 2, "prefix of length 1 "),
        ([1, 1, 1], None, "power of two"),
        ([1, 1], [5, 0], "5 and 2"),
        ([1, math.nan], None, r"p\[1\]"),
        ([1, math.nan, 0], [1], r"p\[1\]"),
        ([0.0, 0.0], [1.7e308, -1.7e308], "scale them down"),
        ([1.7e308] * 2, None, "scale it down"),
    ],
)
def test_bad_input(p, q, message):
    with pytest.raises(ValueError, match=message):
        A.decompose(p, q)


@pytest.mark.parametrize("spread", [2**63 - 1, 2**63, 2**63 + 1])
def test_a_spread_at_the_edge_of_int64(spread):
    q = [2**62, 2**62 - spread]
    p = [q[0] - 1, q[1] + 1]
    mixture = A.decompose(np.array(p, np.int64), np.array(q, np.int64))
    assert list(mixture.steps) == [(0, 1, Fraction(1, spread))]


@pytest.mark.parametrize("largest", [5, 2**30, 10**400], ids=["ties", "words", "beyond floats"])
def test_long_exact_terms_and_matrices_rebuild_p_with_progress(largest, rng):
    q = np.array([largest * int(x) >> 40 for x in rng.integers(2**40, size=40)], object)
    p, seen = q + rng.permutation(q), []
    mixture = A.decompose(p, 2 * q)
    terms = mixture.terms(progress=lambda done, total: seen.append(done / total))
    matrix = mixture.matrix(progress=lambda done, total: seen.append(done / total))
    assert (seen.count(1), len(seen)) == (2, 2 * len(mixture.steps))
    assert all(w > 0 and math.gcd(w.numerator, w.denominator) == 1 for w, _ in terms)
    assert sum(w for w, _ in terms) == 1
    assert sum(w * 2 * q[perm] for w, perm in terms).tolist() == p.tolist()
    assert (matrix @ (2 * q)).tolist() == p.tolist()
    assert {*matrix.sum(axis=0), *matrix.sum(axis=1)} == {1}


@pytest.mark.parametrize("guess", [0, 10**9])
def test_exact_terms_do_not_depend_on_the_guess_in_floats(guess, rng, monkeypatch):
    q = rng.integers(1000, size=30)
    mixture = A.decompose(q + rng.permutation(q), 2 * q)
    expected = [(w, perm.tolist()) for w, perm in mixture.terms()]
    monkeypatch.setattr(np, "searchsorted", lambda sums, *_, **__: min(guess, len(sums)))
    assert [(w, perm.tolist()) for w, perm in mixture.terms()] == expected
