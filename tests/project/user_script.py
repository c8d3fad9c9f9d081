"""An ordinary user's script, for `mypy --strict`. It is checked, and never run.

Each mistake carries an ignore for its error code. Strict mypy reports an ignore that is not
needed, so the script passes only if every good line is accepted and every mistake is flagged.
"""

from fractions import Fraction
from pathlib import Path
from typing import Literal, assert_type

import numpy as np
from flint import arb
from numpy.typing import NDArray

import arithsum as A

Floats = NDArray[np.float64]


def inputs_and_entropies(n: np.int64) -> None:
    assert_type(A.count_inputs("0121"), int)
    A.enumerate_inputs([1, 2], n, n + 2, packed=True, threads=n)
    for chunk in A.iter_inputs(np.array([1, 2]), chunk_size=n, progress=True):
        print(chunk.shape)
    A.partitions("12", threads=n).inputs(n)
    assert_type(A.Clumpy(n).entropy(), float)
    A.Clumpy.from_sum("12").pmf(threads=n)
    assert_type(A.entropy([0.5, 0.5]), float)
    assert_type(A.clumpy_entropy(n), float)
    assert_type(A.conditional_entropy_bound(np.arange(5)), Floats)
    assert_type(A.exact.clumpy_entropy(n), A.LogSum)
    assert_type(A.exact.conditional_entropy_bound(n).ball(n), arb)
    assert_type(A.certified.clumpy_entropy(n, digits=n), arb)


def rates(n: np.int32) -> None:
    assert_type(A.rate_upper_bound(n, method="flip", model="self-delimiting"), float)
    assert_type(A.rate_upper_bound(range(1, 9)), Floats)
    assert_type(A.rate_lower_bound(n), float)
    assert_type(A.rate_bounds(n).upper, float)
    assert_type(A.certified.rate_bounds(n, digits=n).upper, arb)
    assert_type(A.certified.rate_upper_bound(n, "paper"), arb)
    A.rate_table(np.arange(1, 9), "self-delimiting")
    A.plot.bounds(k=range(1, 9), size=(3.5, 2.4))
    A.plot.staircase(m=n)


def majorization(n: np.int64) -> None:
    assert_type(A.majorizes([4, 2, 2, 1], np.array([3, 2, 2, 2]), threads=n), bool)
    A.decompose([Fraction(1, 2), Fraction(1, 2)]).sample(n)
    A.LabelFamily(n).sample(np.random.default_rng(0))


def schemes(n: np.int64) -> None:
    every: list[A.Scheme] = [A.PrefixScheme(n), A.RelayScheme(n), A.FixedLengthScheme(n)]
    for scheme in [*every, A.TypicalSetScheme(n, 0.05, alphabet=n)]:
        z1, z2 = scheme.encode1([1, 0], np.ones(2), threads=n), scheme.encode2(b"\1", "01")
        assert_type(scheme.decode(z1, z2).stopping_time, int)
        assert_type(scheme.decoder().feed(n, np.True_), bool)
        assert_type(scheme.k, int)
        assert_type(scheme.expected_length(), float)
        assert_type(scheme.expected_length(exact=True), Fraction)
        assert_type(scheme.expected_length(exact=scheme.k < 9), float | Fraction)
        assert_type(A.simulate(scheme, n, rng=n, sources=np.ones((3, 8))).rate, float)
        A.rate_bounds(scheme.k, scheme.model)


def codes(n: np.uint8) -> None:
    code = A.Code.from_functions(n, lambda x1, x3: x1, lambda x2, x3: (x2, x3))
    code.save(Path("code.csv"))
    assert_type(A.Code.load("code.csv", skip=n), A.Code)
    report = A.check_code(code, threads=n, progress=lambda done, total: print(done / total))
    assert_type(report.gap, float | None)
    assert_type(code.stopping_time(n).distribution, dict[int, Fraction])
    assert_type(A.find_code(n, "fixed-length", n, time_limit=n, rng=n).code, A.Code)
    assert_type(A.audit(code)[0].verdict, Literal["holds", "corrected", "fails"])
    assert_type(A.evaluate_proof(code)[-1].holds, bool)
    assert_type(A.flip_certificate().verify(), bool)
    assert_type(A.max_stopping_entropy_ratio(n, n), float)


def problems(n: np.int64) -> None:
    problem = A.Problem(max, [0.25, {"a": 0.5, "b": 0.5}, None])
    A.Problem.builtin("sum mod 3", np.full((3, 3), 1 / 3))
    A.Problem.load("table.csv", decimal=",", skip=n)
    assert_type(problem.sum_rate_lower_bound(n, "twin", threads=n), float)
    assert_type(problem.sum_rate_upper_bound("covering"), float)
    assert_type(problem.best_code().rates, tuple[float, float])
    assert_type(problem.check_code(*problem.covering_code().tables(n)), A.CodeReport)
    assert_type(problem.rate_region().meet, bool)


def mistakes(problem: A.Problem, scheme: A.Scheme, finding: A.Finding) -> None:
    A.rate_upper_bound(10, method="flop")  # type: ignore[call-overload]
    A.rate_lower_bound(10, model="stopping")  # type: ignore[call-overload]
    A.rate_bounds(10, model="stopping")  # type: ignore[arg-type]
    A.rate_table([1, 2], "prefix")  # type: ignore[arg-type]
    A.certified.rate_upper_bound(10, method="flop")  # type: ignore[arg-type]
    A.certified.rate_bounds(10, model="stopping")  # type: ignore[arg-type]
    A.find_code(2, "fixed")  # type: ignore[arg-type]
    problem.sum_rate_lower_bound(method="flop")  # type: ignore[arg-type]
    problem.sum_rate_upper_bound("flip")  # type: ignore[arg-type]
    A.Problem.load("table.csv", decimal=";")  # type: ignore[arg-type]
    A.Clumpy(2.5)  # type: ignore[arg-type]
    A.PrefixScheme(2.0)  # type: ignore[arg-type]
    A.FixedLengthScheme("8")  # type: ignore[arg-type]
    A.simulate(scheme, 1e3)  # type: ignore[arg-type]
    A.check_code(scheme)  # type: ignore[arg-type]
    A.rate_bound(10)  # type: ignore[attr-defined]
    A.check_code(scheme.to_code()).gap + 1  # type: ignore[operator]
    finding.name = "Lemma 9"  # type: ignore[misc]
    print(finding.verdict == "failed")  # type: ignore[comparison-overlap]
