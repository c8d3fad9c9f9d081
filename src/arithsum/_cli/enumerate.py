"""Stream the inputs (x1, x2, x3) of a sum, as bit strings with component 0 first."""

import argparse
import sys
from collections.abc import Iterable, Iterator

import numpy as np

import arithsum
from arithsum._base.types import Array, Bits
from arithsum._cli import options, output
from arithsum._cli.cells import Layout, Row
from arithsum._cli.layouts import LAYOUTS

# No format has these letters in its punctuation, so they can mark the places of the bits.
_MARKS = "ABC"
_COLUMNS = ["x1", "x2", "x3"]


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("sigma", type=options.sigma, help="such as 0121; - reads standard input")
    parser.add_argument("--start", type=options.size, default=0, help="the first input's number")
    parser.add_argument("--stop", type=options.size, help="stop before this number")
    parser.add_argument("--packed", action="store_true", help="print words: bit i is component i")
    options.add_format(parser)


def run(args: argparse.Namespace) -> int:
    chunks = arithsum.iter_inputs(
        args.sigma, args.start, args.stop, args.packed, progress=output.bar_has_room()
    )
    if args.format == "latex":
        output.show(args.format, _COLUMNS, _rows(chunks, args.packed))
        return 0
    k = len(args.sigma)
    sample = [2**k - 1] * 3 if args.packed else [mark * k for mark in _MARKS]
    layout = LAYOUTS[args.format](_COLUMNS, [sample], {})
    template = "" if args.packed else layout.between + layout.row(sample)
    sys.stdout.write(layout.head)
    for index, chunk in enumerate(chunks):
        text = _words(layout, chunk.tolist()) if args.packed else _filled(template, chunk)
        sys.stdout.write(text if index else text.removeprefix(layout.between))
    sys.stdout.write(layout.tail)
    return 0


def _rows(chunks: Iterable[Array], packed: bool) -> Iterator[Row]:
    for chunk in chunks:
        for row in chunk.tolist():
            yield row if packed else ["".join(map(str, bits)) for bits in row]


def _words(layout: Layout, rows: list[list[int]]) -> str:
    return "".join(layout.between + layout.row(row) for row in rows)


def _filled(template: str, chunk: Bits) -> str:
    """All rows have one shape, so a chunk is copies of one line with the bits put in."""
    lines = np.tile(np.frombuffer(template.encode(), np.uint8), (len(chunk), 1))
    for source, mark in enumerate(_MARKS):
        place = template.index(mark)
        lines[:, place : place + chunk.shape[2]] = chunk[:, source] + ord("0")
    return lines.tobytes().decode()
