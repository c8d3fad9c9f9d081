"""Inputs, partitions and entropies, straight from their definitions."""

from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import product
from math import comb

from flint import arb, ctx, fmpq

BITS = 400


def all_inputs(sigma):
    """Every (x1, x2, x3) with this sum, found by trying all of them."""
    words = list(product((0, 1), repeat=len(sigma)))
    target = tuple(map(int, sigma))
    return [x for x in product(words, repeat=3) if tuple(map(sum, zip(*x, strict=True))) == target]


def input_number(sigma, number):
    rows = [[], [], []]
    for value in map(int, sigma):
        odd_one = None
        if value in (1, 2):
            number, odd_one = divmod(number, 3)
        for source, row in enumerate(rows):
            row.append(int(value >= 2) ^ (source == odd_one))
    return rows


def word(bits):
    return sum(int(bit) << place for place, bit in enumerate(bits))


def entropy(weights):
    with ctx.workprec(BITS):
        repeats = {Fraction(weight): times for weight, times in Counter(weights).items() if weight}
        total = sum(weight * times for weight, times in repeats.items())
        shares = ((arb(fmpq(*(w / total).as_integer_ratio())), n) for w, n in repeats.items())
        return -sum(n * p * p.log() for p, n in shares) / arb(2).log()


@cache
def clumpy_entropy(m):
    """A ball from all m + 1 levels."""
    with ctx.workprec(BITS):
        binomial, count, total = arb(1), arb(0), arb(0)
        for j in range(m + 1):
            count += binomial
            total += arb(2) ** max(m - j - 1, 0) * count * count.log()
            binomial = binomial * (m - j) / (j + 1)
        return (m * arb(3).log() - total / arb(3) ** m) / arb(2).log()


def conditional_entropy_bound(k):
    with ctx.workprec(BITS):
        return sum(comb(k, m) * 3**m * clumpy_entropy(m) for m in range(k + 1)) / 4**k


def relative_error(value, ball):
    with ctx.workprec(BITS):
        return float(abs(arb(value) / ball - 1).upper())


def likely_bound(k):
    """B_k without the values of m that lie 14 standard deviations out, as a point."""
    reach = round(14 * (3 * k / 16) ** 0.5)
    sizes = range(3 * k // 4 - reach, 3 * k // 4 + reach)
    with ctx.workprec(BITS):
        return (sum(comb(k, m) * 3**m * clumpy_entropy(m) for m in sizes) / 4**k).mid()
