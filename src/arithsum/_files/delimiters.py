"""Find what separates the cells of a file of numbers, which has no known header to show it."""

import re

from arithsum._base.display import briefly
from arithsum._files.decoding import decode
from arithsum._files.dialect import BLANKS, WHOLE_LINES, Dialect, head
from arithsum._files.grid import Grid
from arithsum._files.headings import Line, judge
from arithsum._files.marks import is_rule
from arithsum._files.numbers import is_number

_SAMPLE_LINES = 200
_SAMPLE_LENGTH = 2000
_QUOTED = re.compile(r'"[^"]*"')
_HIDDEN = "q"
_LOOSE_COMMA = re.compile(r"(?<!\d),|,(?!\d)")
_TIGHT_COMMA = re.compile(r"\d,\d")
_SPACED_COMMA = re.compile(r"\d, +[-+.\d]")


def find_delimiter(name: str, text: bytes, dialect: Dialect, wide: bool = False) -> str:
    """`wide` says that there are several columns."""
    heading, body = _sample(Grid(name, head(text, _SAMPLE_LINES), WHOLE_LINES, dialect.comments))
    joined = "\n".join(body)
    for mark in "\t;|":
        if mark in joined:
            return mark
    if wide and " " not in joined and dialect.decimal != ",":
        return ","
    if "," in joined and _commas_separate(name, heading, body, dialect.decimal):
        return ","
    return BLANKS if " " in joined else WHOLE_LINES


def _sample(lines: Grid) -> tuple[str, list[str]]:
    """The line just above the data, and the first lines of the data, with quoted cells hidden."""
    heading, body, in_data = "", list[str](), False
    for row in range(len(lines)):
        line = "".join(lines.words(row))[:_SAMPLE_LENGTH]
        if not line.strip(',;|" \t') or is_rule([line]):
            if not body and not line and (remark := lines.remark(row)):
                heading = decode(remark)
            # An empty row of a spreadsheet shows its delimiter too.
            body += [";"] * (";" in line and in_data)
            continue
        kind = judge(line)
        if lines.quoted(lines.row(row)).any():
            line = "0"
        if kind is Line.WORDS and not in_data:
            heading, body = line, []
        elif kind is not Line.PROSE or in_data or row == len(lines) - 1:
            body.append(_QUOTED.sub(_HIDDEN, line))
            in_data |= not re.search(r"[^\W\d_]{2}", line)
    return heading, body


def _commas_separate(name: str, heading: str, body: list[str], decimal: str | None) -> bool:
    """A comma is a decimal mark only if the lines show that it separates nothing."""
    if decimal:
        return decimal == "."
    joined = "\n".join(body)
    for line in body:
        if _SPACED_COMMA.search(line) and _TIGHT_COMMA.search(line):
            raise _unclear(name, line)
    if _LOOSE_COMMA.search(joined) or "," in _QUOTED.sub("", heading):
        return True
    if " " in joined and "." not in joined:
        # Something else parts the cells of "0,5 0,25", but "item 1,3" may be read both ways.
        if all(word == _HIDDEN or is_number(word) for word in joined.split()):
            return False
        raise _unclear(name, next(line for line in body if "," in line))
    if "." in joined:
        return True
    # No separated number begins like the 05 of 0,05.
    if re.search(r",0\d", joined):
        return False
    if len(body) == 1 or any(line.count(",") > 1 for line in body):
        return True
    wholes = [line.partition(",")[0] for line in body]
    row_numbers = any(wholes == [str(first + i) for i in range(len(body))] for first in (0, 1))
    some_whole = any("," not in line for line in body)
    all_below_one = set(wholes) <= {"0", "-0"}
    one_name = len(heading.split()) == 1 and not row_numbers
    return not (some_whole or all_below_one or one_name)


def _unclear(name: str, line: str) -> ValueError:
    return ValueError(
        f"{name}: the commas in {briefly(line)} may be decimal marks or separators; "
        "say which with --delimiter or --decimal"
    )
