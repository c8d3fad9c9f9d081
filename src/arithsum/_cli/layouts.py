"""The output formats, each as text that can be written a row at a time."""

import csv
import io
import json
import math
import re
from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from arithsum._base.display import in_full, inert
from arithsum._cli import latex

Cell: TypeAlias = str | int | float | Fraction | Decimal | None
Row: TypeAlias = Sequence[Cell]
Facts: TypeAlias = Mapping[str, Cell]

FORMAT_VERSION = 1


class Latex(str):
    """Our own LaTeX, which is not to be escaped."""


class Layout(NamedTuple):
    """A document is `head`, then `row(cells)` for each row with `between` them, then `tail`."""

    head: str
    row: Callable[[Row], str]
    tail: str = ""
    between: str = ""


def as_text(cell: Cell) -> str:
    """A cell for people: floats to the digits that are sure, and nothing unprintable."""
    if cell is None:
        return ""
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if isinstance(cell, str):
        return cell if cell.isprintable() else repr(cell)[1:-1]
    if isinstance(cell, float):
        return f"{cell:.13g}"
    return f"{cell:f}" if isinstance(cell, Decimal) else in_full(cell)


def _table(columns: Sequence[str], sample: Sequence[Row], facts: Facts) -> Layout:
    widths = [max(map(len, map(as_text, cells))) for cells in zip(columns, *sample, strict=True)]

    def row(cells: Row) -> str:
        return "  ".join(map(str.ljust, map(as_text, cells), widths)).rstrip() + "\n"

    return Layout(row(columns), row, "".join(f"{n}: {as_text(v)}\n" for n, v in facts.items()))


def _csv(columns: Sequence[str], sample: Sequence[Row], facts: Facts) -> Layout:
    def field(cell: Cell) -> str:
        if isinstance(cell, str):
            return inert(cell)
        return str(cell) if isinstance(cell, float | bool) else as_text(cell)

    def row(cells: Row) -> str:
        line = io.StringIO()
        csv.writer(line).writerow(map(field, cells))
        return line.getvalue().removesuffix("\r\n") + "\n"

    return Layout(row(columns), row)


def _json(columns: Sequence[str], sample: Sequence[Row], facts: Facts) -> Layout:
    def value(cell: Cell) -> str:
        if isinstance(cell, float) and not math.isfinite(cell):
            return "null"
        if cell is None or isinstance(cell, str | float | bool):
            return json.dumps(cell)
        return json.dumps(as_text(cell)) if isinstance(cell, Fraction) else as_text(cell)

    def members(names: Sequence[str], cells: Row) -> str:
        keys = (json.dumps(re.sub(r"\s", "_", name)) for name in names)
        return ", ".join(f"{key}: {value(cell)}" for key, cell in zip(keys, cells, strict=True))

    head = "{" + members(["format version", *facts], [FORMAT_VERSION, *facts.values()])
    if not columns:
        return Layout(head + "}\n", str)
    return Layout(
        head + ', "rows": [', lambda cells: "\n  {" + members(columns, cells) + "}", "\n]}\n", ","
    )


def _latex(columns: Sequence[str], sample: Sequence[Row], facts: Facts) -> Layout:
    def escaped(cell: Cell) -> str:
        if isinstance(cell, Latex):
            return cell
        if cell == math.inf:
            return r"$\infty$"
        return latex.escaped(as_text(cell))

    def row(cells: Row) -> str:
        return " & ".join(map(escaped, cells)) + " \\\\\n"

    comments = "".join(f"% {name}: {as_text(value)}\n" for name, value in facts.items())
    head = f"{comments}\\begin{{tabular}}{{{'l' * len(columns)}}}\n{row(columns)}\\hline\n"
    return Layout(head, row, "\\end{tabular}\n")


# Each takes the column names, some rows from which to judge widths, and facts about the whole.
LAYOUTS = {"table": _table, "json": _json, "csv": _csv, "latex": _latex}
