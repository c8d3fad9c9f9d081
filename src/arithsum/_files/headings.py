"""Tell a title or a header from a first line of data that is damaged, which must not be skipped."""

import re
from enum import Enum, auto

from arithsum._files.marks import stands_for_number

_LETTER = re.compile(r"[^\W\d_]")
_WORD = re.compile(r"[^\W\d_]+")
# The digit of x1 or of P(X = 1) belongs to a name.
_IN_A_NAME = re.compile(r"(?<=[^\W\d_])_?\d++(?![.,]\d)|\([^()]*+\)|\[[^\[\]]*+\]|Unnamed: \d++")
_DIGIT = re.compile(r"\d")
# The number of "Table 1: counts" counts tables.
_CAPTION = re.compile(r"[^\W\d_]++\.? \d++[:.] ++[^\W\d_]")
_ENDS_IN_A_VALUE = re.compile(r"([:=]\s*+[+-]?\d++|(?<![\d.,/])\d*+[.,/]\d++)\W*+$")


class Line(Enum):
    WORDS = auto()  # "weight", "p1"
    PROSE = auto()  # "Weights for 2016"
    DOUBTFUL = auto()  # "p1 0.3", "Table 1", "Jan-02", "nan", "3"


def judge(line: str) -> Line:
    rest = _IN_A_NAME.sub("", line)
    digit = _DIGIT.search(rest)
    if digit is None:
        words = re.findall(r"[^\s,;|\"']+", line)
        # In brackets, a number is part of a name only if a name stands beside it.
        named = _LETTER.search(rest if _DIGIT.search(line) and "Unnamed" not in line else line)
        return Line.WORDS if named and not all(map(stands_for_number, words)) else Line.DOUBTFUL
    wordy = len(_WORD.findall(rest[: digit.start()])) > 1 or _CAPTION.match(rest)
    return Line.PROSE if wordy and not _ENDS_IN_A_VALUE.search(rest) else Line.DOUBTFUL
