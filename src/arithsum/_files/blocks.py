"""The block of numbers in a grid: below any titles and header, and beside any row labels."""

import re
import warnings
from itertools import dropwhile
from typing import NamedTuple

import numpy as np

from arithsum._base.display import briefly
from arithsum._base.types import Array
from arithsum._files.dialect import BLANKS
from arithsum._files.grid import INTEGER, TEXT, Grid
from arithsum._files.headings import Line, judge
from arithsum._files.marks import is_frame, is_rule
from arithsum._files.numbers import is_number

_MOST_TITLE_ROWS = 200
_INDEX_NAMES = ("unnamed: 0", "index", "#")
_MARKDOWN_RULE = re.compile(r"[-:]{3,}")


class Block(NamedTuple):
    """The `rows` of the data, from the column `left` on. `names` go with the grid's columns."""

    grid: Grid
    rows: Array
    left: int
    names: list[str]
    # Whether the column `left` names the rows.
    labelled: bool
    # What was passed over, in words.
    skipped: list[str]


def find_block(grid: Grid) -> Block:
    rows = _without_frames(grid, _filled_rows(grid))
    top = 2 if _has_markdown_header(grid, rows) else _first_of_data(grid, rows)
    above = [row for row in rows[:top].tolist() if not is_rule(grid.words(row))]
    rows = rows[top:]
    left = _margin(grid, rows)
    if len(rows) > 1 and _is_default_header(grid, rows, left):
        above, rows = [*above, int(rows[0])], rows[1:]
    names = _names(grid, above, rows)
    if left and grid.delimiter == "," and not any(names):
        # An empty first column and a number such as ,5 look alike, so neither is guessed.
        left = 0
    titles = above[:-1] if names and not _header_is_remark(grid, above, rows) else above
    labelled = len(names) > left + 1 and names[left].casefold() in ("", *_INDEX_NAMES)
    if titles and not names:
        _warn_of_row_label(grid, titles[-1], rows)
    return Block(grid, rows, left, names, labelled, _passed_over(grid, titles, rows))


def _passed_over(grid: Grid, titles: list[int], rows: Array) -> list[str]:
    within = slice(rows[0], rows[-1] + 1)
    gaps = int(np.count_nonzero(~grid.remarked()[within] & (grid.widths[within] == 0)))
    skipped = [f"the title {briefly(' '.join(grid.words(row)).strip())}" for row in titles[-2:]]
    skipped += [f"{gaps} empty line{'s' * (gaps > 1)} between the numbers"] * bool(gaps)
    if len(rows) == 1 and grid.delimiter != "|" and grid.ends_empty(rows[0]):
        skipped.append("an empty cell at the end")
    return skipped


def _warn_of_row_label(grid: Grid, title: int, rows: Array) -> None:
    """A title with a word for each number after a leading 1 may be a header that R wrote."""
    cells = grid.row(rows[0])
    if len(rows) == 1 and grid.widths[title] == len(cells) - 1 and is_counting(grid, cells[:1]):
        warnings.warn(
            f"{grid.where(rows[0])}: the first number is read as data, but may be a row label, "
            f"with the column names on line {grid.lines[title]}; if so, remove it, and if not, "
            f"pass --skip {grid.lines[title]}",
            stacklevel=2,
        )


def warn_of_default_header(block: Block) -> None:
    """pandas names its columns 0, 1, …, which without row labels could as well be data."""
    grid, first = block.grid, int(block.rows[0])
    if len(block.rows) > 1 and not block.names and _counts_from(0, grid, grid.row(first)):
        warnings.warn(
            f"{grid.where(first)} is read as data, but may be the column names that pandas "
            f"writes; if so, pass --skip {grid.lines[first]}",
            stacklevel=2,
        )


def is_counting(grid: Grid, cells: Array) -> bool:
    return _counts_from(0, grid, cells) or _counts_from(1, grid, cells)


def _counts_from(first: int, grid: Grid, cells: Array) -> bool:
    if not (grid.kinds(cells) == INTEGER).all():
        return False
    return np.array_equal(
        grid.integers(cells), np.arange(first, first + len(cells), dtype=np.int64)
    )


def _filled_rows(grid: Grid) -> Array:
    """The rows that hold anything, up to a closing rule. A row of just "" holds a missing value."""
    rows = np.arange(len(grid), dtype=np.int32)
    rows = rows[(grid.widths > 0) | grid.quoted(grid.openings(rows))]
    while len(rows) and _is_long_rule(grid.words(rows[-1])):
        rows = rows[:-1]
    if not len(rows):
        raise _no_numbers(grid)
    return rows


