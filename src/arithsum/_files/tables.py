"""Tables with named columns, from CSV and its relatives."""

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from arithsum._base.display import briefly
from arithsum._base.types import Array, PathLike
from arithsum._files.decoding import read_bytes, require_text
from arithsum._files.dialect import BLANKS, Dialect, head
from arithsum._files.grid import Grid, Texts
from arithsum._files.headers import Header, find_header, normalised
from arithsum._files.marks import is_rule
from arithsum._files.numbers import is_number

# Names or numbers from 1, in a sequence or between commas.
Columns: TypeAlias = str | Sequence[str | int] | None

FORMAT_VERSION = 1

_MARK = re.compile(rb'^"?# arithsum (\w+), ?"?\s*format (\d+)', re.MULTILINE)


class Table(NamedTuple):
    """The wanted `columns`, none with an empty cell. `mark` is the kind of file, if it is ours."""

    name: str
    columns: list[Texts]
    lines: Array
    # For each cell of each column, whether it stood in quotes.
    quoted: list[Array]
    mark: str | None
    taken: str

    def where(self, row: int) -> str:
        return f"{self.name}, line {self.lines[row]}"

    def first(self, column: int, text: str) -> str:
        """Where a text first stands in a column."""
        return self.where(self.columns[column].first(text))


def format_mark(kind: str) -> str:
    """The first line of a table that we write."""
    return f"# arithsum {kind}, format {FORMAT_VERSION}"


def read_table(path: PathLike, roles: Sequence[str], columns: Columns, dialect: Dialect) -> Table:
    """The columns that play the `roles`, which are also their names unless `columns` has others."""
    name, wanted = str(path), _column_names(roles, columns)
    text = require_text(name, read_bytes(path))
    marked = _MARK.search(head(text, 100))
    if marked and marked[2] != str(FORMAT_VERSION).encode():
        raise ValueError(
            f"{name} has format {marked[2][:20].decode()}; upgrade arithsum to read it"
        )
    mark = marked[1].decode() if marked else None
    text, delimiter = dialect.open(text)
    header = find_header(name, text, delimiter, wanted)

    # We write no comments in a code, so there a # belongs to its label.
    comments = False if mark == "code" and dialect.comments is None else dialect.comments
    grid = Grid(name, text, header.delimiter, comments)
    if comments is None and _hashes_are_text(grid, header):
        grid = Grid(name, text, header.delimiter, False)
    if hashed := _rows_behind_a_hash(grid, header):
        grid = Grid(name, _first_cells_quoted(text, hashed, header), header.delimiter, comments)

    rows = _data_rows(grid, header)
    _require_no_data_above(grid, header)
    shift = _row_labels(grid, header, rows)
    cells = [grid.column(rows, place + shift) for place in header.places]
    texts, quoted = list(map(grid.texts, cells)), list(map(grid.quoted, cells))
    taken = f"{len(rows)} rows from {grid.extent(rows)}, columns {', '.join(wanted)}"
    table = Table(name, texts, grid.lines[rows], quoted, mark, taken)
    _require_whole_cells(table, wanted)
    return table


def _column_names(roles: Sequence[str], columns: Columns) -> list[str]:
    if columns is None:
        return list(roles)
    names = [
        str(name).strip() for name in (columns.split(",") if isinstance(columns, str) else columns)
    ]
    if len(names) != len(roles) or len(set(names)) != len(roles) or not all(names):
        raise ValueError(
            f"columns must name {len(roles)} different columns, for {', '.join(roles)}, "
            f"not {briefly(columns)}"
        )
    return names


def _below(grid: Grid, header: Header) -> Array:
    return np.arange(header.row + 1, len(grid), dtype=np.int32)


def _hashes_are_text(grid: Grid, header: Header) -> bool:
    """Whether what looks like comments are the ends of cells, such as those of "Block #1"."""
    rows = _below(grid, header)
    rows, last = rows[grid.widths[rows] > 0], max(header.places)
    remarked = grid.remarked()[rows]
    if not remarked.any():
        return False
    bare = set(grid.texts(grid.column(rows[~remarked], last)).distinct)
    remarks: defaultdict[str, set[bytes]] = defaultdict(set)
    for row in rows[remarked].tolist():
        words, remark = grid.words(row), grid.remark(row)
        if len(words) <= last:
            return True
        stem = words[last]
        if (
            len(words) > last + 1
            or stem in bare
            or is_number(stem)
            or grid.quoted(grid.row(row))[-1]
        ):
            continue
        if remark[1:2] not in (b"", b" "):
            return True
        remarks[stem].add(remark)
        if len(remarks[stem]) > 1:
            raise ValueError(
                f"{grid.where(row)}: {briefly(stem)} is always followed by a #, which may begin a "
                "comment or belong to the cell; say which with --comments or --no-comments"
            )
    return False


