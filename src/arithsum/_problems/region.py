"""What is known of the pairs (R1, R2) that self-delimiting codes can reach."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import TYPE_CHECKING, TypeAlias

from arithsum._base.sheets import NOT_REVIEWED, Displayed, Sheet
from arithsum._figures import canvas
from arithsum._figures.region import rate_region
from arithsum._numbers.bits import Bits

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Point: TypeAlias = tuple[float, float]

SAME = 1e-9


@dataclass(frozen=True)
class RateRegion(Displayed):
    """Two convex polygons, each given by its corners with R1 rising, and unbounded upwards.

    Rates are in bits for each component.

    Attributes
    ----------
    inner
        Every point of this polygon is achieved as k grows.
    outer
        No code lies outside this one.
    """

    inner: tuple[Point, ...]
    outer: tuple[Point, ...]
    _proof: Callable[[], bool] | None = field(default=None, repr=False, compare=False)
    # The corners that take a covering code.
    _covering: tuple[Point, ...] = field(default=(), repr=False, compare=False)

    @property
    def meet(self) -> bool:
        """Whether the polygons are proved equal, so that the region is known.

        A region built by hand has only its floats, and these need only agree to 1e-9.
        """
        if self._proof:
            return self._proof()
        return all(
            any(abs(x - a) <= SAME and abs(y - b) <= SAME for a, b in self.inner)
            for x, y in self.outer
        )

    def plot(self, ax: Axes | None = None, *, size: canvas.Size | None = None) -> Axes:
        """Draw both polygons.

        Parameters
        ----------
        ax
            Where to draw, or None for a new figure.
        size
            The width and height of a new figure, in inches.

        Returns
        -------
        matplotlib.axes.Axes
        """
        return rate_region(canvas.axes(ax, size), self.inner, self.outer, self.meet, self._covering)

    def _sheet(self) -> Sheet:
        rows = [("inner", *shown_rates(corner, "upper")) for corner in self.inner]
        rows += [("outer", *shown_rates(corner, "lower")) for corner in self.outer]
        facts = {"known exactly": self.meet}
        return Sheet("Rate region", facts, ("corner", "R1", "R2"), rows, note=NOT_REVIEWED)


def shown_rates(rates: Point, side: str) -> list[str]:
    """R1 and R2 for a notebook, as "upper" or "lower" bounds."""
    from arithsum._numbers.rounding import shown

    return [shown(float(rate), side) for rate in rates]


def between(
    codes: Sequence[tuple[Bits, Bits]],
    edges: tuple[Bits, Bits],
    total: Bits,
    covering: Sequence[tuple[Bits, Bits]],
) -> RateRegion:
    """The region from the rates of some codes, and lower bounds on R1, on R2 and on their sum."""
    r1, r2, both = map(float, (*edges, total))
    outer = ((r1, both - r1), (both - r2, r2)) if both > r1 + r2 + SAME else ((r1, r2),)
    inner = tuple((float(x), float(y)) for x, y in codes)
    marked = tuple(point for point, rates in zip(inner, codes, strict=True) if rates in covering)
    return RateRegion(inner, outer, partial(_corners_are_reached, codes, edges, total), marked)


def _corners_are_reached(
    codes: Sequence[tuple[Bits, Bits]], edges: tuple[Bits, Bits], total: Bits
) -> bool:
    tight = [rates for rates in codes if total.equals(rates[0] + rates[1])]
    return all(any(rates[i].equals(edges[i]) for rates in tight) for i in (0, 1))