def _without_frames(grid: Grid, rows: Array) -> Array:
    """A drawn table may have a rule between any two rows."""
    if grid.delimiter != "|":
        return rows
    distinct, numbers = grid.texts(grid.column(rows, 0))
    framing = np.array(list(map(is_frame, distinct)), bool)[numbers] & (grid.widths[rows] == 1)
    inner: Array = rows[~framing]
    return inner


def _has_markdown_header(grid: Grid, rows: Array) -> bool:
    """Above Markdown's rule stands the header, even if its names are numbers."""
    if grid.delimiter != "|" or len(rows) < 3:
        return False
    words = [word for word in grid.words(rows[1]) if word]
    is_whole_row = grid.widths[rows[0]] == grid.widths[rows[1]] == grid.widths[rows[2]]
    return bool(words and is_whole_row) and all(map(_MARKDOWN_RULE.fullmatch, words))


def _is_long_rule(words: list[str]) -> bool:
    """A lone dash is how people write a missing number."""
    return is_rule(words) and "".join(words) not in ("-", "--")


def _first_of_data(grid: Grid, rows: Array) -> int:
    """How many of `rows` are titles, headers and rules. A doubtful one needs a header below it."""
    last = grid.row(rows[-1])
    all_numbers = all(map(is_number, grid.texts(last[grid.kinds(last) == TEXT]).distinct))
    top = 0
    for place, row in enumerate(rows[:_MOST_TITLE_ROWS].tolist()):
        cells = grid.row(row)
        texts = grid.texts(cells[grid.kinds(cells) == TEXT]).distinct
        if not len(cells):
            continue
        if not texts:
            break
        words = [word for word in grid.words(row) if word]
        kind, numbers = judge(" ".join(words)), sum(map(is_number, words))
        is_title = kind is Line.PROSE and (all_numbers or not numbers)
        # Spaces part the words of a title too, so there a number is no sign of data.
        if numbers and grid.delimiter != BLANKS:
            is_title = False
        if kind is Line.WORDS or is_title or _is_long_rule(words):
            top = place + 1
        elif numbers == len(words) or (numbers and len(cells) == len(last)):
            break
    if top == len(rows):
        raise _no_numbers(grid)
    return top


def _margin(grid: Grid, rows: Array) -> int:
    """How many columns at the left are empty throughout."""
    widest = grid.row(rows[np.argmax(grid.widths[rows])])
    most = int(np.argmax(grid.kinds(widest) > 0)) if len(widest) else 0
    return next((left for left in range(most) if grid.kinds(grid.column(rows, left)).any()), most)


def _is_default_header(grid: Grid, rows: Array, left: int) -> bool:
    """pandas' names 0, 1, …: beside an empty corner, or above a single row."""
    cells = grid.row(rows[0])[left:]
    if not len(cells):
        return False
    if not grid.kinds(cells[:1]).any():
        return _counts_from(0, grid, cells[1:])
    beside_labels = grid.is_indented(rows[0]) and grid.widths[rows[1]] == len(cells) + 1
    return _counts_from(0, grid, cells) and (beside_labels or (len(rows) == 2 and len(cells) > 2))


def _header_is_remark(grid: Grid, above: list[int], rows: Array) -> bool:
    """NumPy writes a header as a comment."""
    return bool(rows[0] and grid.remark(rows[0] - 1)) and not above


def _names(grid: Grid, above: list[int], rows: Array) -> list[str]:
    """A name for each column, or none if the last row above the data is only a title."""
    width = int(grid.widths[rows].max())
    if _header_is_remark(grid, above, rows):
        names = grid.split(grid.remark(rows[0] - 1).lstrip(b"# "))
        return names if len(names) == width and all(names) else []
    if not above:
        return []
    names = grid.words(above[-1])
    if len(names) == width - 1 and _has_row_labels(grid, above[-1], rows):
        return ["", *names]
    # Where commas part the cells, a header that is too long shows that a cell is missing.
    fits = len(names) == width or (len(names) > width and grid.delimiter != BLANKS)
    has_gap = not all(dropwhile(lambda name: not name, names))
    return names if fits and not has_gap else []


def _has_row_labels(grid: Grid, header: int, rows: Array) -> bool:
    """R and printed frames give row labels no name. But a title may be one word short by chance."""
    labels = grid.column(rows, 0)
    names = grid.words(header)
    only_labels_quoted = grid.quoted(labels).all() and not grid.quoted(grid.column(rows, 1)).any()
    corner_blank = grid.is_indented(header) and not grid.is_indented(rows[-1])
    rows_numbered = len(rows) > 2 and grid.delimiter != "," and is_counting(grid, labels)
    named_by_r = len(names) > 1 and names == [f"V{i + 1}" for i in range(len(names))]
    return bool(only_labels_quoted or corner_blank or rows_numbered or named_by_r)


def _no_numbers(grid: Grid) -> ValueError:
    return ValueError(f"{grid.name} has no numbers; expected one row or one column of them")
