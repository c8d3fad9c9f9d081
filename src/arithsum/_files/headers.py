"""Find a table's header, and with it the delimiter and the places of the columns."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from arithsum._base.display import briefly
from arithsum._files.dialect import BLANKS, head
from arithsum._files.grid import Grid
from arithsum._files.marks import is_rule
from arithsum._files.numbers import is_number

# Spaces come last, or a title that mentions the columns would pass for the header.
_DELIMITERS = (",", ";", "\t", "|", BLANKS)
_MOST_TITLE_LINES = 100


class Header(NamedTuple):
    """The data lie below `row`, which is -1 if there is no header. `names` are normalised."""

    delimiter: str
    row: int
    names: list[str]
    places: list[int]


def normalised(word: str) -> str:
    return re.sub(r"[\s_'`*${}]", "", unicodedata.normalize("NFKC", word)).casefold()


def find_header(name: str, text: bytes, delimiter: str | None, columns: Sequence[str]) -> Header:
    """`columns` are names or, if no header has them, numbers from 1."""
    sample = head(text, _MOST_TITLE_LINES)
    grids = [Grid(name, sample, mark, None) for mark in ([delimiter] if delimiter else _DELIMITERS)]
    wanted = list(map(normalised, columns))
    numbered = all(re.fullmatch("[0-9]{1,9}", column) for column in wanted)
    for behind_hash in (False, True):
        for grid in grids:
            fitting = [
                (len(names), row, names)
                for row, names in _lines(grid, behind_hash)
                if set(wanted) <= set(names)
                # A row of data may hold such numbers too, but only pandas counts from 0.
                and (not numbered or _counts_from_zero(names))
            ]
            if fitting:
                _, row, names = min(fitting)
                if twice := [column for column in wanted if names.count(column) > 1]:
                    raise ValueError(f"{grid.where(row)}: two columns are named {twice[0]}")
                return Header(grid.delimiter, row, names, list(map(names.index, wanted)))
    return _by_position(name, grids, columns, numbered)


def _counts_from_zero(names: list[str]) -> bool:
    return all(name == str(number) for number, name in enumerate(filter(None, names)))


def _lines(grid: Grid, behind_hash: bool) -> Iterator[tuple[int, list[str]]]:
    """The names in each row or, since NumPy writes a header so, in each comment."""
    for row in range(len(grid)):
        if not behind_hash:
            words = grid.words(row)
            # Among blanks, MATLAB's comment sign would pass for the name of a column.
            commented = grid.delimiter == BLANKS and words[:1] == ["%"]
            yield row, list(map(normalised, words[commented:]))
        elif grid.remark(row) and not grid.widths[row]:
            line = grid.remark(row)
            # The # may also be the name of a column of row numbers.
            bare = line if line[1:2] == grid.delimiter.strip().encode() else line.lstrip(b"# ")
            yield row, list(map(normalised, grid.split(bare)))


def _by_position(name: str, grids: list[Grid], columns: Sequence[str], numbered: bool) -> Header:
    """No header has the names: take the columns by number, or refuse and suggest how to."""
    for grid in grids:
        rows = {row: grid.words(row) for row in range(len(grid)) if grid.widths[row]}
        rows = {row: words for row, words in rows.items() if not is_rule(words)}
        width = len(rows[max(rows)]) if rows else 0
        if width < len(columns):
            continue
        top, *below = [
            row for row, words in rows.items() if sum(map(bool, words)) >= len(columns)
        ] or [max(rows)]
        # A header's names do not recur in their columns, and are not all numbers.
        recurring = any(
            a == b != "" for row in below for a, b in zip(rows[top], rows[row], strict=False)
        )
        is_header = not recurring and not all(is_number(word) for word in rows[top] if word)
        places = [int(column) - 1 for column in columns] if numbered else []
        if numbered and min(places) >= 0 and max(places) < width:
            names = list(map(normalised, rows[top])) if is_header else []
            return Header(grid.delimiter, top if is_header else top - 1, names, places)
        if is_header:
            found = [word for word in rows[top] if word]
            has = f"its columns are {briefly(found)}"
        else:
            found, has = list(map(str, range(1, width + 1))), f"it has {width} unnamed columns"
        example = ",".join(word[:30] for word in found[-len(columns) :])
        raise ValueError(
            f"{name} has no header with the columns {', '.join(columns)}; {has}, so say which to "
            f"take, such as --columns {example} (columns= in Python)"
        )
    lines = (" ".join(words) for words in map(grids[-1].words, range(len(grids[-1]))) if words)
    first = next(lines, "")
    raise ValueError(
        f"{name} has no header with the columns {', '.join(columns)}; it begins {briefly(first)}, "
        "and --columns, --delimiter and --skip say how to read it"
    )
