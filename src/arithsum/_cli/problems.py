"""A problem from the command line: a function by name or from a file, and its three sources."""

import argparse
import re
import warnings
from collections.abc import Hashable, Sequence
from fractions import Fraction
from pathlib import Path

import arithsum
from arithsum._base import checks, limits
from arithsum._cli import options
from arithsum._cli.reading import Reader
from arithsum._problems import builtin, truth_table
from arithsum._problems.sources import Source

_ONE_COMMA = re.compile(r"([01]),(\d+)")


def add_sources(parser: argparse.ArgumentParser) -> None:
    common = parser.add_mutually_exclusive_group()
    common.add_argument("--letters", type=options.size, help="uniform sources on this many letters")
    common.add_argument("--p", nargs="+", help="the law of every source")
    for source in "123":
        parser.add_argument(f"--p{source}", nargs="+", metavar="P", help=f"the law of X{source}")


def read_problem(
    name: str, columns: str | None, args: argparse.Namespace, reader: Reader
) -> arithsum.Problem:
    if builtin.is_builtin(name):
        return arithsum.Problem.builtin(name, _sources(args, reader, [None] * 3))
    if name != "-" and not Path(name).exists():
        modulus = "".join(re.findall(r"\d+$", name)) or "N"
        hint = options.suggestion(name, builtin.NAMES.replace("N", modulus).split(", "))
        raise ValueError(f"{name!r} is neither a file nor one of {builtin.NAMES}{hint}")
    table = truth_table.read(name, columns, reader.dialect)
    reader.took(name, table.taken)
    return arithsum.Problem(table.function, table.laws(_sources(args, reader, table.alphabets)))


def _sources(
    args: argparse.Namespace, reader: Reader, alphabets: Sequence[Sequence[Hashable] | None]
) -> list[Source]:
    names = [own if vars(args)[own] else "p" for own in ("p1", "p2", "p3")]
    # Standard input can be read only once.
    given = {n: _given(n, vars(args)[n], reader) for n in dict.fromkeys(names) if vars(args)[n]}
    uniform = None
    if args.letters is not None:
        count = checks.integer("letters", args.letters, 1, limits.LETTERS)
        uniform = [Fraction(1, count)] * count
    return [
        _law(*given[name], letters) if name in given else uniform
        for name, letters in zip(names, alphabets, strict=True)
    ]


def _given(name: str, words: list[str], reader: Reader) -> tuple[list[Fraction], list[Hashable]]:
    """The numbers of a source, and any labels that its file gives them."""
    pair = _ONE_COMMA.fullmatch(" ".join(words))
    if pair and reader.dialect.decimal is None and reader.dialect.delimiter is None:
        decimal = f"{pair[1]}.{pair[2]}"
        if pair[0] not in ("0,1", "1,0"):
            words = [decimal]
        else:
            warnings.warn(
                f"--{name} {pair[0]} is read as P(0) = {pair[1]} and P(1) = {pair[2]}; for "
                f"P(1) = {decimal}, write {decimal}",
                stacklevel=1,
            )
    values, labels, _ = reader.numbers(name, words)
    return values.tolist(), list(map(truth_table.meaning, labels or []))


def _law(
    numbers: list[Fraction], labels: list[Hashable], letters: Sequence[Hashable] | None
) -> Source:
    """Labels that name letters are obeyed, as in the counts that pandas sorts by their size."""
    if letters is None:
        named = all(isinstance(label, int) for label in labels)
    else:
        named = any(label in letters for label in labels)
    if not labels or not named:
        return numbers[0] if len(numbers) == 1 else numbers
    if len(set(labels)) < len(labels):
        raise ValueError("a letter has two probabilities; list each letter once")
    return dict(zip(labels, numbers, strict=True))
