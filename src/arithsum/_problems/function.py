"""The caller's function, as a table of numbered values."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from decimal import Decimal, getcontext
from fractions import Fraction
from itertools import pairwise, product
from typing import Any

import numpy as np

from arithsum import _limits
from arithsum._display import briefly
from arithsum._types import IntArray

_ROUNDING = 1e-14
_SHORT_ROUNDING: dict[type, float] = {np.float16: 2e-3, np.float32: 2e-6, np.complex64: 2e-6}


def from_table(f: Any) -> tuple[Callable[..., Any], list[range]]:
    """The function that a table lists, and its letters. An entry may itself be a tuple."""
    if isinstance(f, np.ndarray):
        _limits.LETTERS.check("the longest side of f", max(f.shape, default=0))
    try:
        sizes = [{len(f)}, {len(plane) for plane in f}, {len(row) for plane in f for row in plane}]
    except TypeError:
        sizes = []
    full = sizes and all(len(size) == 1 and 0 not in size for size in sizes)
    if not full or isinstance(f, str | dict):
        raise TypeError(f"f must be a function or a full 3-d table, not {briefly(f)}")
    return lambda x1, x2, x3: f[x1][x2][x3], [range(size.pop()) for size in sizes]


def tabulate(f: Callable[..., Any], letters: Sequence[Sequence[Hashable]]) -> IntArray:
    numbers: dict[Hashable, int] = {}
    table = []
    for inputs in product(*letters):
        value = f(*inputs)
        try:
            table.append(numbers.setdefault(value, len(numbers)))
        except TypeError:
            raise TypeError(f"f{inputs} must be hashable, not {briefly(value)}") from None
        if value != value:
            raise ValueError(f"f{inputs} is NaN; every input needs a value")
    require_apart(numbers)
    return np.array(table, np.int64).reshape([len(alphabet) for alphabet in letters])


def require_apart(values: Iterable[Hashable]) -> None:
    """Rounding can split one value of f in two, which would make every lower bound false.

    Each value is taken apart into real numbers, by their places in it. At each place, numbers that
    rounding may have parted are merged. Two values that are then alike are refused.
    """
    distinct = list(dict.fromkeys(values))
    parts = [dict(_parts(value)) for value in distinct]
    columns = defaultdict(list)
    for part in parts:
        for place, item in part.items():
            if _is_finite_number(item):
                columns[place].append(item)
    merged = {place: _merge(column) for place, column in columns.items()}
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


def _merge(numbers: list[Any]) -> Callable[[Any], Hashable]:
    """A map that gives one image to those of the numbers that rounding may have parted."""
    rounded = [number for number in numbers if _rounding(number)]
    if not rounded:
        return lambda number: number
    # A huge exact number says nothing about the errors of the rounded ones.
    exact_scale = max((min(abs(x), 1) for x in numbers if not _rounding(x)), default=0)
    scale = max(exact_scale, *(abs(_exactly(x)) for z in rounded for x in (z.real, z.imag)))
    reach = scale * Fraction(max(map(_rounding, rounded)))
    real = _runs([x.real for x in numbers], [x.real for x in rounded], reach)
    imaginary = _runs([x.imag for x in numbers], [x.imag for x in rounded], reach)
    return lambda number: (real[_exactly(number.real)], imaginary[_exactly(number.imag)])


def _runs(reals: list[Any], rounded: list[Any], reach: Fraction) -> dict[Fraction, int]:
    """Number the runs in which each real is within reach of the next, and one of the two rounded."""
    loose = set(map(_exactly, rounded))
    ordered = sorted(set(map(_exactly, reals)))
    runs = {ordered[0]: 0}
    for low, high in pairwise(ordered):
        joined = high - low <= reach and (low in loose or high in loose)
        runs[high] = runs[low] + (not joined)
    return runs
