"""Cells that are no data: rules, and the marks for a missing value."""

import re
from collections.abc import Sequence

_BOX_DRAWING = "\u2500-\u257f"
_RULE = re.compile(rf"[-=_:+*~`.|\s{_BOX_DRAWING}]*")
_CORNER = re.compile(rf"[+{_BOX_DRAWING}]")
_STROKE = re.compile(r"[-=_*~`─━═]")
_SURELY_MISSING = re.compile(r"[+-]?nan|nat|n/a|<na>|#[a-z/0]+[!?]|#n/a", re.IGNORECASE)
_PERHAPS_MISSING = re.compile(r"na|n\.a\.|null|none|nil|missing|undefined", re.IGNORECASE)
_NOT_FINITE = re.compile(r"[+-]?(inf|infinity|∞)", re.IGNORECASE)


def is_rule(words: Sequence[str]) -> bool:
    """Whether a row could be a rule or a fence. Signs such as - and + look the same."""
    filled = [word for word in words if word]
    return bool(filled) and all(_RULE.fullmatch(w) and _STROKE.search(w) for w in filled)


def is_frame(word: str) -> bool:
    """Whether a cell is a rule with corners, such as +---+, which no one writes for a number."""
    return bool(_CORNER.match(word)) and is_rule([word])


def is_missing(word: str, among_numbers: bool = True) -> bool:
    """Whether a cell marks a missing value. Among other words, one like "none" is a word too."""
    return bool(
        _SURELY_MISSING.fullmatch(word) or (among_numbers and _PERHAPS_MISSING.fullmatch(word))
    )


def stands_for_number(word: str) -> bool:
    return is_missing(word) or bool(_NOT_FINITE.fullmatch(word))
