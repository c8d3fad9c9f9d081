import subprocess
import sys
from fractions import Fraction
from itertools import accumulate
from operator import sub
from pathlib import Path

import numpy as np
import pytest
from harness import Job, Peer, Work

import arithsum as A

TOQITO_PYTHON = Path(sys.prefix, "toqito", "bin", "python")
TOQITO = """
import sys, numpy
from toqito.matrix_props import majorizes
rng = numpy.random.default_rng(0)
q = rng.random({n}) / {n}
q, p = 2 * q, q + rng.permutation(q)
print("ready")
for request in sys.stdin:
    print(majorizes(q, p))
"""


def mixed(q, rng):
    """Two vectors of which the first majorizes the second."""
    return 2 * q, q + rng.permutation(q)


def on_sorted_integers(function, convert=np.asarray):
    def prepare(n):
        rng = np.random.default_rng(0)
        q, p = (convert(-np.sort(-x)) for x in mixed(rng.integers(2**30, size=n), rng))
        return Work(lambda: function(p, q), n)

    return prepare


def on_floats(function):
    def prepare(n):
        rng = np.random.default_rng(0)
        q, p = mixed(rng.random(n) / n, rng)
        return Work(lambda: function(q, p), n)

    return prepare


def python_loop(p, q):
    steps, i, j, surplus, deficit = [], -1, -1, 0, 0
    try:
        while True:
            while surplus <= 0:
                i += 1
                surplus = q[i] - p[i]
            while deficit <= 0:
                j += 1
                deficit = p[j] - q[j]
            moved = surplus if surplus < deficit else deficit
            steps.append((i, j, moved / (surplus + deficit + p[i] - p[j])))
            surplus -= moved
            deficit -= moved
    except IndexError:
        return steps


def same_steps(mixture, steps):
    return np.array_equal(np.c_[mixture.steps.i, mixture.steps.j, mixture.steps.lambdas], steps)


def numpy_majorizes(q, p):
    return (np.cumsum(np.sort(q)[::-1]) >= np.cumsum(np.sort(p)[::-1]) - 1e-12).all()


def toqito(n):
    """toqito pins its dependencies, so it answers from an environment of its own."""
    if not TOQITO_PYTHON.exists():
        pytest.skip("toqito is not installed")
    command = [TOQITO_PYTHON, "-uc", TOQITO.format(n=n)]
    server = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0)
    if not server.stdout.readline():
        pytest.skip("toqito does not start")

    def call():
        server.stdin.write(b"\n")
        return server.stdout.readline().strip() == b"True"

    return Work(call, n)


def terms(n):
    mixture = on_floats(lambda q, p: A.decompose(p, q))(n).call()
    return Work(mixture.terms, n * n)


def exact_mixture(n):
    rng = np.random.default_rng(0)
    q, p = mixed(rng.integers(2**30, size=n), rng)
    return A.decompose(p, q)


def bits_in(fractions):
    return sum(x.numerator.bit_length() + x.denominator.bit_length() for x in fractions if x)


def exact_terms(n):
    """Work is counted in bits of the result."""
    terms = exact_mixture(n).terms
    return Work(terms, bits_in(weight for weight, _ in terms()) + 64 * n * n)


def fraction_terms(n):
    """The same splitting on Fractions in NumPy arrays."""
    mixture = exact_mixture(n)
    q = np.sort(mixture.q)[::-1].astype(object)

    def call():
        weights, vectors, current = [Fraction(1)], [q.copy()], q.copy()
        for i, j, share in mixture.steps:
            left = share * (current[i] - current[j])
            current[[i, j]] += [-left, left]
            for term, vector in enumerate(vectors):
                if left and (difference := vector[i] - vector[j]) > 0:
                    if weights[term] * difference > left:
                        weights.append(left / difference)
                        weights[term] -= weights[-1]
                        vectors.append(vector := vector.copy())
                        term = -1
                    left -= weights[term] * difference
                    vector[[i, j]] = vector[[j, i]]
        return weights

    return Work(call, exact_terms(n).units)


def exact_matrix(n):
    matrix = exact_mixture(n).matrix
    return Work(matrix, bits_in(matrix().flat))


def fraction_matrix(n):
    steps = exact_mixture(n).steps

    def call():
        matrix = np.eye(n, dtype=object)
        for i, j, share in steps:
            used = np.flatnonzero(matrix[[i, j]].any(axis=0))
            flow = share * (matrix[i, used] - matrix[j, used])
            matrix[i, used] -= flow
            matrix[j, used] += flow
        return matrix

    return Work(call, exact_matrix(n).units)


def on_harmonic(function):
    def prepare(n):
        q = [Fraction(1, i) for i in range(1, n + 1)]
        p = [(q[i] + q[i ^ 1]) / 2 for i in range(n)]
        return Work(lambda: function(q, p), n)

    return prepare


def running_surplus(q, p):
    gains = map(sub, sorted(q, reverse=True), sorted(p, reverse=True))
    return all(surplus >= 0 for surplus in accumulate(gains)) and sum(q) == sum(p)


JOBS = [
    Job(
        "exact `terms()`, n = 512",
        exact_terms,
        512,
        [Peer("Fractions in NumPy", fraction_terms, None, lambda t, w: [x for x, _ in t] == w)],
        other_size=1024,
    ),
    Job(
        "exact `matrix()`, n = 256",
        exact_matrix,
        256,
        [
            Peer(
                "Fractions in NumPy", fraction_matrix, None, lambda a, b: set(a.flat) == set(b.flat)
            )
        ],
        other_size=512,
    ),
    Job(
        "`majorizes`, 1/1, …, 1/80000",
        on_harmonic(A.majorizes),
        80_000,
        [Peer("a running sum of Fractions", on_harmonic(running_surplus), None, np.equal)],
        other_size=8000,
    ),
    Job(
        "`decompose`, sorted int64, n = 2^22",
        on_sorted_integers(A.decompose),
        2**22,
        [
            Peer(
                "the loop in Python",
                on_sorted_integers(python_loop, np.ndarray.tolist),
                20,
                same_steps,
            )
        ],
        other_size=10 * 2**22,
        threaded=True,
    ),
    Job(
        "`majorizes`, 10^6 shuffled floats",
        on_floats(A.majorizes),
        10**6,
        [
            Peer("NumPy sort, cumsum, compare", on_floats(numpy_majorizes), 1, np.equal),
            Peer("toqito", toqito, None, np.equal),
        ],
        other_size=10**7,
        threaded=True,
    ),
    Job(
        "`terms()`, floats, n = 4096",
        terms,
        4096,
        [Peer("`np.full`, n × n", lambda n: Work(lambda: np.full((n, n), 1), n * n), 0.1)],
        other_size=1295,
        threaded=True,
    ),
]
