"""Dense vectors from their runs."""

from collections.abc import Sequence

import numpy as np

from arithsum._base.types import Array, Integer
from arithsum._kernels import runs as kernel
from arithsum._runtime import memory, parallel


def expand(values: Array, lengths: Sequence[int], threads: Integer | None) -> Array:
    """`np.repeat(values, lengths)` for a few long runs of 64-bit values."""
    ends = np.cumsum(lengths, dtype=np.int64)
    out = memory.empty((int(ends[-1]),), values.dtype)
    words, out_words = values.view(np.int64), out.view(np.int64)
    parallel.run(
        lambda start, stop: kernel.expand(words, ends, start, stop, out_words),
        parallel.split(len(out), parallel.SHARD_BYTES // out.itemsize),
        threads,
    )
    return out
