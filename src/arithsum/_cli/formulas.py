"""Our own sentences as LaTeX, with their mathematics set as mathematics.

A word is mathematics if its only letters are single ones and the names of functions. Neighbouring
words of that kind make one formula, which ends at punctuation outside brackets.
"""

import re

from arithsum._cli.latex import MATH, escaped

_LETTERS = re.compile(r"[A-Za-z]+")
_NAMES = {"log", "exp", "min", "conv", "ck", "kL"}
_GIVEN_SUM = "|sum)"
# After these, a letter or a number is a name.
_TITLES = {
    "Theorem",
    "Appendix",
    "Section",
    "Lemma",
    "Claim",
    "Corollary",
    "Equation",
    "Inequality",
}
_SYMBOLS = MATH | {"…": r"\dots", "%": r"\%", "½": r"\frac{1}{2}"}
_REWRITES = [
    (r"(?<=\d)e\+?(-?)0*(\d+)", r"×10^{\1\2}"),
    (r"\^\(([^()]*)\)", r"^{\1}"),
    (r"\^(−?(?:\d+|\([^()]*\)|\w))", r"^{\1}"),
    (r"√\(([^()]*)\)", r"\\sqrt{\1}"),
    (r"(?<=\d) (?=[a-z]\d=)", r",\\ "),
    (r" (?=\(\w =)", r"\\ "),
    (r"(\d+)/(\d+) (?=I|log)", r"\\frac{\1}{\2} "),
    (r"(log|\b[RXZxz])(\d)", r"\1_\2"),
    (r"(log|exp|min)", r"\\\1"),
    (r"(conv|sum)", r"\\mathrm{\1}"),
    (r"Σ(?=_| [(A-Z])", r"\\sum"),
    (r"([HI]\([^()|]*)\|", r"\1\\mid "),
    (r"\*", "^*"),
    (">=", "≥"),
    ("<=", "≤"),
]


def typeset(text: str) -> str:
    parts: list[str] = []
    formula: list[str] = []

    def close(mark: str = "") -> None:
        if formula:
            parts.append(_formula(" ".join(formula)) + mark)
            formula.clear()

    words = text.split()
    for before, word in zip(["", *words], words, strict=False):
        if before in _TITLES or not _is_mathematics(word):
            close()
            parts.append(escaped(word))
            continue
        so_far = "".join(formula) + word
        if word[-1] in ",;:." and so_far.count("(") <= so_far.count(")"):
            formula.append(word[:-1])
            close(word[-1])
        else:
            formula.append(word)
    close()
    return " ".join(parts)


def _is_mathematics(word: str) -> bool:
    if word == "a" or re.search("'[a-z]", word):
        return False
    runs = _LETTERS.findall(word.removesuffix(_GIVEN_SUM))
    known = all(character.isascii() or character in _SYMBOLS for character in word)
    return known and all(len(run) == 1 or run in _NAMES for run in runs)


def _formula(text: str) -> str:
    if re.fullmatch(r"[\d.]*", text):
        return text
    for pattern, replacement in _REWRITES:
        text = re.sub(pattern, replacement, text)
    spelled = "".join(f"{_SYMBOLS[c]} " if c in _SYMBOLS else c for c in text)
    return f"${' '.join(spelled.split())}$"
