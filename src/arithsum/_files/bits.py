"""The bits of a source: packed in a file's bytes, or written out as text, JSON or .npy."""

import re
import warnings
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from arithsum._base.display import briefly
from arithsum._base.types import Array, Bits
from arithsum._files import arrays
from arithsum._files.blocks import Block, warn_of_default_header
from arithsum._files.choosing import choose, is_wrapped
from arithsum._files.decoding import as_utf8, read_bytes, require_text
from arithsum._files.dialect import Dialect
from arithsum._files.grid import INTEGER
from arithsum._files.numbers import parse_number
from arithsum._files.vectors import described, open_block

_TYPED = re.compile(r"0b[01][01_]*")
_SAMPLE_BYTES = 2**14
_LONGEST_NUMBER = 100
_TEXT_SUFFIXES = (".csv", ".tsv", ".json", ".npy", ".npz")
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x1f\x7f]")
_SPELLINGS = [(rb"(?i)\btrue\b", b"1"), (rb"(?i)\bfalse\b", b"0"), (rb"\b0b(?=[01])", b"")]
# A line of data has only numbers, or a bit at one end, or several bits in a row.
_DATA_LINE = re.compile(
    rb"""^[\W\deE]*+$|^[\s"'|\[({]*+[01]++(?!\w)|(?<![\w.])[01]++(\.0)?[\s"'|\])},;]*+$"""
    rb"""|\b[01]([.,\s]++[01]\b){3}"""
)


class Source(NamedTuple):
    """`bits` are zeros and ones, or packed in bytes. `taken` says how they were read."""

    bits: Bits | memoryview
    length: int
    taken: str


def read_bits(name: str, column: str | None, dialect: Dialect, packed: bool) -> Source:
    """The bits in a file, or those typed as 0b0110. `packed` takes any file as packed bits."""
    if _TYPED.fullmatch(name) and not Path(name).exists():
        return _written(_digits(name[2:].replace("_", "")), "as typed")
    if not Path(name).stat().st_size:
        raise ValueError(f"{name} is empty")
    content = np.memmap(name, np.uint8, "r")
    sample = content[:_SAMPLE_BYTES].tobytes()
    if not packed and sample.startswith(arrays.MAGIC):
        array = arrays.read_numbers(name, read_bytes(name), column)
        if stray := array[(array != 0) & (array != 1)][:1].tolist():
            raise _not_a_bit(name, stray[0])
        return _written(array.ravel().astype(np.uint8), f"from an array of shape {array.shape}")
    overruled = column is not None or dialect != Dialect()
    if not packed and (overruled or name.lower().endswith(_TEXT_SUFFIXES) or _is_written(sample)):
        return _from_text(name, column, dialect)
    if not packed and len(sample) >= 8 and max(sample) == 1:
        warnings.warn(
            f"{name} is read as 8 packed bits a byte, though its bytes are 0 and 1; save single "
            "bits with np.save, or confirm with --packed",
            stacklevel=2,
        )
    return Source(content.data, 8 * len(content), f"{8 * len(content)} bits, packed in its bytes")


def _is_written(sample: bytes) -> bool:
    text = as_utf8(sample)
    if text is None or _CONTROL.search(text):
        return False
    lines = [line for line in _respelled(text).split(b"\n") if line.strip() and line[:1] != b"#"]
    found = [bool(_DATA_LINE.search(line)) for line in lines]
    digits = re.findall(rb"\b[01]", b"\n".join(lines))
    return len(sample) > 1 and bool(digits) and (found[-1] or 2 * sum(found) >= len(found))


def _respelled(text: bytes) -> bytes:
    for pattern, digit in _SPELLINGS:
        text = re.sub(pattern, digit, text)
    return text


def _from_text(name: str, column: str | None, dialect: Dialect) -> Source:
    text = _respelled(require_text(name, read_bytes(name)))
    block = open_block(name, text, replace(dialect, decimal=dialect.decimal or "."), column)
    grid, rows = block.grid, block.rows
    # Bits without a header may fill any number of lines, and are read as one reads a page.
    bare = column is None and not block.names and not block.left and not is_wrapped(block)
    if bare and len(rows) > 1 and grid.widths[rows].all():
        cells, place = grid.span(rows), grid.extent(rows)
    else:
        cells, _, place = choose(block, column)
    bits = _bits(block, cells)
    # Half of all sources begin with 0, so only a round number of the rest makes that suspect.
    if len(bits) % 8 == 1 or len(bits) % 10 == 1:
        warn_of_default_header(block)
    return _written(bits, described(f"from {place}", block))


def _bits(block: Block, cells: Array) -> Bits:
    grid = block.grid
    if (grid.kinds(cells) == INTEGER).all() and not ((values := grid.integers(cells)) >> 1).any():
        return values.astype(np.uint8)
    texts = grid.texts(cells)
    strings = []
    for text in texts.distinct:
        if re.fullmatch("[01]+", text):
            strings.append(text)
        elif len(text) <= _LONGEST_NUMBER and (value := parse_number(text)) in (0, 1):
            strings.append(str(value))
        else:
            raise _not_a_bit(grid.where(grid.row_of(cells[texts.first(text)])), text)
    return _digits("".join([strings[number] for number in texts.numbers.tolist()]))


def _digits(text: str) -> Bits:
    return np.frombuffer(text.encode(), np.uint8) - np.uint8(ord("0"))


def _written(bits: Bits, how: str) -> Source:
    shown = "".join(map(str, bits[:16].tolist())) + "…" * (len(bits) > 16)
    return Source(bits, len(bits), f"{len(bits)} bits ({shown}) {how}")


def _not_a_bit(where: str, value: object) -> ValueError:
    return ValueError(
        f"{where}: {briefly(value)} is not a bit; choose one column with --column, or read the "
        "file's bytes as bits with --packed"
    )
