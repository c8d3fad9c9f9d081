"""The one row or one column of a block that is its vector."""

import warnings
from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from arithsum._base.display import briefly
from arithsum._base.types import Array
from arithsum._files.blocks import Block, is_counting
from arithsum._files.dialect import BLANKS
from arithsum._files.grid import EMPTY, TEXT, Grid
from arithsum._files.headings import Line, judge
from arithsum._files.numbers import is_number

_MOST_COLUMNS = 1000
_TOTALS = ("total", "totals", "grand total", "sum", "all")


class Choice(NamedTuple):
    """The cells of the vector, which are not empty; their labels, if any; and where they lie."""

    cells: Array
    labels: Sequence[str] | None
    place: str


def choose(block: Block, column: str | None) -> Choice:
    if column is None and len(block.rows) == 1:
        return _row(block)
    if column is None and is_wrapped(block):
        return _wrapped_row(block)
    grid, rows = block.grid, block.rows
    _require_no_factor(grid, int(rows[0]))
    place = _only_column(block) if column is None else _named_column(block, column)
    _require_aligned(block, place)
    cells = grid.column(rows, place)
    _require_filled(grid, cells, rows)
    beside = grid.column(rows, block.left)
    # Labels that only count the rows say nothing, and there may be millions.
    labelled = place > block.left and not is_counting(grid, beside)
    labels = None
    if labelled and (block.labelled or column is None):
        distinct, numbers = grid.texts(beside)
        labels = [distinct[number] for number in numbers.tolist()]
    if place > block.left:
        _warn_of_total(grid, int(rows[-1]), grid.texts(beside[-1:]).distinct[0])
    name = briefly(block.names[place]) if place < len(block.names) else place - block.left + 1
    return Choice(cells, labels, f"column {name}, {grid.extent(rows)}")


def is_wrapped(block: Block) -> bool:
    """Whether the rows are one vector as R prints it, each after the [place] of its first entry."""
    grid, rows = block.grid, block.rows
    if grid.words(rows[0])[:1] != ["[1]"]:
        return False
    entries = grid.widths[rows] - 1
    places = np.cumsum(entries, dtype=np.int64) - entries + 1
    return grid.texts(grid.column(rows, 0)).distinct == [f"[{place}]" for place in places.tolist()]


def _wrapped_row(block: Block) -> Choice:
    grid, rows = block.grid, block.rows
    cells = np.setdiff1d(grid.span(rows), grid.column(rows, 0))
    return Choice(cells, None, grid.extent(rows))


def _require_no_factor(grid: Grid, row: int) -> None:
    """MATLAB prints a factor such as "1.0e+03 *" above numbers that it has scaled and rounded."""
    if grid.widths[row] == 2 and grid.words(row)[1] == "*" and "e" in grid.words(row)[0]:
        raise ValueError(
            f"{grid.where(row)} is a factor for the numbers below it, which have been rounded; "
            "save them in full, as writematrix does"
        )


def column_number(name: str, column: str, names: Sequence[str], count: int) -> int:
    """The place of the column with this name, or else with this number from 1."""
    for spelling in (str, str.casefold):
        found = [i for i, other in enumerate(names) if spelling(other) == spelling(column)]
        if len(found) == 1:
            return found[0]
    if column.isdecimal() and len(column) < 10 and 1 <= int(column) <= count:
        return int(column) - 1
    known = f"one of {briefly([n for n in names if n])} or " if any(names) else ""
    raise ValueError(
        f"{name} has no single column {column!r}; --column takes {known}a number from 1 to {count}"
    )


def _warn_of_total(grid: Grid, row: int, label: str) -> None:
    """Spreadsheets, pandas and R put the sum of a table in its last row or column."""
    if label.casefold().rstrip(":") in _TOTALS:
        warnings.warn(
            f"{grid.where(row)}: the number labelled {briefly(label)} is read as data; if it is "
            "the sum of the others, remove it",
            stacklevel=2,
        )


def _named_column(block: Block, column: str) -> int:
    count = max(int(block.grid.widths[block.rows].max()), len(block.names)) - block.left
    return block.left + column_number(block.grid.name, column, block.names[block.left :], count)


