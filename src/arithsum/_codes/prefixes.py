"""The prefixes of a node's codewords, in the form that the stopping time's kernel reads.

As in the checker, one parent stands for all its translates, if they split into children alike.
"""

from typing import NamedTuple

import numpy as np

from arithsum._base.types import Array, Indices, IntArray
from arithsum._codes.codewords import Codewords
from arithsum._codes.groups import first_translates, sort_by_key, starts_of
from arithsum._kernels import stopping as kernel


class Waiting(NamedTuple):
    """The cells x3 << k | x whose prefixes are still open, and the ranks of their codewords."""

    cells: Indices
    ranks: Indices

    @classmethod
    def at_first(cls, words: Codewords) -> "Waiting":
        return cls(np.arange(words.ranks.size, dtype=np.int32), words.ranks.T.ravel())


class Prefixes(NamedTuple):
    """Parent p stands for `copies[p]`, and has the prefixes `children[p]` to `children[p + 1]`.

    Prefix i has the members `starts[i]` to `starts[i + 1]`, one for each of its values of x3.
    `marks` has their parts of the kernel's marks, from x alone. `of_cells` is the prefix that
    stands for each waiting cell.
    """

    children: Indices
    copies: Indices
    starts: Indices
    x3: Indices
    marks: IntArray
    of_cells: Indices


def prefixes_of(shared: IntArray, waiting: Waiting, n: int, spread: Indices) -> Prefixes:
    """The prefixes of n symbols, in dictionary order."""
    k = len(spread).bit_length() - 1
    present = np.zeros(len(shared), bool)
    present[waiting.ranks] = True
    begins = present & (shared < n)
    prefix = (np.cumsum(begins, dtype=np.int32) - 1)[waiting.ranks]
    is_eldest = shared[begins] < n - 1
    count = len(is_eldest)

    # A member is x, then a bit for several x with this x3, a bit that begins a prefix, and x3.
    starts, order = sort_by_key(prefix, count)
    cells = waiting.cells[order]
    x3 = cells >> k
    members = (cells & len(spread) - 1) << k + 2 | x3
    members[starts[:-1]] |= 1 << k
    is_first = np.append(True, x3[1:] != x3[:-1])
    is_first[starts[:-1]] = True
    members[:-1] |= (~is_first[1:]).astype(np.int32) << k + 1
    members, starts = members[is_first], starts_of(is_first)[starts]

    children = np.append(np.flatnonzero(is_eldest), count)
    originals = first_translates(starts[children], members, spread, k + 2)
    copies = np.bincount(originals, minlength=len(originals)).astype(np.int32)
    broods, sizes, kept_parents = _gaps(children), _gaps(starts), copies > 0
    kept = np.repeat(kept_parents, broods)
    members = members[np.repeat(kept, sizes)]
    shifts = starts_of(broods * kept_parents)[originals] - children[:-1]
    stand_ins = (np.arange(count, dtype=np.int64) + np.repeat(shifts, broods)).astype(np.int32)
    marks = spread[members >> k + 2].astype(np.int64) * kernel.MARK_STEP
    marks += (members >> k + 1 & 1).astype(np.int64) * kernel.SEVERAL
    return Prefixes(
        starts_of(broods[kept_parents]),
        copies[kept_parents],
        starts_of(sizes[kept]),
        members & len(spread) - 1,
        marks,
        stand_ins[prefix],
    )


def owners(starts: Indices) -> Indices:
    """For each item, the number of the range between `starts` that holds it."""
    return np.repeat(np.arange(len(starts) - 1, dtype=np.int32), _gaps(starts))


def _gaps(starts: Array) -> Array:
    gaps: Array = starts[1:] - starts[:-1]
    return gaps
