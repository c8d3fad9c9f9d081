"""Any function of any three independent sources."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, Self

from arithsum._base import checks, limits
from arithsum._base.display import full_text
from arithsum._base.types import IntArray, PathLike, Progress
from arithsum._codes.checker import CodeReport
from arithsum._files.dialect import Dialect
from arithsum._files.tables import Columns
from arithsum._problems import builtin, truth_table
from arithsum._problems.block_check import check_block_code
from arithsum._problems.bounds import Bounds
from arithsum._problems.covering import CoveringCode
from arithsum._problems.function import from_table, tabulate
from arithsum._problems.one_letter import OneLetterCode
from arithsum._problems.region import RateRegion
from arithsum._problems.sources import Source, law, three
from arithsum._runtime import parallel


@dataclass(frozen=True, eq=False, repr=False, init=False)
class Problem:
    """The terminal wants f(X1, X2, X3) in each component, from self-delimiting codes.

    `f` is a function of three letters or a 3-d table, with any hashable values. Each of the three
    `sources` is a list of probabilities for the letters 0, 1, …; or a mapping from letters to
    probabilities; or P(X = 1) for a bit; or None for a uniform source. `letters` and
    `probabilities` keep what has positive probability. Rates are in bits for each component.

    Examples
    --------
    >>> problem = Problem(lambda a, b, c: a + b + c >= 2)
    >>> round(problem.sum_rate_lower_bound(), 4), problem.sum_rate_upper_bound()
    (2.4673, 2.5)
    """

    letters: tuple[tuple[Hashable, ...], ...]
    probabilities: tuple[tuple[Fraction, ...], ...]
    _table: IntArray
    _values: tuple[str, ...]

    def __init__(self, f: Any, sources: Sequence[Source] | None = None) -> None:
        function, alphabets = (f, [None] * 3) if callable(f) else from_table(f)
        laws = list(map(law, ("X1", "X2", "X3"), three(sources), alphabets))
        object.__setattr__(self, "letters", tuple(tuple(given) for given in laws))
        object.__setattr__(self, "probabilities", tuple(tuple(given.values()) for given in laws))
        table, values = tabulate(function, self.letters)
        object.__setattr__(self, "_table", table)
        # As text, since a value need not be picklable.
        object.__setattr__(self, "_values", tuple(map(full_text, values)))

    @classmethod
    def builtin(cls, name: str, sources: Sequence[Source] | None = None) -> Self:
        """One of "sum", "xor", "majority", "max" and "sum mod N".

        Sources are uniform by default: on N letters for "sum mod N", and otherwise on two.
        """
        f, count = builtin.lookup(name)
        if any(source is None for source in three(sources)):
            limits.LETTERS.check("the number of letters", count)
        return cls(f, [[Fraction(1, count)] * count if s is None else s for s in three(sources)])

    @classmethod
    def load(
        cls,
        path: PathLike,
        sources: Sequence[Source] | None = None,
        *,
        columns: Columns = None,
        delimiter: str | None = None,
        decimal: str | None = None,
        skip: int = 0,
        comments: bool | None = None,
    ) -> Self:
        """Read a CSV truth table with the columns x1, x2, x3 and f.

        Parameters
        ----------
        path
            The file.
        sources
            As for `Problem`. A list of probabilities follows the letters in rising order if they
            are numbers, and otherwise in the order of their first rows.
        columns
            The four columns, by other names or by their numbers from 1.
        delimiter
            What separates the cells. By default it is found from the header.
        decimal
            The decimal mark, "." or ",". By default a comma within a cell is one.
        skip
            How many lines to pass over at the top.
        comments
            Whether a # after a space ends a line. By default the other cells decide.

        Returns
        -------
        Problem
        """
        table = truth_table.read(path, columns, Dialect(delimiter, decimal, skip, comments))
        return cls(table.function, table.laws(sources))

    def sum_rate_lower_bound(
        self,
        k: int | None = None,
        method: str = "best",
        *,
        threads: int | None = None,
        progress: Progress = False,
    ) -> float:
        """A lower bound on R1 + R2.

        Parameters
        ----------
        k
            The block length, or None for a bound at every k. Only "clumpy" depends on it.
        method
            "clumpy", "coupled", "flip" (Theorem A; 0 where that does not apply), "twin" or "best".
            "coupled" and "twin" need SciPy. "best" warns of any method that it has to leave out.
        threads
            The most threads to use. These solvers are quickest on one, and take no more.
        progress
            True for a bar, or a function of the work done and the work in all.

        Returns
        -------
        float
            Bits for each component.
        """
        parallel.thread_count(threads)
        return float(self._bounds.lower(k, method, progress))

    def edge_lower_bounds(self) -> tuple[float, float]:
        """Lower bounds on R1 and on R2, at every k."""
        first, second = self._bounds.edges
        return float(first), float(second)

    def sum_rate_upper_bound(
        self, method: str = "one-letter", *, threads: int | None = None, progress: Progress = False
    ) -> float:
        """An R1 + R2 that codes achieve.

        Parameters
        ----------
        method
            "one-letter" for `best_code()`, which achieves it at every k, or "covering" for
            `covering_code()`, which does as k grows. The latter is rounded up.
        threads
            The most threads to use. The result does not depend on it.
        progress
            True for a bar, or a function of the work done and the work in all.

        Returns
        -------
        float
            Bits for each component.
        """
        parallel.thread_count(threads)
        if checks.choice("method", method, ["one-letter", "covering"]) == "covering":
            return float(self._bounds.best_cover(threads, progress).sum_rate)
        return float(self._bounds.best_code(progress).sum_rate)

    def best_code(self, *, threads: int | None = None, progress: Progress = False) -> OneLetterCode:
        """The one-letter code with the least R1 + R2 that the search finds.

        Parameters
        ----------
        threads
            The most threads to use. This search takes only one.
        progress
            True for a bar, or a function of the work done and the work in all.

        Returns
        -------
        OneLetterCode
        """
        parallel.thread_count(threads)
        return self._bounds.best_code(progress).code

    def covering_code(
        self, *, threads: int | None = None, progress: Progress = False
    ) -> CoveringCode:
        """The covering code with the least R1 + R2 that a seeded search finds.

        Parameters
        ----------
        threads
            The most threads to use. The result does not depend on it.
        progress
            True for a bar, or a function of the work done and the work in all.

        Returns
        -------
        CoveringCode
            It is `best_code()`, as sets that do not overlap, if the search finds nothing better.

        Examples
        --------
        >>> round(sum(Problem.builtin("max").covering_code().rates), 4)
        1.3113
        """
        return self._bounds.best_cover(threads, progress).code

    def rate_region(self, *, threads: int | None = None, progress: Progress = False) -> RateRegion:
        """What mixtures of one-letter and covering codes achieve, and what the bounds leave open.

        Parameters
        ----------
        threads
            The most threads to use. The result does not depend on it.
        progress
            True for a bar, or a function of the work done and the work in all.

        Returns
        -------
        RateRegion
        """
        return self._bounds.region(threads, progress)

    def check_code(
        self, z1: Any, z2: Any, *, threads: int | None = None, progress: Progress = False
    ) -> CodeReport:
        """Decide, for all inputs, whether the labels of a block code determine f.

        Parameters
        ----------
        z1, z2
            The tables `z1[x1, x3]` and `z2[x2, x3]`, with any hashable labels. An index is a block
            in mixed radix, with component 0 lowest. Digit d stands for entry d of the source's
            `letters`.
        threads
            The most threads to use.
        progress
            True for a bar, or a function of the work done and the work in all.

        Returns
        -------
        CodeReport
            A counterexample, or the entropies of a whole block under the problem's sources.

        Examples
        --------
        >>> Problem.builtin("xor").check_code([[0, 0], [1, 1]], [[0, 1], [1, 0]]).joint_entropy
        2.0
        """
        return check_block_code(self._bounds, z1, z2, threads, progress)

    def __repr__(self) -> str:
        sizes = " × ".join(map(str, self._table.shape))
        return f"<Problem on {sizes} letters, with {self._table.max() + 1} values>"

    @cached_property
    def _bounds(self) -> Bounds:
        return Bounds(self._table, self.letters, self.probabilities)


def bounds_of(problem: Problem) -> Bounds:
    """The proved values behind a problem's floats."""
    return problem._bounds


def value_text(problem: Problem, places: tuple[int, ...]) -> str:
    """f, written out, at the letters that have these places in `problem.letters`."""
    return problem._values[int(problem._table[places])]
