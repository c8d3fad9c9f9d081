"""Check every statement of the paper, then our own theorems. Exit with 1 if any fails."""

import argparse
from collections import Counter
from collections.abc import Sequence
from dataclasses import astuple, fields

import arithsum
from arithsum._cli import options, output, reading, tabular, terminal
from arithsum._cli.cells import Facts, Formula

_UNREVIEWED = "The theorems of arithsum are not peer-reviewed."
_DETAILS = ("says", "computed", "scope", "printed", "right")
_LEGEND = (
    "Evidence: “proof” settles a statement in full; “small cases” and “numerical” test it within "
    "the scope only. No correction affects the paper's result."
)


def configure(parser: argparse.ArgumentParser) -> None:
    which = parser.add_mutually_exclusive_group()
    which.add_argument("--code", metavar="FILE", help="evaluate Theorem A's proof on this code too")
    which.add_argument(
        "--certificate", action="store_true", help="print and check Theorem A's certificate alone"
    )
    parser.add_argument(
        "--details", action="store_true", help="say what each row states, and how it was checked"
    )
    options.add_format(parser)
    reading.configure(parser, vectors=False, table="node, x, x3 and label")


def run(args: argparse.Namespace) -> int:
    if args.certificate:
        certificate = arithsum.flip_certificate()
        valid = certificate.verify()
        rows = [
            [
                multiplier,
                Formula(line),
                "hypothesis" if line in certificate.hypotheses else "Shannon",
            ]
            for multiplier, line in certificate.lines
        ]
        facts: Facts = {"sum": Formula(certificate.claim), "verified": valid}
        output.show(
            args.format, ["multiplier", "inequality", "kind"], rows, facts, footnote=_UNREVIEWED
        )
        return 0 if valid else 1
    reader = reading.Reader(args)
    findings = arithsum.audit(reader.code(args.code) if args.code else None, progress=True)
    reader.report()
    if args.format in output.FOR_PEOPLE:
        (_in_detail if args.details else _in_brief)(findings, args.format)
    else:
        columns = [field.name for field in fields(arithsum.Finding)]
        output.show(args.format, columns, map(astuple, findings))
    return 1 if any(finding.verdict == "fails" for finding in findings) else 0


def _in_brief(findings: Sequence[arithsum.Finding], style: str) -> None:
    rows = [[Formula(f.name), f.source, f.evidence, _verdict(f)] for f in findings]
    columns = ["statement", "source", "evidence", "verdict"]
    output.show(style, columns, rows, footnote=_summary(findings))
    if style == "table":
        print("--details says what each row states, and how it was checked.")


def _in_detail(findings: Sequence[arithsum.Finding], style: str) -> None:
    """The cells are sentences, so each row becomes a short record."""
    for finding in findings:
        title = f"{finding.name} ({finding.source}): {finding.verdict.upper()} [{finding.evidence}]"
        details = {name: Formula(text) for name in _DETAILS if (text := getattr(finding, name))}
        if style == "latex":
            print(tabular.record(title, details))
        else:
            terminal.say(title)
            terminal.draw_facts(details, indent="  ")
            print()
    if style == "latex":
        print(tabular.record("Summary", {"verdicts": _summary(findings)}))
    else:
        terminal.say(_summary(findings))


def _verdict(finding: arithsum.Finding) -> str:
    return "FAILS" if finding.verdict == "fails" else finding.verdict


def _summary(findings: Sequence[arithsum.Finding]) -> str:
    verdicts = Counter(finding.verdict for finding in findings)
    counts = ", ".join(f"{name}: {verdicts[name]}" for name in ("holds", "corrected", "fails"))
    return f"{counts}. {_LEGEND} {_UNREVIEWED}"
