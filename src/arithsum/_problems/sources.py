"""The law of one source."""

from collections.abc import Collection, Hashable, Mapping, Sequence, Set
from decimal import Decimal
from fractions import Fraction
from numbers import Real
from typing import Any, TypeAlias

import numpy as np

from arithsum._base import checks, labelled, limits
from arithsum._base.display import briefly
from arithsum._base.types import Number, Vector

Source: TypeAlias = Number | Decimal | Vector | Mapping[Any, Number] | None

_TOTAL_TOLERANCE = 1e-6
# Products of three probabilities, and their roots and quotients, must stay normal floats.
_LEAST = Fraction(1, 10**50)


def three(sources: Collection[Source] | None) -> Sequence[Source]:
    if sources is None:
        return [None] * 3
    laws: Sequence[Source] = labelled.by_source(sources)
    if not hasattr(laws, "__len__") or isinstance(laws, Set | str | bytes) or len(laws) != 3:
        raise ValueError(f"sources must be the three laws of X1, X2 and X3, not {briefly(sources)}")
    return laws


def three_laws(
    sources: Collection[Source] | None, alphabets: Sequence[Sequence[Hashable] | None]
) -> list[dict[Hashable, Fraction]]:
    return list(map(law, ("X1", "X2", "X3"), three(sources), alphabets))


def plain_letter(letter: Any) -> Any:
    """A letter in Python's own types, since NumPy's integers overflow and its bools add as OR."""
    if type(letter) is tuple:
        return tuple(map(plain_letter, letter))
    if isinstance(letter, np.float16 | np.float32):
        return float(str(letter))
    if isinstance(letter, np.bool_ | np.integer | np.str_):
        return letter if isinstance(letter, np.timedelta64) else letter.item()
    return letter


def law(name: str, source: Source, letters: Sequence[Hashable] | None) -> dict[Hashable, Fraction]:
    """The letters of positive probability. `letters` are those of a table, if there is one."""
    if source is None:
        letters = letters or (0, 1)
        source = dict.fromkeys(letters, Fraction(1, len(letters)))
    elif isinstance(source, Real | Decimal):
        p = _probability(name, source)
        if letters and set(letters) != {0, 1}:
            raise ValueError(
                f"{name} must have {len(letters)} probabilities, one for each of the letters "
                f"{briefly(list(letters))}; a single number is P(X = 1) for the letters 0 and 1"
            )
        source = [1 - p, p]
    if isinstance(source, Mapping) or labelled.is_series(source):
        source = _by_letter(name, source)
    else:
        shares = checks.vector(name, source, limits.LISTED_LETTERS)
        if letters and len(letters) != len(shares):
            raise ValueError(
                f"{name} must have {len(letters)} probabilities, one for each letter of the table, "
                f"not {len(shares)}"
            )
        used = shares.nonzero()[0].tolist()
        limits.LETTERS.check(f"the number of letters of {name}", len(used))
        source = {letters[i] if letters else i: shares[i] for i in used}
    given = {x: _probability(f"{name}[{briefly(x)}]", p) for x, p in source.items()}
    if letters and (unknown := [x for x in given if x not in letters]):
        raise ValueError(
            f"{name} has the letter {briefly(unknown[0])}, "
            f"but the table has {briefly(list(letters))}"
        )
    kept = {letters[letters.index(x)] if letters else x: p for x, p in given.items() if p}
    limits.LETTERS.check(f"the number of letters of {name}", len(kept))
    total = sum(kept.values(), Fraction(0))
    if abs(total - 1) > _TOTAL_TOLERANCE:
        raise ValueError(f"the probabilities of {name} must add up to 1, not {float(total)}")
    return {x: p / total for x, p in kept.items()}


def _by_letter(name: str, source: Any) -> dict[Hashable, Any]:
    if isinstance(source, Mapping):
        pairs = list(source.items())
    else:
        pairs = list(zip(labelled.entries(source.index), labelled.entries(source), strict=True))
    shares = {}
    for given, share in pairs:
        if (letter := plain_letter(given)) in shares:
            raise ValueError(f"{name} has the letter {briefly(letter)} twice")
        shares[letter] = share
    return shares


def _probability(name: str, value: object) -> Fraction:
    p = checks.decimal(name, value)
    if p and not _LEAST <= p <= 1:
        raise ValueError(
            f"{name} must be a probability: 0, or from 1e-50 to 1, not {briefly(value)}"
        )
    return p
