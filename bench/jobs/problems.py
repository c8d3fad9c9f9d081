import math
from collections import Counter, defaultdict
from itertools import product, zip_longest

import numpy as np
from harness import Job, Peer, Work

import arithsum as A
from jobs.codes import same_verdict, scrambled_code, split_code


def majority(a, b, c):
    return a + b + c >= 2


def over_types(k):
    return Work(lambda: A.Problem(majority).sum_rate_lower_bound(k, "clumpy"))


def over_sequences(k):
    # A class is named by what the function does as the other source runs through its letters.
    letters = [
        (majority(a, b, c), c, sum(majority(a, y, c) + 3 * majority(y, b, c) for y in (0, 1)))
        for a, b, c in product((0, 1), repeat=3)
    ]

    def call():
        vectors = defaultdict(lambda: defaultdict(Counter))
        for sequence in product(letters, repeat=k):
            sigma, x3, classes = zip(*sequence, strict=True)
            vectors[sigma][x3][classes] += 1
        total = 0
        for parts in vectors.values():
            stack = [sorted(part.values(), reverse=True) for part in parts.values()]
            total += sum(n * math.log2(n) for n in map(sum, zip_longest(*stack, fillvalue=0)))
        return 3 - total / 8**k / k

    return Work(call)


def checking(make_code):
    def prepare(k):
        z1, z2 = make_code(k)
        return Work(lambda: A.Problem(majority).check_code(z1, z2), 8**k)

    return prepare


def numpy_checking(make_code):
    def prepare(k):
        z1, z2 = make_code(k)

        def call():
            x1, x2, x3 = np.ix_(*[np.arange(2**k)] * 3)
            values = x1 & x2 | (x1 | x2) & x3
            first, second = z1 * (z2.max() + 1) << k, z2 << k
            keys, counts = np.unique(first[:, None, :] + second + values, return_counts=True)
            return np.diff(keys >> k).all(), 3 * k - counts @ np.log2(counts) / 8**k

        return Work(call, 8**k)

    return prepare


def checker_job(name, make_code):
    peer = Peer("NumPy `np.unique`", numpy_checking(make_code), 20, same_verdict)
    name = f"`check_code` for majority, {name}, k = 8"
    return Job(name, checking(make_code), 8, [peer], 9, threaded=True)


JOBS = [
    checker_job("split code", split_code),
    checker_job("scrambled code", scrambled_code),
    Job(
        "clumpy bound for majority, k = 6",
        over_types,
        6,
        [Peer("all sequences in Python", over_sequences, 100, math.isclose)],
    ),
]
