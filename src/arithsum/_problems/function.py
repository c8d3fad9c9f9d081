"""The caller's function, as a table of numbered values."""

import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from decimal import Decimal, getcontext
from fractions import Fraction
from itertools import pairwise, product
from numbers import Real
from typing import Any

import numpy as np

from arithsum._base import labelled, limits
from arithsum._base.display import briefly
from arithsum._base.types import IntArray
from arithsum._problems.sources import plain_letter

_ROUNDING = 1e-14
_SHORT_ROUNDING: dict[type, float] = {np.float16: 2e-3, np.float32: 2e-6, np.complex64: 2e-6}


def from_table(f: Any) -> tuple[Callable[..., Any], Sequence[Sequence[Hashable]]]:
    """The function that a table lists, and its letters. An entry may itself be a tuple."""
    if labelled.is_frame(f):
        return _from_rows(_truth_columns(f))
    if labelled.is_series(f) and f.index.nlevels == 3:
        return _from_rows(_truth_columns(f.rename("f").reset_index()))
    if isinstance(f, np.ndarray):
        limits.LETTERS.check("the longest side of f", max(f.shape, default=0))
    try:
        cube = [[_axis(row) for row in _axis(plane)] for plane in _axis(f)]
    except TypeError:
        cube = []
    sizes = [{len(cube)}, set(map(len, cube)), {len(row) for plane in cube for row in plane}]
    if isinstance(f, str | Mapping) or any(len(size) != 1 or 0 in size for size in sizes):
        raise TypeError(f"f must be a function or a full 3-d table, not {briefly(f)}")
    return lambda x1, x2, x3: cube[x1][x2][x3], [range(size.pop()) for size in sizes]


def _axis(values: Any) -> list[Any]:
    limits.LISTED_LETTERS.check("a side of f", len(values))
    return list(labelled.in_order("f", values))


def _truth_columns(frame: Any) -> list[list[Any]]:
    """The columns x1, x2, x3 and f of a DataFrame."""
    wanted, names = [*labelled.SOURCE_NAMES, "f"], [str(name).lower() for name in frame.columns]
    if sorted(names) != sorted(wanted):
        raise TypeError(
            f"f as a pandas table must have x1, x2, x3 and f for its names, not {briefly(names)}"
        )
    return [labelled.entries(frame.iloc[:, names.index(name)]) for name in wanted]


def _from_rows(columns: list[list[Any]]) -> tuple[Callable[..., Any], list[list[Hashable]]]:
    """As in a file, letters that are numbers are sorted, and others keep their first order."""
    inputs = [list(map(plain_letter, column)) for column in columns[:3]]
    values = dict(zip(zip(*inputs, strict=True), columns[3], strict=True))
    alphabets = [list(dict.fromkeys(column)) for column in inputs]
    if not 0 < len(columns[3]) == len(values) == math.prod(map(len, alphabets)):
        raise ValueError(
            f"f must have one row for each input from the letters {briefly(alphabets)}, but its "
            f"{len(columns[3])} rows cover {len(values)} inputs"
        )
    for alphabet in alphabets:
        if any(map(labelled.is_missing, alphabet)):
            raise ValueError("f has a row in which a letter is missing")
        if all(map(_is_finite_number, alphabet)):
            alphabet.sort()
    return lambda *letters: values[letters], alphabets


def tabulate(
    f: Callable[..., Any], letters: Sequence[Sequence[Hashable]]
) -> tuple[IntArray, tuple[Hashable, ...]]:
    """The table of numbered values, and the value that each number stands for."""
    numbers: dict[Hashable, int] = {}
    table = []
    for inputs in product(*letters):
        value = f(*inputs)
        try:
            table.append(numbers.setdefault(value, len(numbers)))
        except TypeError:
            raise TypeError(f"f{briefly(inputs)} must be hashable, not {briefly(value)}") from None
        if labelled.is_missing(value):
            raise ValueError(f"f{briefly(inputs)} is NaN; every input needs a value")
    require_apart(numbers)
    shape = [len(alphabet) for alphabet in letters]
    return np.array(table, np.int64).reshape(shape), tuple(numbers)


