"""Figures. Each function draws on a matplotlib axis, or on a new figure, and returns the axis."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from arithsum._base import checks, limits
from arithsum._base.types import Vector
from arithsum._clumpy.distribution import Clumpy
from arithsum._clumpy.entropies import conditional_entropy_bound
from arithsum._codes.models import STOPPING_TIME
from arithsum._enumeration.sums import SUM_ENTROPY
from arithsum._figures import canvas, labels, rates
from arithsum._majorization.decomposition import decompose
from arithsum._problems.problem import Problem
from arithsum._rates.bounds import rate_lower_bound, rate_upper_bound
from arithsum._rates.upper import BOUNDS

if TYPE_CHECKING:
    from matplotlib.axes import Axes

__all__ = ["bounds", "clumpy_pmf", "entropy_bound", "lorenz", "rate_region", "staircase"]

_MOST_CURVES = 12


def bounds(ax: Axes | None = None) -> Axes:
    """The bounds on the rate of stopping-time codes, closing on 0.8 as k grows."""
    ax, k = canvas.axes(ax), _block_lengths(10**6)
    upper = {
        bound.label: np.array([rate_upper_bound(n, bound.name) for n in k])
        for bound in BOUNDS
        if bound.model == STOPPING_TIME
    }
    lower = np.array([rate_lower_bound(n, STOPPING_TIME) for n in k])
    return rates.bounds(ax, k, upper, lower, rate_upper_bound())


def entropy_bound(ax: Axes | None = None) -> Axes:
    """B_k / k beside the paper's estimate of it."""
    ax, k = canvas.axes(ax), _block_lengths(10**4)
    estimate = np.array([2 / rate_upper_bound(n, "paper") - SUM_ENTROPY for n in k])
    return rates.entropy_bound(ax, k, conditional_entropy_bound(k) / np.array(k, float), estimate)


def staircase(ax: Axes | None = None, m: int = 4) -> Axes:
    """The paper's matrix A, with its ones shaded."""
    matrix = _small_clumpy(m).staircase()
    return labels.staircase(canvas.axes(ax), m, matrix)


def clumpy_pmf(ax: Axes | None = None, m: int = 4) -> Axes:
    """The clumpy distribution p*."""
    pmf = _small_clumpy(m).pmf()
    return labels.clumpy_pmf(canvas.axes(ax), m, pmf)


def lorenz(
    ax: Axes | None = None, p: Vector = (5, 4, 4, 3, 3, 3, 3, 2), q: Vector | None = None
) -> Axes:
    """The Lorenz curves of Algorithm 1, from `q` down to `p`. At most 12 steps are drawn."""
    mixture = decompose(p, q)
    start = np.sort(mixture.q)[::-1]
    limits.LORENZ.check("the length of p", len(start))
    if not 0 < sum(start.tolist()) < math.inf:
        raise ValueError("p must have a positive, finite total to be drawn as shares")
    steps, between, end = len(mixture.steps), [], start
    for step, end in enumerate(mixture.vectors(), 1):
        if step < steps and step % -(-steps // _MOST_CURVES) == 0:
            between.append(end)
    name = "$p^*$, the clumpy vector" if q is None else "$q$"
    return labels.lorenz(canvas.axes(ax), name, start, between, end)


def rate_region(ax: Axes | None = None) -> Axes:
    """The rate region of the sum. For another problem, use `problem.rate_region().plot(ax)`."""
    return Problem.builtin("sum").rate_region().plot(ax)


def _block_lengths(largest: int) -> list[int]:
    return sorted({round(k) for k in np.geomspace(1, largest, 150).tolist()})


def _small_clumpy(m: int) -> Clumpy:
    return Clumpy(checks.integer("m", m, 0, limits.PLOT))
