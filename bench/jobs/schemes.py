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
]
