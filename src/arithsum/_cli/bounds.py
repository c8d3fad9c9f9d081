"""Print B_k and the bounds on the rate. Upper bounds are rounded up, and lower bounds down."""

import argparse
from decimal import Decimal
from typing import NamedTuple

from arithsum._base.display import as_size
from arithsum._cli import options, output
from arithsum._cli.layouts import Cell, Row, as_text
from arithsum._codes.models import MODELS
from arithsum._numbers import balls, rounding
from arithsum._rates.bounds import float_ladder
from arithsum._rates.ladder import certified_ladder

_DEFAULT_LENGTHS = [1, 10, 1000, 10**6, 10**12, None]
# With hundreds of digits, the middle sizes are slow.
_CERTIFIED_LENGTHS = [1, 10, 1000, None]
_LENGTH_COLUMNS = ["k", "B_k", "B_k/k"]
_BOUND_COLUMNS = ["bound", "side", "rate", "model", "source"]
_PLACES = {"table": 6, "latex": 6, "csv": 12, "json": 12}


class _Block(NamedTuple):
    """All that is printed for one block length."""

    k: int | None
    entropies: Row
    bounds: list[Row]
    best: list[Row]


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "k", nargs="*", type=_length, help="block lengths; 'limit' or 'inf' for the limit"
    )
    parser.add_argument(
        "--model", choices=MODELS, default=MODELS[0], help="of the best rate; default: %(default)s"
    )
    parser.add_argument(
        "--all", action="store_true", help="list every bound, as is done for named block lengths"
    )
    options.add_digits(parser)
    options.add_format(parser)


def run(args: argparse.Namespace) -> int:
    lengths = args.k or (_DEFAULT_LENGTHS if args.digits is None else _CERTIFIED_LENGTHS)
    # The longest first, so that one above a limit is refused before any slow work.
    found = {k: _block(k, args) for k in sorted(set(lengths), key=lambda k: -(k or 0))}
    blocks = [found[k] for k in lengths]
    if args.format == "table":
        _draw(blocks, args.model, in_full=args.all or bool(args.k))
    else:
        rows = [[b.k or "limit", *b.entropies, *row] for b in blocks for row in b.bounds + b.best]
        output.show(args.format, _LENGTH_COLUMNS + _BOUND_COLUMNS, rows)
    return 0


def _length(text: str) -> int | None:
    return None if text.lower() in ("limit", "inf") else options.size(text)


def _block(k: int | None, args: argparse.Namespace) -> _Block:
    digits: int | None = args.digits
    if digits is None:
        found = float_ladder(k, args.model)
    else:
        found = certified_ladder(k, args.model, balls.bits_for(digits), progress=True)
    entropy = found.conditional_entropy_bound
    entropies: list[Cell]
    if k is None or entropy is None:
        entropies = [None, Decimal("0.5")]
    elif digits is None:
        entropies = [float(entropy), float(entropy) / k]
    else:
        entropies = [rounding.to_digits(entropy, digits, divisor=d) for d in (1, k)]

    def row(name: str, side: str, ball: balls.Real, model: str, source: str | None) -> Row:
        if digits is None:
            return [name, side, rounding.to_places(ball, _PLACES[args.format], side), model, source]
        return [name, side, rounding.to_digits(ball, digits, side), model, source]

    best = [
        row("best", side, getattr(found, side), args.model, None) for side in ("lower", "upper")
    ]
    return _Block(k, entropies, [row(*bound) for bound in found.bounds], best)


def _draw(blocks: list[_Block], model: str, in_full: bool) -> None:
    ladder: list[Row] = []
    summary: list[Row] = []
    for block in blocks:
        k = "limit" if block.k is None else as_size(block.k)
        ladder += [[None if place else k, *row] for place, row in enumerate(block.bounds)]
        ladder.append([None] * (1 + len(_BOUND_COLUMNS)))
        lower, upper = (as_text(row[_BOUND_COLUMNS.index("rate")]) for row in block.best)
        summary.append([k, *block.entropies, f"{lower} ≤ best rate ≤ {upper}"])
    output.draw([*_LENGTH_COLUMNS, f"{model} codes"], summary)
    print()
    if in_full:
        output.draw(["k", *_BOUND_COLUMNS], ladder)
        print("The bounds whose source is arithsum are not peer-reviewed; see 'arithsum audit'.")
    else:
        print("These bounds are not peer-reviewed. --all lists every bound, with its source.")
