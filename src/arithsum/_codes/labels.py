"""Tables of labels, and the numbering of their distinct labels."""

from collections.abc import Hashable, Iterable
from typing import Any, NamedTuple

import numpy as np

from arithsum._base import checks, labelled, limits
from arithsum._base.display import briefly
from arithsum._base.types import Array, Indices
from arithsum._kernels import grouping
from arithsum._runtime import parallel

# Cells between two chances for Ctrl-C.
CELLS_PER_CALL = 2**21


class Numbering(NamedTuple):
    """A table is `labels[numbers]`, with the labels in the order of their first appearance."""

    numbers: Indices
    labels: Array


def objects(items: Iterable[object]) -> Array:
    """A row of objects, in which a tuple stays one entry."""
    return np.fromiter(items, object)


def number_table(name: str, table: Any) -> Numbering:
    """The table of a binary code."""
    table, shape = open_table(name, table)
    size = shape[0] if shape else 0
    if shape != (size, size) or size < 2 or size & (size - 1):
        raise ValueError(f"{name} must have shape (2**k, 2**k) with k >= 1, not {shape}")
    limits.CODE.check(f"the block length of {name}", size.bit_length() - 1)
    return number_cells(name, table, shape)


def open_table(name: str, table: Any) -> tuple[Any, tuple[int, ...]]:
    """An array or a list of rows, with its shape. Rows of unequal lengths make that too long."""
    if labelled.is_frame(table):
        table = labelled.in_order(name, table)
    if hasattr(table, "__array__"):
        table = checks.as_array(name, table)
        return table, table.shape
    if isinstance(table, list | tuple) and all(hasattr(row, "__len__") for row in table):
        return table, (len(table), *sorted({len(row) for row in table}))
    raise TypeError(f"{name} must be an array or a list of rows, not {briefly(table)}")


def number_cells(name: str, table: Any, shape: tuple[int, ...]) -> Numbering:
    """Number what `open_table` returned."""
    if isinstance(table, np.ndarray) and table.dtype.kind in "biu":
        return _number_integers(table)
    rows = (
        row.tolist() if isinstance(row, np.ndarray) else labelled.in_order(name, row)
        for row in table
    )
    return number_labels(name, (label for row in rows for label in row), *shape)


def number_labels(name: str, labels: Iterable[Hashable], rows: int, columns: int = 0) -> Numbering:
    """Number the labels of a table, given row after row. It is square unless `columns` is given."""
    known: dict[Hashable, int] = {}

    def number(label: Hashable) -> int:
        try:
            return known.setdefault(label, len(known))
        except TypeError:
            raise TypeError(
                f"the labels of {name} must be hashable, such as tuples, not {briefly(label)}"
            ) from None

    numbers = np.fromiter(map(number, labels), np.int32, rows * (columns or rows)).reshape(rows, -1)
    if any(map(labelled.is_missing, known)):
        raise ValueError(f"{name} has NaN for a label; every cell needs a label")
    if all(isinstance(label, int | np.integer) and abs(int(label)) < 2**63 for label in known):
        return Numbering(numbers, np.array(list(known), np.int64))
    return Numbering(numbers, objects(known))


def hash_slots(entries: int) -> Indices:
    return np.zeros(2 << (entries - 1).bit_length(), np.int32)


def _number_integers(table: Array) -> Numbering:
    flat = checks.contiguous(table, np.int64).ravel()
    numbers, distinct = np.empty(len(flat), np.int32), np.empty(len(flat), np.int64)
    slots, count = hash_slots(len(flat)), 0
    for start, stop in parallel.split(len(flat), CELLS_PER_CALL):
        count = grouping.number_labels(flat, start, stop, count, slots, distinct, numbers)
    return Numbering(numbers.reshape(table.shape), distinct[:count].astype(table.dtype))
