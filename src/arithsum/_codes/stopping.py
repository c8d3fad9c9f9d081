"""The earliest time at which the terminal can stop reading."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from arithsum._base import checks, limits
from arithsum._base.display import briefly
from arithsum._base.types import Array, IntArray
from arithsum._codes.labels import Numbering
from arithsum._codes.words import all_inputs, bit_string
from arithsum._entropy.weights import entropy


@dataclass(frozen=True, repr=False)
class StoppingTime:
    """The law of N: the first n ≥ 1 at which n symbols of both padded streams fix the sum.

    `transcript_entropy` is H(T), in bits, where T is what the terminal has read by then.
    """

    expected_length: Fraction
    rate: float
    transcript_entropy: float
    _law: tuple[tuple[int, Fraction], ...]

    @property
    def distribution(self) -> dict[int, Fraction]:
        """P(N = n), for each n that occurs."""
        return dict(self._law)

    def __repr__(self) -> str:
        return f"<StoppingTime with E[N] = {self.expected_length} and rate {self.rate:.6f}>"


class AmbiguousCodewords(ValueError):
    """Two inputs with different sums send the same padded streams."""


def earliest(k: int, nodes: Sequence[Numbering], alphabet: int) -> StoppingTime:
    limits.STOPPING_TIME.check("k", k)
    alphabet = checks.integer("alphabet", alphabet, 2, limits.ALPHABET)
    codewords = _padded([[_symbols(label, alphabet) for label in n.labels.tolist()] for n in nodes])

    # The inputs on which the terminal is still reading, kept in the order of their sums.
    (x1, x2, x3), sums = all_inputs(k)
    waiting = np.argsort(sums, kind="stable")
    labels = nodes[0].numbers[x1, x3], nodes[1].numbers[x2, x3]

    prefixes = [np.zeros(len(words), np.int64) for words in codewords]
    law, transcripts, kinds = [], [], 0
    for n in range(1, codewords[0].shape[1] + 1):
        prefixes = [
            _extended(p, words[:, n - 1]) for p, words in zip(prefixes, codewords, strict=True)
        ]
        kinds, before = sum(int(p.max()) + 1 for p in prefixes), kinds
        if kinds == before or not len(waiting):
            continue
        read = prefixes[0][labels[0][waiting]] << 32 | prefixes[1][labels[1][waiting]]
        order = np.argsort(read, kind="stable")
        waiting, read = waiting[order], read[order]
        firsts = np.flatnonzero(np.diff(read, prepend=-1))
        sizes = np.diff(firsts, append=len(read))
        # The sort is stable, so the ends of a transcript's inputs have its least and greatest sum.
        settled = sums[waiting[firsts]] == sums[waiting[firsts + sizes - 1]]
        if settled.any():
            law.append((n, Fraction(int(sizes[settled].sum()), 8**k)))
            transcripts.append(sizes[settled])
        waiting, unsettled = waiting[np.repeat(~settled, sizes)], sizes[~settled]

    if len(waiting):
        first, second = (
            ", ".join(bit_string(int(x[i]), k) for x in (x1, x2, x3))
            for i in waiting[[0, unsettled[0] - 1]]
        )
        raise AmbiguousCodewords(
            f"the terminal can never stop: the inputs ({first}) and ({second}) have different "
            "sums, but the same codewords once these are padded with zeros"
        )
    mean = sum((n * share for n, share in law), Fraction(0))
    rate = k / (float(mean) * math.log2(alphabet))
    return StoppingTime(mean, rate, entropy(np.concatenate(transcripts)), tuple(law))


def _symbols(label: Hashable, alphabet: int) -> list[int]:
    parts: Sequence[object]
    if isinstance(label, str):
        pieces = label.split() if alphabet > 10 else "".join(label.split())
        parts = [int(piece) if piece.isdecimal() else piece for piece in pieces]
    else:
        parts = label if isinstance(label, tuple | bytes) else [label]
    symbols = [int(p) for p in parts if isinstance(p, int | np.integer) and 0 <= p < alphabet]
    if len(symbols) < len(parts):
        raise ValueError(
            f"the label {briefly(label)} is not a codeword over the symbols 0 to {alphabet - 1}; "
            "give the right alphabet, and labels such as '0110' or (0, 1, 1, 0)"
        )
    return symbols


def _padded(nodes: list[list[list[int]]]) -> list[IntArray]:
    longest = max(1, *(len(word) for words in nodes for word in words))
    limits.CODEWORD_SYMBOLS.check("the number of padded symbols", longest * sum(map(len, nodes)))
    tables = [np.zeros((len(words), longest), np.int64) for words in nodes]
    for table, words in zip(tables, nodes, strict=True):
        for row, word in zip(table, words, strict=True):
            row[: len(word)] = word
    return tables


def _extended(prefixes: Array, symbols: Array) -> Array:
    """Number the distinct prefixes that are one symbol longer."""
    ranks = np.unique(symbols, return_inverse=True)[1]
    return np.unique(prefixes << 32 | ranks, return_inverse=True)[1].astype(np.int64, copy=False)