def _row(block: Block) -> Choice:
    grid, row, left = block.grid, int(block.rows[0]), block.left
    cells, place = grid.row(row), f"line {grid.lines[row]}"
    cells = np.append(cells, np.full(max(len(block.names) - len(cells), 0), -1, np.int32))[left:]
    first = grid.texts(cells[:1]).distinct
    if len(cells) > 1 and (block.labelled or judge(first[0]) is Line.WORDS or first == ["[1]"]):
        sign = grid.texts(cells[1:2]).distinct == ["="]
        cells, left = cells[1 + sign :], left + 1 + sign
        place += f", after the label {briefly(first[0])}"
    _require_filled(grid, cells, np.broadcast_to(row, max(len(cells), 1)))
    if len(cells) > 1 and block.names:
        _warn_of_total(grid, row, block.names[-1])
    return Choice(cells, block.names[left:] if len(cells) > 1 and block.names else None, place)


def _only_column(block: Block) -> int:
    """Columns of words are remarks, and one with any number in it is a candidate."""
    grid, rows = block.grid, block.rows
    _require_no_stray_number(block)
    width = max(int(grid.widths[rows].max()), len(block.names), 1)
    places = range(block.left + block.labelled, width)
    if len(places) == 1:
        return places[0]
    candidates = (p for p in places if len(places) > _MOST_COLUMNS or _has_number(grid, rows, p))
    found = list(islice(candidates, 2))
    if not found:
        return places[-1]
    leftmost = grid.column(rows, block.left)
    blank_margin = not block.names and not grid.kinds(leftmost).any()
    # Row numbers are not the vector just because the other columns are unreadable.
    row_numbers = found[0] == block.left and is_counting(grid, leftmost)
    if len(found) == 1 and not blank_margin and not row_numbers:
        return found[0]
    names = f", {briefly(block.names[block.left :])}" if block.names else ""
    commas = "; if the commas are decimal marks, pass --decimal ," * (
        grid.delimiter == "," and width == 2 and not block.names
    )
    raise ValueError(
        f"{grid.where(rows[0])}: there are {width - block.left} columns{names}, where one row or "
        f"one column of numbers is needed; choose with --column NAME or --column NUMBER{commas}"
    )


def _has_number(grid: Grid, rows: Array, place: int) -> bool:
    cells = grid.column(rows, place)
    kinds = grid.kinds(cells)
    if ((kinds != EMPTY) & (kinds != TEXT)).any():
        return True
    return any(map(is_number, grid.texts(cells).distinct))


def _require_no_stray_number(block: Block) -> None:
    """A column with one longer line in it is a column with a fault, and not two columns."""
    widths = block.grid.widths[block.rows]
    longer = block.rows[widths > block.left + 1]
    if len(longer) == 1 and not block.names:
        row = int(longer[0])
        words = block.grid.words(row)[block.left :]
        # "2024 counts" may be a title, unless the rows below keep an empty cell for such remarks.
        may_be_title = row == block.rows[0] and not block.grid.ends_empty(block.rows[1])
        if may_be_title or any(map(is_number, words[1:])):
            raise not_a_number(block, row, block.grid.delimiter.join(words))


def not_a_number(block: Block, row: int, text: str) -> ValueError:
    line = block.grid.lines[row]
    title = f"; if it is a title, put # before it or pass --skip {line}" * bool(
        row == block.rows[0] and len(block.rows) > 1 and not block.names
    )
    return ValueError(
        f"{block.grid.where(row)}: {briefly(text)} is not a number such as 3, 0.25 or 1/3{title}"
    )


def _require_aligned(block: Block, place: int) -> None:
    """Between blanks an empty cell leaves no trace, and a decimal comma makes a cell too many."""
    grid, widths = block.grid, block.grid.widths[block.rows]
    if grid.delimiter == BLANKS:
        odd = (widths != (len(block.names) or widths.max())) & (place > 0)
    else:
        odd = widths > (len(block.names) or widths.max())
    if odd.any():
        row = block.rows[np.argmax(odd)]
        raise ValueError(
            f"{grid.where(row)} has {grid.widths[row]} cells, where there are "
            f"{len(block.names) or widths.max()} columns; mend the line, or pass --delimiter"
        )


def _require_filled(grid: Grid, cells: Array, rows: Array) -> None:
    empty = grid.kinds(cells) == EMPTY
    if empty.any() or not len(cells):
        row = rows[np.argmax(empty) if len(cells) else 0]
        raise ValueError(f"{grid.where(row)}: a cell is empty; write 0, or remove it")
