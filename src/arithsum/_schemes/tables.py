"""All the codewords of a node, put together from fields that are each encoded once."""

from collections.abc import Callable
from itertools import product
from typing import TypeAlias

import numpy as np

from arithsum._base.types import Array
from arithsum._codes.labels import Numbering, number_table, objects

Word: TypeAlias = tuple[int, ...]


def words(radix: int, length: int) -> list[Word]:
    """The digits of each number below radix^length, lowest first."""
    return [word[::-1] for word in product(range(radix), repeat=length)]


def tabulate(
    k: int, served: range, relayed: range, codewords: Callable[[list[Word], list[Word]], Array]
) -> Numbering:
    """The table of a node, whose codewords end with x3 on `relayed`, in falling order.

    Given every block of x + x3 on `served`, and every x on the other components, `codewords`
    returns what comes before that: an array of tuples, with a row for each block.
    """
    others = [place for place in range(k) if place not in served]
    bits = np.array(words(2, k), np.int64)

    def value(places: range | list[int], radix: int) -> Array:
        row: Array = bits[:, list(places)] @ radix ** np.arange(len(places), dtype=np.int64)
        return row

    labels = codewords(words(3, len(served)), words(2, len(others)))
    if relayed:
        labels = labels[:, :, None] + objects(words(2, len(relayed)))
    block = value(served, 3) << len(others) + len(relayed)
    by_x, by_x3 = block + (value(others, 2) << len(relayed)), block + value(relayed[::-1], 2)
    numbers, places = number_table("the scheme", by_x[:, None] + by_x3)
    return Numbering(numbers, labels.ravel()[places])
