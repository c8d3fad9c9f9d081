"""The inputs of a sum: counted, listed and streamed."""

from collections.abc import Iterator

import numpy as np

from arithsum._base import checks, limits
from arithsum._base.display import briefly
from arithsum._base.types import Array, Bits, IntArray, Integer, Progress
from arithsum._enumeration.sums import SumLike, pack, parse_sum
from arithsum._kernels import enumeration
from arithsum._runtime import bars, memory, parallel

# A chunk of this size is still in the cache when the caller reads it.
_CHUNK_BYTES = 2 * 10**6


class Odometer:
    """Rows of inputs from number `start` on; the kernel's module explains the other arguments."""

    def __init__(self, base: Bits, free: IntArray, radix: int, start: int, packed: bool) -> None:
        self._base: Array = pack(base) if packed else base
        self._kernel = enumeration.packed_inputs if packed else enumeration.bit_inputs
        self._free = free
        self._radix = radix
        self._digits = np.zeros(len(free), np.uint8)
        if start:
            from flint import fmpz

            text = fmpz(start).str(base=radix)[::-1][: len(free)]
            self._digits[: len(text)] = np.frombuffer(text.encode(), np.uint8) - ord("0")
        self.row_bytes = self._base.nbytes

    def check_size(self, count: int) -> None:
        limits.INPUT_BYTES.check("the size in bytes", count * self.row_bytes)

    def rows(
        self, first: int, count: int, threads: Integer | None, progress: Progress = False
    ) -> Array:
        """`count` rows, beginning `first` steps past the start."""
        self.check_size(count)
        out = memory.empty((count, *self._base.shape), self._base.dtype)
        state = (self._base, self._free, self._digits, self._radix, first)
        parallel.run(
            lambda start, stop: self._kernel(*state, start, stop, out),
            parallel.split(count, parallel.SHARD_BYTES // self.row_bytes),
            threads,
            progress,
        )
        return out


def count_inputs(sigma: SumLike) -> int:
    """The number of inputs (x1, x2, x3) whose sum is `sigma`.

    Parameters
    ----------
    sigma
        The sum: a string such as "0121", or a sequence of the numbers 0 to 3, with component 0
        first.

    Returns
    -------
    int
        3^m, for a sum with m ones and twos.

    Examples
    --------
    >>> count_inputs("0121")
    27
    """
    return int(3 ** len(parse_sum(sigma).free))


def enumerate_inputs(
    sigma: SumLike,
    start: Integer = 0,
    stop: Integer | None = None,
    packed: bool = False,
    *,
    threads: Integer | None = None,
    progress: Progress = False,
) -> Array:
    """The inputs of `sigma` with numbers from `start` up to, but without, `stop`.

    An input's number, in base 3, has a digit for each component of σ that is 1 or 2, the lowest
    digit for the first. Digit d says that source d + 1 differs from the other two.

    Parameters
    ----------
    sigma
        The sum: a string such as "0121", or a sequence of the numbers 0 to 3, with component 0
        first.
    start
        The number of the first input.
    stop
        The number after that of the last input, or None for all the rest.
    packed
        Whether to pack the k bits of a source into one word, in which bit i is component i.
    threads
        The most threads to use.
    progress
        True for a bar, or a function of the work done and the work in all.

    Returns
    -------
    numpy.ndarray
        uint8 of shape (n, 3, k) or, if `packed`, uint64 of shape (n, 3).

    Examples
    --------
    >>> enumerate_inputs("13", stop=1).tolist()
    [[[1, 1], [0, 1], [0, 1]]]
    >>> enumerate_inputs("13", packed=True).tolist()
    [[3, 2, 2], [2, 3, 2], [2, 2, 3]]
    """
    odometer, count = _plan(sigma, start, stop, packed)
    return odometer.rows(0, count, threads, progress)


def iter_inputs(
    sigma: SumLike,
    start: Integer = 0,
    stop: Integer | None = None,
    packed: bool = False,
    chunk_size: Integer | None = None,
    *,
    threads: Integer | None = None,
    progress: Progress = False,
) -> Iterator[Array]:
    """The rows of `enumerate_inputs`, in constant memory.

    Parameters
    ----------
    sigma
        The sum: a string such as "0121", or a sequence of the numbers 0 to 3, with component 0
        first.
    start
        The number of the first input.
    stop
        The number after that of the last input, or None for all the rest.
    packed
        Whether to pack the k bits of a source into one word, in which bit i is component i.
    chunk_size
        The rows in a chunk. By default a chunk takes about 2 MB.
    threads
        The most threads to use.
    progress
        True for a bar, or a function of the work done and the work in all.

    Returns
    -------
    iterator of numpy.ndarray
        The chunks. Each is a new array, safe to keep.

    Examples
    --------
    >>> [len(chunk) for chunk in iter_inputs("121", chunk_size=10)]
    [10, 10, 7]
    """
    odometer, count = _plan(sigma, start, stop, packed)
    threads = parallel.thread_count(threads)
    if chunk_size is None:
        chunk_size = max(1, _CHUNK_BYTES // odometer.row_bytes)
    size = checks.integer("chunk_size", chunk_size, 1)
    odometer.check_size(min(size, count))

    # An inner generator, so that bad arguments fail at the call and not at the first chunk.
    def chunks() -> Iterator[Array]:
        with bars.reporter(progress, count) as report:
            for first in range(0, count, size):
                yield odometer.rows(first, min(size, count - first), threads)
                report(min(first + size, count))

    return chunks()


def _plan(
    sigma: SumLike, start: Integer, stop: Integer | None, packed: bool
) -> tuple[Odometer, int]:
    _, majority, free = parse_sum(sigma)
    total = 3 ** len(free)
    start = checks.integer("start", start)
    stop = total if stop is None else checks.integer("stop", stop)
    if not start <= stop <= total:
        raise ValueError(
            f"start and stop must satisfy start <= stop <= {briefly(total)}, the number of "
            f"inputs, not start = {briefly(start)} and stop = {briefly(stop)}"
        )
    return Odometer(np.tile(majority, (3, 1)), free, 3, start, packed), stop - start
