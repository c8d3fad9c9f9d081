import numpy as np
from harness import Job, Peer, Work

import arithsum as A


def in_a_loop(last):
    return Work(lambda: [A.rate_bounds(k) for k in range(1, last + 1)], last)


def same_upper(table, ladders):
    return np.array_equal(table["upper"], [ladder.upper for ladder in ladders])


JOBS = [
    Job(
        "`rate_table`, k = 1, …, 1000",
        lambda last: Work(lambda: A.rate_table(range(1, last + 1)), last),
        1000,
        [Peer("`rate_bounds` in a loop", in_a_loop, None, same_upper)],
        other_size=100,
    )
]
