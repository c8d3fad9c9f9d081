import math

import constriction
import numpy as np
from harness import Job, Peer, Work

import arithsum as A


def sources(k):
    return np.random.default_rng(0).integers(2, size=(3, k), dtype=np.uint8)


def packed_sources(k):
    return [np.random.default_rng(seed).bytes(k // 8) for seed in range(3)]


def round_trip(make_sources, codec=A.PrefixScheme):
    def prepare(k):
        scheme, (x1, x2, x3) = codec(k), make_sources(k)
        return Work(lambda: scheme.decode(scheme.encode1(x1, x3), scheme.encode2(x2, x3)), k)

    return prepare


def same_sum(ours, theirs):
    return np.array_equal(ours.sum, theirs.sum)


def ans_round_trip(k):
    symbols = sources(k)[:2].sum(axis=0, dtype=np.int32)
    model = constriction.stream.model.Categorical(np.array([0.25, 0.5, 0.25]), perfect=False)

    def call():
        coder = constriction.stream.stack.AnsCoder()
        coder.encode_reverse(symbols, model)
        return constriction.stream.stack.AnsCoder(coder.get_compressed()).decode(model, k)

    return Work(call, k)


def copy_of_the_sum(k):
    return Work(np.ones(k, np.uint8).copy, k)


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


def relay_job(form, make_sources):
    prefix = Peer("the prefix scheme", round_trip(make_sources), 1 / 1.5, same_sum)
    return Job(
        f"relay round trip, {form}, k = 2^24",
        round_trip(make_sources, A.RelayScheme),
        2**24,
        [prefix],
        other_size=10 * 2**24,
        threaded=True,
        vectorized=True,
    )


JOBS = [
    Job(
        "prefix round trip, uint8, k = 2^24",
        round_trip(sources),
        2**24,
        [Peer("constriction ANS", ans_round_trip, 20)],
        other_size=10 * 2**24,
        threaded=True,
        vectorized=True,
    ),
    Job(
        "prefix round trip, packed, k = 2^24",
        round_trip(packed_sources),
        2**24,
        [Peer("constriction ANS", ans_round_trip), Peer("copying k bytes", copy_of_the_sum)],
        other_size=10 * 2**24,
        threaded=True,
        vectorized=True,
    ),
    relay_job("uint8", sources),
    relay_job("packed", packed_sources),
    *checker_jobs("split code", split_code, 80),
    *checker_jobs("scrambled code", scrambled_code, None),
]
