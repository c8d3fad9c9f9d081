"""The functions that can be asked for by name."""

import re
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from arithsum import _checks
from arithsum._display import briefly
from arithsum._types import Number

_Function = Callable[[Any, Any, Any], Number]

_FUNCTIONS: dict[str, _Function] = {
    "sum": lambda a, b, c: a + b + c,
    "xor": lambda a, b, c: _whole(a) ^ _whole(b) ^ _whole(c),
    # Beyond two letters, the median takes its place.
    "majority": lambda a, b, c: sorted((a, b, c))[1],
    "max": max,
}
_SUM_MOD = re.compile(r"sum[ _-]?mod[ _-]?([1-9]\d{0,17})")
NAMES = ", ".join([*_FUNCTIONS, "sum mod N"])


def is_builtin(name: str) -> bool:
    return name.lower() in _FUNCTIONS or bool(_SUM_MOD.fullmatch(name.lower()))


def lookup(name: str) -> tuple[_Function, int]:
    """The function, and the number of letters that its sources have by default."""
    if not isinstance(name, str) or not is_builtin(name):
        raise ValueError(f"name must be one of {NAMES}, not {briefly(name)}")
    if match := _SUM_MOD.fullmatch(name.lower()):
        modulus = int(match[1])
        return _on_numbers(lambda *letters: sum(map(_unrounded, letters)) % modulus), modulus
    return _on_numbers(_FUNCTIONS[name.lower()]), 2


def _on_numbers(f: _Function) -> _Function:
    """Text would be joined by + and ordered by its spelling, so only numbers get through."""
    return lambda *letters: f(*map(_number, letters))


def _number(letter: object) -> Number | complex:
    if isinstance(letter, complex):
        return letter
    number = _checks.number("a letter of a built-in function", letter)
    return int(number) if number == int(number) else number


def _whole(letter: Number) -> int:
    if not isinstance(letter, int):
        raise TypeError(f"a letter of xor must be a whole number, not {briefly(letter)}")
    return letter


def _unrounded(letter: Number) -> Number:
    """A rounded sum may fall just short of the modulus, where nothing would show that it is 0."""
    if isinstance(letter, float) and not (letter * 2**20).is_integer():
        raise ValueError(f"the letter {letter} of a sum mod N is rounded; use a Fraction")
    return Fraction(letter)
