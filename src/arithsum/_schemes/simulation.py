"""Run a scheme on many blocks, and check every sum."""

import math
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from arithsum._base import checks, labelled, limits
from arithsum._base.display import briefly
from arithsum._base.types import Bits, Progress, Seed
from arithsum._runtime import bars, parallel
from arithsum._schemes.scheme import Scheme
from arithsum._schemes.streams import Symbols, open_stream

_DEFAULT_COMPONENTS = 10**6
_DEFAULT_TRIALS = range(10, 1001)
_BYTES_PER_CHECK = 2**17


@dataclass(frozen=True)
class Simulation:
    """What `simulate` measured. `errors` counts the blocks whose sum came out wrong.

    `rate` is k / (`mean_length` log q). `throughput` is components a second, through both encoders
    and the decoder. A single trial has no `standard_error`.
    """

    trials: int
    errors: int
    mean_length: float
    standard_error: float | None
    rate: float
    throughput: float


def simulate(
    scheme: Scheme,
    trials: int | None = None,
    rng: Seed = None,
    *,
    sources: Sequence[Symbols] | None = None,
    threads: int | None = None,
    progress: Progress = False,
) -> Simulation:
    """Encode and decode `trials` blocks of random bits, or of three `sources`, as arrays or bytes.

    Sources are cut into blocks of k bits, and by default all whole blocks are run. Random trials
    default to about a million components, in 10 to 1000 blocks.

    Examples
    --------
    >>> import arithsum
    >>> run = simulate(arithsum.FixedLengthScheme(10), trials=20, rng=0)
    >>> run.errors, run.mean_length
    (0, 13.0)
    """
    if not isinstance(scheme, Scheme):
        raise TypeError(f"scheme must be a scheme, such as PrefixScheme(8), not {briefly(scheme)}")
    scheme._check_runs()
    k = scheme.k
    if trials is not None:
        trials = checks.integer("trials", trials, 1, limits.TRIALS)
    if sources is None:
        trials = trials or min(
            max(_DEFAULT_COMPONENTS // k, _DEFAULT_TRIALS[0]), _DEFAULT_TRIALS[-1]
        )
        generator = checks.generator("rng", rng)
        blocks = ([generator.bytes(-(-k // 8)) for _ in range(3)] for _ in range(trials))
    else:
        given = labelled.by_source(sources)
        streams = [open_stream(f"sources[{i}]", source) for i, source in enumerate(given)]
        trials = _whole_blocks([stream.length for stream in streams], k, trials)
        data = [
            s.data if s.packed else np.packbits(s.symbols(s.length, 2), bitorder="little")
            for s in streams
        ]
        blocks = ([_block(source, k, number) for source in data] for number in range(trials))

    lengths: Counter[int] = Counter()
    errors, seconds = 0, 0.0
    with bars.reporter(progress, trials) as report:
        for done, (x1, x2, x3) in enumerate(blocks, 1):
            began = time.perf_counter()
            z1, z2 = (
                scheme.encode1(x1, x3, threads=threads),
                scheme.encode2(x2, x3, threads=threads),
            )
            decoded = scheme.decode(z1, z2, threads=threads)
            seconds += time.perf_counter() - began
            errors += not all(_agreements(decoded.sum, (x1, x2, x3)))
            lengths[decoded.stopping_time] += 1
            report(done)

    mean = sum(n * times for n, times in lengths.items()) / trials
    squares = sum((n - mean) ** 2 * times for n, times in lengths.items())
    error = math.sqrt(squares / (trials - 1) / trials) if trials > 1 else None
    rate = k / (mean * math.log2(scheme.alphabet))
    return Simulation(trials, errors, mean, error, rate, k * trials / seconds)


def _whole_blocks(sizes: list[int], k: int, trials: int | None) -> int:
    if len(sizes) != 3 or len(set(sizes)) != 1:
        raise ValueError(f"sources must be three of one size, not of {sizes} bits")
    blocks = sizes[0] // k
    if blocks < (trials or 1):
        raise ValueError(f"the sources have {sizes[0]} bits each, too few for {trials or 1} × {k}")
    return trials or blocks


def _block(source: Bits, k: int, number: int) -> bytes:
    skipped = number * k % 8
    covering = source[number * k // 8 : -(-(number + 1) * k // 8)]
    shifted = covering >> skipped
    if skipped:
        shifted[:-1] |= covering[1:] << 8 - skipped
    return shifted[: -(-k // 8)].tobytes()


def _agreements(total: Bits, sources: Sequence[bytes]) -> Iterator[bool]:
    """Compare with a plain sum, a piece at a time."""
    for start, stop in parallel.split(len(sources[0]), _BYTES_PER_CHECK):
        piece = total[8 * start : 8 * stop]
        packed = np.array([np.frombuffer(x[start:stop], np.uint8) for x in sources], np.uint8)
        bits = np.unpackbits(packed, axis=1, count=len(piece), bitorder="little")
        yield np.array_equal(piece, bits.sum(axis=0, dtype=np.uint8))
