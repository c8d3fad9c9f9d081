"""A code's tables in the form that the checker's kernel reads.

A *group* is the set of cells (x, x3) that share a label. If one group is another with a constant
vector added to every x, then all of its sums are shifted by that vector too. So it clashes, and
shares inputs, with exactly the same groups of the other node, and one group can stand for all its
translates.
"""

from typing import NamedTuple

import numpy as np

from arithsum._base.frozen import aligned
from arithsum._base.types import Array, Indices
from arithsum._codes.labels import CELLS_PER_CALL, Numbering, hash_slots
from arithsum._kernels import grouping
from arithsum._runtime import parallel


class Groups(NamedTuple):
    """Group g stands for `copies[g]`, and has the cells from `starts[g]` up to `starts[g + 1]`."""

    starts: Indices
    copies: Indices
    x: Indices
    x3: Indices


class Tables(NamedTuple):
    """What the kernel reads: the groups of s1, and those of s2 in a row for each x3."""

    group_starts: Indices
    group_copies: Indices
    member_x3: Indices
    member_sums: Indices
    row_starts: Indices
    entries: Indices
    label_count: int


def distinct_groups(node: Numbering, spread: Indices) -> Groups:
    k, count = len(spread).bit_length() - 1, len(node.labels)
    starts, cells = sort_by_key(aligned(node.numbers).ravel(), count)
    slots, copies = hash_slots(count), np.zeros(count, np.int32)
    for start, stop in parallel.split(count, CELLS_PER_CALL * count // len(cells)):
        grouping.count_translates(starts, cells, spread, k, start, stop, slots, copies)
    sizes, kept = np.diff(starts), copies > 0
    cells = cells[np.repeat(kept, sizes)]
    return Groups(_starts(sizes[kept]), copies[kept], cells >> k, cells & len(spread) - 1)


def arrange(first: Groups, second: Groups, spread: Indices) -> Tables:
    row_starts, order = sort_by_key(second.x3, len(spread))
    labels = np.repeat(np.arange(len(second.copies), dtype=np.int32), np.diff(second.starts))
    entries = np.column_stack([labels, spread[second.x], second.copies[labels]]).take(order, 0)
    member_sums = spread[first.x] + spread[first.x3]
    return Tables(
        first.starts, first.copies, first.x3, member_sums, row_starts, entries, len(second.copies)
    )


def sort_by_key(keys: Indices, count: int) -> tuple[Indices, Indices]:
    """Where each key starts in the stable order of `keys`, and that order."""
    starts = _starts(np.bincount(keys, minlength=count))
    cursors, order = starts.copy(), np.empty(len(keys), np.int32)
    for start, stop in parallel.split(len(keys), CELLS_PER_CALL):
        grouping.scatter(keys, start, stop, cursors, order)
    return starts, order


def _starts(sizes: Array) -> Indices:
    starts = np.zeros(len(sizes) + 1, np.int32)
    np.cumsum(sizes, dtype=np.int32, out=starts[1:])
    return starts
