"""The inputs of a sum, grouped by x3."""

from dataclasses import dataclass
from math import comb

import numpy as np

from arithsum._base import checks, limits
from arithsum._base.frozen import FrozenArrays
from arithsum._base.sheets import Displayed, Sheet
from arithsum._base.types import Array, IntArray, Integer
from arithsum._enumeration import runs
from arithsum._enumeration.inputs import Odometer
from arithsum._enumeration.sums import Sum, SumLike, pack, parse_sum
from arithsum._kernels import enumeration
from arithsum._runtime import memory, parallel


@dataclass(frozen=True, eq=False, repr=False)
class Partitions(FrozenArrays, Displayed):
    """The 2^m partitions of a sum, largest first. `len` counts them.

    Inputs in one partition need distinct labels.

    Attributes
    ----------
    x3 : numpy.ndarray
        For each partition, the value of x3 that its inputs share: a row of bits, or a packed word.
    sizes : numpy.ndarray
        For each partition, its number of inputs.
    """

    x3: Array
    sizes: IntArray
    _sum: Sum

    def inputs(self, i: Integer, *, threads: Integer | None = None) -> Array:
        """The members of one partition.

        Parameters
        ----------
        i
            Its number. Negative numbers count from the end.
        threads
            The most threads to use.

        Returns
        -------
        numpy.ndarray
            The inputs, in the order and form of `enumerate_inputs`.
        """
        i = checks.integer("i", i, -len(self))
        if i >= len(self):
            raise ValueError(f"i must be below {len(self)}, the number of partitions, not {i}")
        _, majority, free = self._sum
        x3, packed = self.x3[i], self.x3.ndim == 1
        if packed:
            x3 = (x3 >> np.arange(len(majority), dtype=np.uint64) & 1).astype(np.uint8)
        still_free = free[x3[free] == majority[free]]
        odometer = Odometer(np.stack([majority, majority, x3]), still_free, 2, 0, packed)
        return odometer.rows(0, int(self.sizes[i]), threads)

    def _sheet(self) -> Sheet:
        packed = self.x3.ndim == 1
        values = self.x3 if packed else ((row + ord("0")).tobytes().decode() for row in self.x3)
        rows = zip(range(len(self)), values, self.sizes, strict=True)
        return Sheet("Partitions", {}, ("partition", "x3", "inputs"), rows, len(self))

    def __len__(self) -> int:
        return len(self.sizes)

    def __repr__(self) -> str:
        return f"<Partitions: {len(self)}, with {self.sizes[0]} inputs in the largest>"


def partitions(
    sigma: SumLike, packed: bool = False, *, threads: Integer | None = None
) -> Partitions:
    """Group the inputs of `sigma` by x3.

    Parameters
    ----------
    sigma
        The sum: a string such as "0121", or a sequence of the numbers 0 to 3, with component 0
        first.
    packed
        Whether to pack the k bits of a source into one word, in which bit i is component i.
    threads
        The most threads to use.

    Returns
    -------
    Partitions
        The groups, largest first.

    Examples
    --------
    >>> parts = partitions("12")
    >>> parts.x3.tolist(), parts.sizes.tolist()
    ([[0, 1], [1, 1], [0, 0], [1, 0]], [4, 2, 2, 1])
    >>> parts.inputs(3).tolist()
    [[[0, 1], [0, 1], [1, 0]]]
    """
    parsed = _, majority, free = parse_sum(sigma)
    m = len(free)
    base: Array = pack(majority) if packed else majority
    limits.PARTITION_BYTES.check("the size in bytes", (base.nbytes + 8) << m)
    x3 = memory.empty((1 << m, *base.shape), base.dtype)

    def write(start: int, stop: int) -> None:
        subset = _subset_number(start, m)
        if packed:
            enumeration.flipped_words(int(base), free, subset, start, stop, x3)
        else:
            enumeration.flipped_rows(base, free, subset, start, stop, x3)

    parallel.run(write, parallel.split(len(x3), parallel.SHARD_BYTES // base.nbytes), threads)
    return Partitions(x3, partition_sizes(m, threads), parsed)


def partition_sizes(m: int, threads: Integer | None = None) -> IntArray:
    distinct = 1 << np.arange(m, -1, -1, dtype=np.int64)
    return runs.expand(distinct, [comb(m, u) for u in range(m + 1)], threads)


def _subset_number(rank: int, m: int) -> int:
    """The subset of m things at place `rank`, when they are ordered by size and then as numbers."""
    size = 0
    while rank >= comb(m, size):
        rank -= comb(m, size)
        size += 1
    subset = 0
    for member in reversed(range(m)):
        if rank >= comb(member, size):
            rank -= comb(member, size)
            size -= 1
            subset |= 1 << member
    return subset
