"""Every bound of one problem, as `Bits`: the source of the floats and of the printed digits."""

from __future__ import annotations

import warnings
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, partial
from typing import TYPE_CHECKING

from arithsum._base import checks, limits
from arithsum._base.types import IntArray
from arithsum._numbers.bits import Bits, largest
from arithsum._problems.block_bound import block_bound, exact_block_bound
from arithsum._problems.classes import Classes, merge_letters
from arithsum._problems.coupled import coupled_bound
from arithsum._problems.flip import flip_bound
from arithsum._problems.one_letter import VerifiedCode, verified
from arithsum._problems.region import RateRegion, between
from arithsum._problems.search import search

if TYPE_CHECKING:
    from arithsum._numbers.logsum import LogSum

_METHODS = ("clumpy", "coupled", "flip", "best")


@dataclass(frozen=True, eq=False)
class Bounds:
    table: IntArray
    letters: Sequence[Sequence[Hashable]]
    laws: Sequence[Sequence[Fraction]]

    def lower(self, k: int | None = None, method: str = "best") -> Bits:
        """What `Problem.sum_rate_lower_bound` describes."""
        k = None if k is None else checks.integer("k", k, 1)
        if checks.choice("method", method, _METHODS) == "coupled":
            return self._coupled
        if method == "flip":
            return self._flip
        clumpy = self._limit if k is None else self._block(limits.PROBLEM_LENGTH.check("k", k))
        if method == "clumpy":
            return clumpy
        found = [clumpy, self._flip]
        # If a code meets Theorem A, there is nothing for SciPy to find.
        if not (float(self._flip) and self.table.shape[2] <= 2):
            try:
                found.append(self._coupled)
            except ImportError as error:
                warnings.warn(f"the coupled bound is left out: {error}", stacklevel=3)
        return largest(found)

    @cached_property
    def edges(self) -> tuple[Bits, Bits]:
        return self.classes.edge_bounds()

    @cached_property
    def best_code(self) -> VerifiedCode:
        return min(self._codes, key=lambda code: code.score)

    def region(self) -> RateRegion:
        return between([code.rates for code in self._codes], self.edges, self.lower())

    @cached_property
    def classes(self) -> Classes:
        return merge_letters(self.table, self.laws)

    @cached_property
    def _limit(self) -> Bits:
        return self.classes.limit_bound(self.classes.independent_law())

    @cached_property
    def _coupled(self) -> Bits:
        return coupled_bound(self.classes, self._limit)

    @cached_property
    def _flip(self) -> Bits:
        return flip_bound(self.table, self.laws)

    @cached_property
    def _codes(self) -> list[VerifiedCode]:
        kind, corners = search(self.classes)
        return [verified(found, kind, self.classes, self.table, self.letters) for found in corners]

    def _block(self, k: int) -> Bits:
        return Bits(*block_bound(self.classes, k), partial(self._exact_block, k))

    def _exact_block(self, k: int) -> LogSum | None:
        exact = exact_block_bound(self.classes, k)
        # At every k the bound lies between its limit and the sum rate of any code.
        if exact is None and self._limit.equals(self.best_code.sum_rate):
            return self._limit.exact
        return exact
