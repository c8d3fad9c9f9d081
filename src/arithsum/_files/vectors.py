"""A vector of exact numbers, from a file or from typed text."""

import re
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from arithsum._base import checks
from arithsum._base.display import briefly
from arithsum._base.types import Array, PathLike
from arithsum._files import arrays
from arithsum._files.blocks import Block, find_block, warn_of_default_header
from arithsum._files.choosing import choose, not_a_number
from arithsum._files.decoding import read_bytes, require_text
from arithsum._files.delimiters import find_delimiter
from arithsum._files.dialect import Dialect
from arithsum._files.grid import INTEGER, Grid
from arithsum._files.literals import literal_block
from arithsum._files.numbers import parse_number, plain, require_clear_commas

_MOST_SHOWN = 4
# A series that pandas has shortened gives its length here too, and is not to be read.
_SERIES_FOOTER = re.compile(rb"(Name: [^,]*+, )?dtype: \w++")


class Numbers(NamedTuple):
    """`values` are int64, or objects that are int or Fraction. `taken` says where they stood."""

    values: Array
    labels: Sequence[str] | None
    taken: str


def read_vector(path: PathLike, column: str | None, dialect: Dialect) -> Numbers:
    """The one row or one column of numbers in a text, JSON or .npy file."""
    name, data = str(path), read_bytes(path)
    if data.startswith(arrays.MAGIC):
        values = _exact(name, arrays.read_numbers(name, data, column))
        return Numbers(values, None, f"{_listed(values)} from the array")
    block = open_block(name, require_text(name, data), dialect, column)
    cells, labels, place = choose(block, column)
    values = _values(block, cells, dialect.decimal)
    warn_of_default_header(block)
    return Numbers(values, labels, described(f"{_listed(values)} from {place}", block))


def parse_row(name: str, text: str, dialect: Dialect) -> Array:
    """The numbers in one typed line, which has no title and no label."""
    line = plain(" ".join(text.split())).encode(errors="replace")
    block = literal_block(name, line)
    if block is None:
        grid = Grid(name, line, find_delimiter(name, line, dialect), False)
        block = Block(grid, np.zeros(1, np.int32), 0, [], False, [])
    cells = block.grid.row(0) if len(block.rows) == 1 else choose(block, None).cells
    if not len(cells):
        raise ValueError(f"{name} has no numbers")
    return _values(block, cells, dialect.decimal)


def open_block(name: str, text: bytes, dialect: Dialect, column: str | None) -> Block:
    if not text.isascii():
        text = plain(text.decode(errors="surrogateescape")).encode(errors="surrogateescape")
    text, delimiter = dialect.open(text)
    text = _without_footer(text)
    if block := literal_block(name, text):
        return block
    # Whoever asks for a second column has said that there is one.
    wide = column is not None and column.isdecimal() and column != "1"
    delimiter = delimiter or find_delimiter(name, text, dialect, wide)
    return find_block(Grid(name, text, delimiter, dialect.comments))


def _without_footer(text: bytes) -> bytes:
    """The last line of a printed series, whose comma would be taken for the delimiter."""
    last = text.rfind(b"\n", 0, len(text) - 1) + 1
    return text[:last] if _SERIES_FOOTER.fullmatch(text[last:].strip()) else text


def described(taken: str, block: Block) -> str:
    return taken + (f", skipping {' and '.join(block.skipped)}" if block.skipped else "")


def _values(block: Block, cells: Array, decimal: str | None) -> Array:
    grid = block.grid
    if (grid.kinds(cells) == INTEGER).all():
        return grid.integers(cells)
    texts = grid.texts(cells)

    def row_of(text: str) -> int:
        return grid.row_of(cells[texts.first(text)])

    if decimal is None:
        require_clear_commas(texts.distinct, lambda text: grid.where(row_of(text)))
    values = np.empty(len(texts.distinct), object)
    for place, text in enumerate(texts.distinct):
        values[place] = parse_number(text, decimal)
        if values[place] is None:
            raise not_a_number(block, row_of(text), text)
    exact: Array = values[texts.numbers]
    return exact


def _exact(name: str, array: Array) -> Array:
    """A float means the decimal that it prints as, just as it would in a text."""
    if array.ndim == 2 and 1 not in array.shape:
        raise ValueError(f"{name} has {array.shape[1]} columns; choose with --column NUMBER")
    vector = checks.vector(name, array.ravel())
    if vector.dtype.kind != "f":
        return vector
    checks.require_all(name, vector, np.isfinite(vector), "finite")
    return np.array([parse_number(str(value)) for value in vector], object)


def _listed(values: Array) -> str:
    def shown(value: int | Fraction) -> str:
        is_decimal = (
            value.denominator > 1 and 10**30 % value.denominator == 0 and -1e15 < value < 1e15
        )
        return f"{float(value):.12g}" if is_decimal else briefly(value)

    words = [shown(value) for value in values[:_MOST_SHOWN].tolist()]
    words += ["…"] * (len(values) > _MOST_SHOWN)
    return f"{len(values)} number{'s' * (len(values) > 1)} ({', '.join(words)})"
