"""Decide whether a code has zero error. If it has not, print a counterexample and exit with 1."""

import argparse
from contextlib import nullcontext

import arithsum
from arithsum._base.display import full_text
from arithsum._cli import options, output, reading
from arithsum._cli.layouts import Cell
from arithsum._codes.stopping import AmbiguousCodewords
from arithsum._codes.words import bit_string
from arithsum._runtime.dask import DaskExecutor


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", help="a .npz file, or a CSV file of node, x, x3 and label")
    parser.add_argument(
        "--alphabet",
        type=options.size,
        metavar="Q",
        help="read the labels as codewords over Q symbols, and find the stopping time",
    )
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask scheduler")
    options.add_threads(parser)
    options.add_format(parser)
    reading.configure(parser, vectors=False, table="node, x, x3 and label")


def run(args: argparse.Namespace) -> int:
    reader = reading.Reader(args)
    code = reader.code(args.file)
    with DaskExecutor(args.scheduler) if args.scheduler else nullcontext() as executor:
        report = arithsum.check_code(code, executor, threads=args.threads, progress=True)
    facts: dict[str, Cell] = {"k": code.k, "zero error": report.zero_error}
    if report.counterexample:
        facts |= _counterexample(code, report.counterexample)
    if report.marginal_entropies:
        facts |= {
            "H(Z1)": report.marginal_entropies[0],
            "H(Z2)": report.marginal_entropies[1],
            "H(Z1,Z2)": report.joint_entropy,
            "H(Z1,Z2|sum)": report.conditional_entropy,
            "B_k": arithsum.conditional_entropy_bound(code.k),
            "gap": report.gap,
        }
        if args.alphabet is not None:
            with output.working():
                facts |= _stopping_time(code, args.alphabet)
    reader.report()
    output.show_facts(args.format, facts)
    return 0 if facts["zero error"] else 1


def _counterexample(
    code: arithsum.Code, inputs: tuple[tuple[int, int, int], ...]
) -> dict[str, Cell]:
    x1, x2, x3 = inputs[0]
    facts: dict[str, Cell] = {"z1": full_text(code.z1[x1, x3]), "z2": full_text(code.z2[x2, x3])}
    for which, words in zip(("first", "second"), inputs, strict=True):
        strings = [bit_string(word, code.k) for word in words]
        facts[f"{which} input"] = "x1={} x2={} x3={}".format(*strings)
        facts[f"{which} sum"] = "".join(str(bits.count("1")) for bits in zip(*strings, strict=True))
    return facts


def _stopping_time(code: arithsum.Code, alphabet: int) -> dict[str, Cell]:
    try:
        stop = code.stopping_time(alphabet)
    except AmbiguousCodewords as error:
        return {"zero error": False, "reason": str(error)}
    law = {f"P(N={n})": share for n, share in stop.distribution.items()}
    return {**law, "E[N]": stop.expected_length, "rate": stop.rate}
