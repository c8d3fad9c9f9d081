"""Bound R1 + R2, in bits per component, for any function of three independent sources.

A source is given by the probabilities of its letters (1/2 1/4 1/4), by P(X = 1) alone for a bit,
or by a file of them. Sources are uniform by default. Lower bounds are rounded down, and upper
bounds up.
"""

import argparse
import warnings
from pathlib import Path

import arithsum
from arithsum._base.display import full_text
from arithsum._cli import options, output, reading
from arithsum._cli.layouts import Cell, Facts, Row
from arithsum._cli.problems import add_sources, read_problem
from arithsum._figures import saving
from arithsum._numbers import rounding
from arithsum._numbers.bits import Bits
from arithsum._problems import builtin
from arithsum._problems.problem import bounds_of

_PLACES = 9


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "problem", nargs="+", help=f"{builtin.NAMES}; or a CSV file of x1, x2, x3, f"
    )
    parser.add_argument(
        "--k", nargs="+", type=options.size, default=[1], help="block lengths; default: 1"
    )
    add_sources(parser)
    parser.add_argument("--plot", type=Path, metavar="FILE", help="draw the rate region")
    options.add_format(parser)
    reading.configure(parser, vectors=True, table="x1, x2, x3 and f")


def run(args: argparse.Namespace) -> int:
    reader = reading.Reader(args)
    problem = read_problem(" ".join(args.problem), reader.columns, args, reader)
    with output.working():
        rows, facts = _analysis(problem, args)
    reader.report()
    output.show(args.format, ["bound", "on", "side", "bits", "holds at", "model"], rows, facts)
    return 0


def _analysis(problem: arithsum.Problem, args: argparse.Namespace) -> tuple[list[Row], Facts]:
    bounds = bounds_of(problem)
    bound = bounds.lower
    rows = [_row(f"clumpy, k = {k}", "R1 + R2", bound(k, "clumpy"), f"k = {k}") for k in args.k]
    rows.append(_row("clumpy, limit", "R1 + R2", bound(None, "clumpy")))
    notes: dict[str, Cell] = {}
    try:
        rows.append(_row("coupled", "R1 + R2", bound(None, "coupled")))
    except ImportError as error:
        notes["no coupled bound"] = str(error)
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        lower, region = bound(), bounds.region()
    if float(flip := bound(None, "flip")):
        rows.append(_row("Theorem A", "R1 + R2", flip))
    rows += [_row("edge", f"R{i}", r) for i, r in enumerate(bounds.edges, 1)]
    code, upper = bounds.best_code.code, bounds.best_code.sum_rate
    rows.append(_row(f"code, by {code.search} search", "R1 + R2", upper, side="upper"))

    facts: dict[str, Cell] = {}
    for name, letters, law in zip(
        ("X1", "X2", "X3"), problem.letters, problem.probabilities, strict=True
    ):
        facts[name] = ", ".join(
            f"P({full_text(x)}) = {full_text(p)}" for x, p in zip(letters, law, strict=True)
        )
    for name, table in (("z1", code.z1), ("z2", code.z2)):
        facts[name] = " ".join(
            f"({full_text(x)},{full_text(x3)}):{label}" for (x, x3), label in table.items()
        )
    facts |= {
        "gap": _rounded(upper - lower, "upper"),
        "region known": region.meet,
        "source": "arithsum; these bounds are not peer-reviewed",
    }
    if args.plot:
        with saving.saved_to(args.plot) as figure:
            region.plot(figure.add_subplot())
    return rows, facts | notes


def _row(name: str, on: str, bits: Bits, lengths: str = "every k", side: str = "lower") -> Row:
    return [name, on, side, _rounded(bits, side), lengths, "self-delimiting"]


def _rounded(bits: Bits, side: str) -> Cell:
    return rounding.to_places(bits.enclosure(_PLACES), _PLACES, side)