def _rows_behind_a_hash(grid: Grid, header: Header) -> list[int]:
    """The lines whose first cell is a value such as # or #1, and which are no comments."""
    rows = _below(grid, header)
    comments = rows[grid.remarked()[rows] & (grid.widths[rows] == 0)].tolist()
    comments = [row for row in comments if not grid.remark(row).startswith(b"# ")]
    if not comments or 0 not in header.places:
        return []
    values = set(grid.texts(grid.column(rows, 0)).distinct) - {""}
    lines = []
    for row in comments:
        words = grid.split(grid.remark(row))
        # Without its #, a row that was switched off begins like the others.
        if len(words) > max(header.places) and words[0][1:] not in values | set(header.names):
            lines.append(int(grid.lines[row]))
    return lines


def _first_cells_quoted(text: bytes, numbers: list[int], header: Header) -> bytes:
    lines = text.split(b"\n")
    for number in numbers:
        first, delimiter, rest = lines[number - 1].lstrip().partition(header.delimiter.encode())
        lines[number - 1] = b'"' + first + b'"' + delimiter + rest
    return b"\n".join(lines)


def _data_rows(grid: Grid, header: Header) -> Array:
    """The rows below the header, less those that are empty, rules, or the header once more."""
    rows = _below(grid, header)
    rows = rows[grid.widths[rows] > 0]
    place = min(header.places)
    distinct, numbers = grid.texts(grid.column(rows, place))
    title = header.names[place] if header.names else None
    suspect = np.array([not w or is_rule([w]) or normalised(w) == title for w in distinct], bool)
    rules, dropped = {}, set()
    for row in rows[suspect[numbers]].tolist():
        words = grid.words(row)
        if list(map(normalised, words)) == header.names and not all(map(is_number, words)):
            dropped.add(row)
        elif is_rule(words):
            rules[row] = words
    if rules:
        # A row such as -,-,-,- is data if its signs are values in other rows.
        others = rows[~np.isin(rows, list(rules))]
        values = {w for p in header.places for w in grid.texts(grid.column(others, p)).distinct}
        dropped |= {row for row, words in rules.items() if not values & set(filter(None, words))}
    rows = rows[~np.isin(rows, list(dropped))]
    if not len(rows):
        raise ValueError(f"{grid.name} has no rows below its header")
    return rows


def _require_no_data_above(grid: Grid, header: Header) -> None:
    """Sorting a sheet can move its header down among the rows."""
    for row in range(header.row):
        words = grid.words(row)
        cells = [words[place] for place in header.places if place < len(words)]
        if len(words) == len(header.names) and all(cells) and sum(map(is_number, cells)) > 2:
            line = grid.lines[header.row]
            raise ValueError(
                f"{grid.where(row)} looks like data, but the header is on line {line}; move the "
                f"header up, or pass --skip {line - 1}"
            )


def _row_labels(grid: Grid, header: Header, rows: Array) -> int:
    """1 if each row begins with a label that has no name in the header, as R writes them; or 0."""
    widths = grid.widths[rows]
    width = len(header.names) or int(widths.min())
    if (widths == width + 1).all() and len(grid.texts(grid.column(rows, 0)).distinct) == len(rows):
        return 1
    if (widths > width).any():
        raise ValueError(
            f"{grid.where(rows[np.argmax(widths > width)])}: there are more cells than columns; "
            f"quote any cell that holds {grid.delimiter!r}, or pass --delimiter"
        )
    if (
        grid.delimiter == BLANKS
        and (widths < width).any()
        and max(header.places) >= len(header.places)
    ):
        raise ValueError(f"{grid.where(rows[np.argmax(widths < width)])}: a cell is missing")
    return 0


def _require_whole_cells(table: Table, names: Sequence[str]) -> None:
    for column, (name, texts) in enumerate(zip(names, table.columns, strict=True)):
        if "" in texts.distinct:
            raise ValueError(f"{table.first(column, '')}: the column {name} is empty")
        opened = np.array([text.startswith('"') for text in texts.distinct], bool)
        if (unclosed := opened[texts.numbers] & ~table.quoted[column]).any():
            where = table.where(int(np.argmax(unclosed)))
            raise ValueError(f"{where}: the quote in the column {name} is not closed")