def require_apart(values: Iterable[Hashable]) -> None:
    """Rounding can split one value of f in two, which would make every lower bound false.

    Each value is taken apart into real numbers, by their places in it. At each place, numbers that
    rounding may have parted are merged. Two values that are then alike are refused.
    """
    distinct = list(dict.fromkeys(values))
    if all(type(value) in (int, str) for value in distinct):
        return
    parts = [dict(_parts(value)) for value in distinct]
    columns = defaultdict(list)
    for part in parts:
        for place, item in part.items():
            if _is_finite_number(item):
                columns[place].append(item)
    # A place may hold nothing but errors, as in (cos nπ, sin nπ), so the others lend it a scale.
    # That stops at 1, since a huge number says nothing about the errors of unrelated ones.
    largest = max((_size(x) for column in columns.values() for x in column), default=Fraction(0))
    least_scale = min(largest, Fraction(1))
    merged = {place: _merge(column, least_scale) for place, column in columns.items()}
    seen: dict[Hashable, Hashable] = {}
    for value, part in zip(distinct, parts, strict=True):
        key = tuple(
            (place, merged[place](item) if _is_finite_number(item) else item)
            for place, item in part.items()
        )
        if (twin := seen.setdefault(key, value)) is not value:
            raise ValueError(
                f"f has the values {briefly(twin)} and {briefly(value)}, which may differ by "
                "rounding alone; round its values, or use integers or Fractions"
            )


def _parts(value: Any, place: tuple[int, ...] = ()) -> Iterator[tuple[tuple[int, ...], Any]]:
    """What nested tuples hold, each with the indices that lead to it."""
    if isinstance(value, frozenset) and all(isinstance(item, Real) for item in value):
        value = (frozenset, *sorted(value))
    if isinstance(value, tuple) and value:
        for index, item in enumerate(value):
            yield from _parts(item, (*place, index))
    else:
        yield place, value.item() if isinstance(value, np.bool_ | np.integer) else value


def _is_finite_number(item: object) -> bool:
    if isinstance(item, Decimal):
        return item.is_finite()
    if isinstance(item, float | complex | np.inexact):
        return bool(np.isfinite(item))
    return isinstance(item, int | Fraction)


def _rounding(number: Any) -> float:
    """How far a few operations may have moved a number of this type, relative to the largest."""
    if isinstance(number, int | Fraction):
        return 0
    if isinstance(number, Decimal):
        return max(_ROUNDING, 2 * 10.0 ** (1 - getcontext().prec))
    return _SHORT_ROUNDING.get(type(number), _ROUNDING)


def _exactly(real: Any) -> Fraction:
    return Fraction(*real.as_integer_ratio())


def _size(number: Any) -> Fraction:
    return max(abs(_exactly(number.real)), abs(_exactly(number.imag)))


def _merge(numbers: list[Any], least_scale: Fraction) -> Callable[[Any], Hashable]:
    """A map that gives one image to those of the numbers that rounding may have parted."""
    rounded = [number for number in numbers if _rounding(number)]
    if not rounded:
        return lambda number: number
    scale = max(least_scale, *map(_size, rounded))
    reach = scale * Fraction(max(map(_rounding, rounded)))
    real = _runs([x.real for x in numbers], [x.real for x in rounded], reach)
    imaginary = _runs([x.imag for x in numbers], [x.imag for x in rounded], reach)
    return lambda number: (real[_exactly(number.real)], imaginary[_exactly(number.imag)])


def _runs(reals: list[Any], rounded: list[Any], reach: Fraction) -> dict[Fraction, int]:
    """Number the runs of reals. Neighbours within reach are joined, unless both are exact."""
    loose = set(map(_exactly, rounded))
    ordered = sorted(set(map(_exactly, reals)))
    runs = {ordered[0]: 0}
    for low, high in pairwise(ordered):
        joined = high - low <= reach and (low in loose or high in loose)
        runs[high] = runs[low] + (not joined)
    return runs
