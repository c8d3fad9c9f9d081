import math

import numpy as np
from harness import Job, Peer, Work

import arithsum as A


def split_code(k):
    bits = np.arange(2**k)[:, None] >> np.arange(k) & 1
    powers, first = 3 ** np.arange(k), np.arange(k) < k // 2
    return [(bits @ powers)[:, None] + (bits * half) @ powers for half in (first, ~first)]


def scrambled_code(k):
    """Each label split in two at random, which leaves the checker no translates to merge."""
    rng = np.random.default_rng(0)
    return [2 * table + rng.integers(2, size=table.shape) for table in split_code(k)]


def checking(make_code):
    def prepare(k):
        z1, z2 = make_code(k)
        return Work(lambda: A.check_code(A.Code(z1, z2)), 8**k)

    return prepare


def numpy_checking(make_code):
    def prepare(k):
        z1, z2 = make_code(k)

        def call():
            spread = (np.arange(2**k)[:, None] >> np.arange(k) & 1) @ 4 ** np.arange(k)
            # One key for each input: Z1, Z2 and the sum, with an axis for each source.
            first = (z1 * (z2.max() + 1) << 2 * k) + spread[:, None] + spread
            second = (z2 << 2 * k) + spread[:, None]
            keys, counts = np.unique(first[:, None, :] + second, return_counts=True)
            return np.diff(keys >> 2 * k).all(), 3 * k - counts @ np.log2(counts) / 8**k

        return Work(call, 8**k)

    return prepare


def same_verdict(report, verdict):
    return report.zero_error == verdict[0] and math.isclose(report.joint_entropy, verdict[1])


def checker_jobs(name, make_code, target):
    numpy = Peer("NumPy `np.unique`", numpy_checking(make_code), target, same_verdict)
    smaller = Peer("itself at k = 8, per input", lambda k: checking(make_code)(8), 1 / 1.5)
    return [
        Job(f"`check_code`, {name}, k = 8", checking(make_code), 8, [numpy], 9, threaded=True),
        Job(f"`check_code`, {name}, k = 10", checking(make_code), 10, [smaller], threaded=True),
    ]


JOBS = [
    *checker_jobs("split code", split_code, 80),
    *checker_jobs("scrambled code", scrambled_code, 45),
]
