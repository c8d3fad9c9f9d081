"""The paper's scheme."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import islice

import numpy as np
from flint import fmpq, fmpz

from arithsum._base import checks, limits
from arithsum._base.display import briefly, full_repr
from arithsum._base.types import Array, Number
from arithsum._numbers.binomials import binomial_sum, binomials
from arithsum._numbers.logsum import LogSum
from arithsum._schemes import indices
from arithsum._schemes.indexed import IndexedScheme

_TYPICAL, _ATYPICAL = 0, 1


@dataclass(frozen=True, init=False)
class TypicalSetScheme(IndexedScheme):
    """The paper's scheme, for even `k`: a flag, the raw half, and the index of the served block.

    A block of n = k/2 symbols of x + x3, of which j are not 1, is typical if |j/n − ½| ≤ `epsilon`.
    Its index then takes n (1.5 + ε) bits, and otherwise n log 3; each field is rounded up to whole
    symbols. A float `epsilon` means the decimal that it prints as; None picks the least E[N].

    Examples
    --------
    >>> scheme = TypicalSetScheme(100, 0.05)
    >>> scheme.epsilon, round(scheme.expected_length(), 6)
    (Fraction(1, 20), 130.458966)
    """

    k: int
    epsilon: Fraction
    alphabet: int

    def __init__(self, k: int, epsilon: Number | None = None, alphabet: int = 2) -> None:
        k = checks.integer("k", k, 1, limits.TYPICAL)
        if k % 2:
            raise ValueError(
                f"k must be even for the typical-set scheme, not {k}; PrefixScheme and "
                "FixedLengthScheme take any k"
            )
        object.__setattr__(self, "k", k)
        object.__setattr__(
            self, "alphabet", checks.integer("alphabet", alphabet, 2, limits.ALPHABET)
        )
        if epsilon is None:
            epsilon = self._best_epsilon()
        value = checks.decimal("epsilon", epsilon)
        if not 0 <= value <= 1:
            raise ValueError(f"epsilon must be from 0 to 1, or None, not {briefly(epsilon)}")
        object.__setattr__(self, "epsilon", value)

    def __repr__(self) -> str:
        epsilon = full_repr(self.epsilon)
        return f"TypicalSetScheme(k={self.k}, epsilon={epsilon}, alphabet={self.alphabet})"

    @cached_property
    def _typical(self) -> range:
        """The values of j that are typical."""
        n = self.k // 2
        least = max(0, math.ceil(n * (Fraction(1, 2) - self.epsilon)))
        return range(least, n - least + 1)

    @cached_property
    def _typical_length(self) -> int:
        bits = self.k // 2 * (Fraction(3, 2) + self.epsilon)
        return indices.digits_needed(LogSum({2: bits}), self.alphabet)

    def _best_epsilon(self) -> Fraction:
        """The typical set changes only at ε = d / k, so try each d = 0, …, n."""
        n, atypical = self.k // 2, self._ternary_lengths[0]
        j = np.arange(n // 2, 0, -1, dtype=np.int64)
        with np.errstate(under="ignore"):
            # The binomial law of |2j − n|, from its centre outwards.
            law = np.zeros(n + 1)
            law[n % 2 :: 2] = np.cumprod(np.append(1.0, j / (n - j + 1)))
            law[0] /= 2
            share = np.cumsum(law) / law.sum()
            typical = np.ceil(
                (1.5 * n + np.arange(n + 1, dtype=np.int64) / 2) / math.log2(self.alphabet)
            )
            mean = typical + (atypical - typical) * np.where(
                typical < atypical, 1 - share**2, (1 - share) ** 2
            )
        # Floats cannot tell apart shares near 1, but for one length the widest set is the best.
        widest = np.flatnonzero(np.diff(typical, append=np.inf))
        return Fraction(int(widest[np.argmin(mean[widest])]), self.k)

    def _exact_length(self) -> fmpq:
        n, typical, atypical = self.k // 2, self._typical_length, self._ternary_lengths[0]
        share = fmpq(binomial_sum(n, self._typical), 1 << n)
        # N is the longer codeword, so the shorter index counts only if both nodes send it.
        both_short = (share if typical < atypical else 1 - share) ** 2
        longer, saving = max(typical, atypical), abs(typical - atypical)
        return 1 + self._raw_lengths[0] + longer - saving * both_short

    def _header_length(self) -> int:
        return 1

    def _index_length(self, node: int, header: Array) -> int:
        return self._typical_length if header[0] == _TYPICAL else self._ternary_lengths[node]

    def _classes(self) -> Iterator[tuple[int, fmpz]]:
        """Each typical j, with its number of blocks: where the j symbols lie, and which are 2."""
        for j, places in zip(
            self._typical, binomials(self.k // 2, self._typical.start), strict=False
        ):
            yield j, places << j

    def _index(self, block: Array) -> tuple[list[int], fmpz]:
        uneven = block != 1
        j = int(np.count_nonzero(uneven))
        if j not in self._typical:
            return [_ATYPICAL], indices.from_digits(block, 3)
        earlier = sum(count for _, count in islice(self._classes(), j - self._typical.start))
        within = (indices.rank_subset(uneven) << j) + indices.from_digits(block[uneven] // 2, 2)
        return [_TYPICAL], earlier + within

    def _block(self, node: int, header: Array, index: fmpz) -> Array | None:
        if header[0] == _TYPICAL:
            for j, count in self._classes():
                if index < count:
                    rank, twos = divmod(index, fmpz(1) << j)
                    block = np.ones(self.k // 2, np.uint8)
                    block[indices.unrank_subset(rank, len(block), j)] = 2 * indices.to_digits(
                        twos, 2, j
                    )
                    return block
                index -= count
        elif header[0] == _ATYPICAL:
            atypical = self._ternary_block(node, index)
            if atypical is not None and int(np.count_nonzero(atypical != 1)) not in self._typical:
                return atypical
        return None
