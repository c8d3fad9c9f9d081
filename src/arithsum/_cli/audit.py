"""Check every statement of the paper, then our own theorems. Exit with 1 if any fails."""

import argparse
import shutil
import textwrap
from collections import Counter
from collections.abc import Sequence
from dataclasses import astuple, fields

import arithsum
from arithsum._cli import options, output, reading
from arithsum._cli.layouts import Facts

_LEGEND = (
    "Evidence: 'proof' settles a statement in full; 'small cases' and 'numerical' test it within "
    "the scope only. No correction affects the paper's result. The theorems of arithsum are not "
    "peer-reviewed."
)


def configure(parser: argparse.ArgumentParser) -> None:
    which = parser.add_mutually_exclusive_group()
    which.add_argument("--code", metavar="FILE", help="evaluate Theorem A's proof on this code too")
    which.add_argument(
        "--certificate", action="store_true", help="print and check Theorem A's certificate alone"
    )
    options.add_format(parser)
    reading.configure(parser, vectors=False, table="node, x, x3 and label")


def run(args: argparse.Namespace) -> int:
    if args.certificate:
        certificate = arithsum.flip_certificate()
        valid = certificate.verify()
        rows = [
            [multiplier, line, "hypothesis" if line in certificate.hypotheses else "Shannon"]
            for multiplier, line in certificate.lines
        ]
        facts: Facts = {"sum": certificate.claim, "verified": valid}
        output.show(args.format, ["multiplier", "inequality", "kind"], rows, facts)
        return 0 if valid else 1
    reader = reading.Reader(args)
    findings = arithsum.audit(reader.code(args.code) if args.code else None, progress=True)
    reader.report()
    if args.format == "table":
        _print_records(findings)
    else:
        columns = [field.name for field in fields(arithsum.Finding)]
        output.show(args.format, columns, map(astuple, findings))
    return 1 if any(finding.verdict == "fails" for finding in findings) else 0


def _print_records(findings: Sequence[arithsum.Finding]) -> None:
    """The cells are sentences, so each row becomes a short record."""
    width = max(40, min(shutil.get_terminal_size().columns, 100))
    for finding in findings:
        print(f"{finding.name} ({finding.source}): {finding.verdict.upper()} [{finding.evidence}]")
        for name in ("says", "computed", "scope", "printed", "right"):
            if text := getattr(finding, name):
                print(
                    textwrap.fill(
                        text, width, initial_indent=f"  {name:10}", subsequent_indent=" " * 12
                    )
                )
        print()
    verdicts = Counter(finding.verdict for finding in findings)
    print(", ".join(f"{name}: {verdicts[name]}" for name in ("holds", "corrected", "fails")))
    print(textwrap.fill(_LEGEND, width))
