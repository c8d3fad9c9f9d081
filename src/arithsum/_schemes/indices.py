"""Big integers as strings of digits, and subsets as big integers."""

import numpy as np
from flint import fmpz, fmpz_poly

from arithsum._base.types import Array, Words


def from_digits(digits: Array, radix: int) -> fmpz:
    """The number with these digits, lowest first."""
    powers = _powers(radix)
    padded = np.zeros(-(-len(digits) // len(powers)) * len(powers), np.uint64)
    padded[: len(digits)] = digits
    words = padded.reshape(-1, len(powers)) @ powers
    return fmpz_poly(words.tolist())(fmpz(radix) ** len(powers))


def to_digits(number: fmpz, radix: int, length: int) -> Words:
    """The `length` digits of a number below radix^length, lowest first."""
    powers = _powers(radix)
    bases = [fmpz(radix) ** len(powers)]
    while len(powers) << len(bases) < length:
        bases.append(bases[-1] ** 2)
    parts = [number]
    for base in reversed(bases):
        parts = [half for part in parts for half in divmod(part, base)[::-1]]
    words = np.array(list(map(int, parts)), np.uint64)
    digits: Words = (words[:, None] // powers % np.uint64(radix)).ravel()[:length]
    return digits


def rank_subset(members: Array) -> fmpz:
    """The place of a subset, given as booleans, among the subsets of its size in colex order."""
    rank, left = fmpz(0), int(np.count_nonzero(members))
    below = fmpz.bin_uiui(len(members), left)
    for size, member in zip(range(len(members), 0, -1), members[::-1].tolist(), strict=True):
        # Of the `below` subsets that are still possible, these leave out the top element.
        without = below * (size - left) // size
        if member:
            rank, below, left = rank + without, below - without, left - 1
        else:
            below = without
    return rank


def unrank_subset(rank: fmpz, length: int, left: int) -> Array:
    """The inverse of `rank_subset`, for subsets with `left` members out of `length`."""
    members, below = np.zeros(length, bool), fmpz.bin_uiui(length, left)
    for size in range(length, 0, -1):
        without = below * (size - left) // size
        if rank >= without:
            members[size - 1] = True
            rank, below, left = rank - without, below - without, left - 1
        else:
            below = without
    return members


def _powers(radix: int) -> Words:
    """The place values of as many digits as fit a word."""
    count = max(1, 63 // (radix - 1).bit_length())
    return np.array([radix**place for place in range(count)], np.uint64)
