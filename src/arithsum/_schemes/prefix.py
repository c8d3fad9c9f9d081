"""The prefix scheme."""

from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate

import numpy as np

from arithsum._base import checks, limits
from arithsum._base.types import Array, Bits
from arithsum._kernels import prefix as kernel
from arithsum._runtime import memory, parallel, simd
from arithsum._schemes.formulas.prefix import Prefix
from arithsum._schemes.scheme import Decoded, Scheme
from arithsum._schemes.streams import Packer, Stream, unpack, word_count, word_shards


@dataclass(frozen=True)
class PrefixScheme(Scheme):
    """A Huffman code for x + x3, which wastes nothing. Its rate tends to 0.8.

    A codeword has k fixed bits: x ⊕ x3 where the node serves, and x elsewhere. Then comes x3 for
    each served component whose fixed bit is 0.

    Examples
    --------
    >>> scheme = PrefixScheme(4)
    >>> x1, x2, x3 = [1, 0, 1, 1], [0, 0, 1, 0], [1, 1, 1, 1]
    >>> scheme.decode(scheme.encode1(x1, x3), scheme.encode2(x2, x3))
    Decoded(sum=array([2, 1, 3, 2], dtype=uint8), stopping_time=5)
    """

    k: int
    alphabet: int = field(default=2, init=False, repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "k", checks.integer("k", self.k, 1, limits.CLOSED_FORM))

    @cached_property
    def _formula(self) -> Prefix:
        return Prefix(self.k)

    def _check_runs(self) -> None:
        limits.PREFIX_RUN.check("k", self.k)

    def _header_length(self) -> int:
        return self.k

    def _codeword_length(self, node: int, header: Array) -> int:
        served = self._formula.served(node)
        return self.k + int(np.count_nonzero(header[served.start : served.stop] == 0))

    def _encode(self, node: int, x: Stream, x3: Stream, threads: int | None) -> Array | bytes:
        k, served, bmi2 = self.k, self._formula.served(node), simd.use_bmi2()
        span, shards = (served.start, served.stop), word_shards(k)
        own, third = Packer(x, k), Packer(x3, k)
        out = memory.empty((word_count(k + len(served)) + 1,), np.uint64)

        def write_fixed(start: int, stop: int) -> int:
            own.fill(start, stop)
            third.fill(start, stop)
            return kernel.write_fixed(own.bits, third.bits, k, *span, start, stop, out)

        def write_tail(start: int, stop: int) -> int:
            at = positions[start]
            return kernel.write_tail(own.bits, third.bits, *span, at, bmi2, start, stop, out)

        positions, ends = self._positions(shards, parallel.run(write_fixed, shards, threads))
        own.check(k)
        third.check(k)
        out[word_count(k) : ends[-1] // 64 + 1] = 0
        for end, word in zip(ends, parallel.run(write_tail, shards, threads), strict=True):
            out[end // 64] |= np.uint64(word)
        if x.packed:
            return out.view(np.uint8)[: -(-ends[-1] // 8)].tobytes()
        return unpack(out, ends[-1], threads)

    def _decode(self, z1: Stream, z2: Stream, threads: int | None) -> Decoded:
        (first, at1, length1), (second, at2, length2) = (
            self._locate_tail(node, stream, threads) for node, stream in enumerate((z1, z2))
        )
        out, paths = memory.empty((self.k,), np.uint8), (simd.use_avx2(), simd.use_bmi2())
        parallel.run(
            lambda start, stop: kernel.write_sum(
                first, second, at1[start], at2[start], *paths, start, stop, out
            ),
            word_shards(self.k),
            threads,
        )
        return Decoded(out, max(length1, length2))

    def _locate_tail(
        self, node: int, stream: Stream, threads: int | None
    ) -> tuple[Bits, dict[int, int], int]:
        """The packed stream, where each shard's part of the tail begins, and the tail's end."""
        served = self._formula.served(node)
        longest = self.k + len(served)
        stream.require(self.k)
        packer, shards = Packer(stream, longest), word_shards(longest)

        def tail_length(start: int, stop: int) -> int:
            packer.fill(start, stop)
            return kernel.tail_length(packer.bits, served.start, served.stop, start, stop)

        positions, ends = self._positions(shards, parallel.run(tail_length, shards, threads))
        # The fixed bits come first, since a stray one among them makes the tail's length
        # meaningless.
        packer.check(self.k)
        packer.check(ends[-1])
        return packer.bits, positions, ends[-1]

    def _positions(
        self, shards: list[parallel.Shard], tails: list[int]
    ) -> tuple[dict[int, int], list[int]]:
        """Where the tail of each shard begins, by the shard's start; and where each ends."""
        bounds = list(accumulate(tails, initial=self.k))
        return {start: at for (start, _), at in zip(shards, bounds, strict=False)}, bounds[1:]
