"""From the steps of Algorithm 1 to a mixture of at most n permutations.

Multiplying the steps out would double the terms at each one. Instead, a step that moves the mass d
from i to j swaps those entries in one term after another, until d has moved. Only the last of these
terms has to be split, so a step adds at most one.
"""

from fractions import Fraction
from typing import TypeAlias

import numpy as np

from arithsum._base.frozen import read_only
from arithsum._base.types import Array, IntArray, Progress
from arithsum._kernels import majorization as kernel
from arithsum._majorization.steps import Steps
from arithsum._runtime import bars, parallel

Term: TypeAlias = tuple[Fraction | float, IntArray]

_FLOAT_STEPS_PER_SHARD = 1024
# Rows a power of two apart would all compete for the same few cache lines.
_ROW_PADDING = 16


def find_terms(
    q: Array,
    steps: Steps,
    q_order: IntArray,
    positions: IntArray,
    threads: int | None,
    progress: Progress,
) -> list[Term]:
    """The terms for sorted `q`; the caller's entry c has the sorted position `positions[c]`."""
    n, most, exact = len(q), len(steps) + 1, q.dtype != np.float64
    moved, weights = steps._moved, np.ones(most)
    if exact:
        from flint import fmpq

        q, moved = (np.array(list(map(fmpq, x.tolist())), object) for x in (q, moved))
        weights = np.full(most, fmpq(1), object)
    table = np.empty((n, most + min(most // 64, _ROW_PADDING)), np.int32)
    table[:, 0] = np.arange(n, dtype=np.int32)
    parents, known = np.zeros(most, np.int32), np.ones(n, np.int32)

    count = 1
    with bars.reporter(progress, len(steps)) as report:
        for start, stop in parallel.split(len(steps), 1 if exact else _FLOAT_STEPS_PER_SHARD):
            count = kernel.split_terms(
                q, steps.i, steps.j, moved, start, stop, count, weights, parents, known, table
            )
            report(stop)

    out = np.empty((count, n), np.int64)
    parallel.run(
        lambda start, stop: kernel.write_permutations(
            table, parents, known, positions, q_order, start, stop, out
        ),
        parallel.split(n, parallel.SHARD_BYTES // (8 * count)),
        threads,
    )
    shares = weights[:count].tolist()
    if exact:
        shares = [Fraction(int(share.p), int(share.q)) for share in shares]
    return list(zip(shares, read_only(out), strict=True))
