"""Figures. Each function draws on a matplotlib axis, or on a new figure, and returns the axis."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from arithsum._base import checks, limits
from arithsum._base.types import Array, Vector
from arithsum._clumpy.distribution import Clumpy
from arithsum._clumpy.entropies import conditional_entropy_bound
from arithsum._enumeration.sums import SUM_ENTROPY
from arithsum._figures import canvas
from arithsum._figures.canvas import BLUE, GREEN, GREY, ORANGE
from arithsum._majorization.decomposition import decompose
from arithsum._problems.problem import Problem
from arithsum._rates.bounds import rate_lower_bound, rate_upper_bound

if TYPE_CHECKING:
    from matplotlib.axes import Axes

__all__ = ["bounds", "clumpy_pmf", "entropy_bound", "lorenz", "rate_region", "staircase"]

_MOST_CURVES = 12


def bounds(ax: Axes | None = None) -> Axes:
    """The bounds on the rate of stopping-time codes, closing on 0.8 as k grows."""
    ax, k = canvas.axes(ax), _block_lengths(10**6)
    upper = {m: np.array([rate_upper_bound(n, m) for n in k]) for m in ("paper", "clumpy", "flip")}
    lower = [rate_lower_bound(n) for n in k]
    best = np.minimum(upper["clumpy"], upper["flip"])
    ax.plot(k, upper["paper"], "-.", color=GREY, label="upper bound: the paper's")
    ax.plot(k, upper["clumpy"], "--", color=ORANGE, label="upper bound: exact $B_k$")
    ax.plot(k, upper["flip"], color=BLUE, lw=2, label="upper bound: flip (not peer-reviewed)")
    ax.fill_between(k, lower, best, color="0.92", lw=0, label="where the best rate lies")
    ax.plot(k, lower, color=GREEN, lw=1, marker="o", ms=3, markevery=0.04, label="best scheme")
    ax.axhline(rate_upper_bound(), color="black", ls=":", lw=1)
    ax.set(xscale="log", xlim=(k[0], k[-1]), ylim=(0.65, 0.96))
    ax.set_title("Stopping-time codes", fontsize="medium")
    return canvas.finish(ax, "block length $k$", r"rate $k\,/\,(E[N] \log q)$", loc="lower right")


def entropy_bound(ax: Axes | None = None) -> Axes:
    """B_k / k beside the paper's estimate of it."""
    ax, k = canvas.axes(ax), _block_lengths(10**4)
    estimate = [2 / rate_upper_bound(n, "paper") - SUM_ENTROPY for n in k]
    exact = conditional_entropy_bound(k) / np.array(k, np.int64)
    ax.plot(k, exact, color=BLUE, lw=2, label=r"$B_k / k$, which tends to $1/2$")
    label = r"the paper's estimate, which tends to $0.75\,(\log 3 - 1)$"
    ax.plot(k, estimate, "--", color=ORANGE, label=label)
    ax.axhline(0.5, color="black", ls=":", lw=1)
    ax.set(xscale="log", xlim=(k[0], k[-1]))
    y_label = r"lower bound on $H(Z_1, Z_2 \mid \Sigma)\,/\,k$ (bits)"
    return canvas.finish(ax, "block length $k$", y_label, loc="upper right")


def staircase(ax: Axes | None = None, m: int = 4) -> Axes:
    """The paper's matrix A, with its ones shaded."""
    matrix, ax = _small_clumpy(m).staircase(), canvas.axes(ax)
    edges = np.arange(len(matrix) + 1, dtype=np.int64) - 0.5
    ax.stairs(matrix.sum(axis=0) - 0.5, edges, baseline=-0.5, fill=True, color=BLUE, lw=0)
    if len(matrix) <= 64:
        ax.hlines(edges, edges[0], edges[-1], color="white", lw=0.6)
        ax.vlines(edges, edges[0], edges[-1], color="white", lw=0.6)
    ax.set(xlim=edges[[0, -1]], ylim=edges[[-1, 0]], aspect="equal")
    ax.locator_params(integer=True)
    ax.set_title(f"The staircase, $m = {m}$", fontsize="medium")
    return canvas.finish(ax, "partition, largest first", "label")


def clumpy_pmf(ax: Axes | None = None, m: int = 4) -> Axes:
    """The clumpy distribution p*."""
    pmf, ax = _small_clumpy(m).pmf(), canvas.axes(ax)
    ax.bar(
        np.arange(len(pmf), dtype=np.int64), pmf, width=0.85 if len(pmf) <= 64 else 1, color=BLUE
    )
    ax.locator_params("x", integer=True)
    ax.set_title(f"The clumpy pmf, $m = {m}$", fontsize="medium")
    return canvas.finish(ax, "label", "probability")


def lorenz(
    ax: Axes | None = None, p: Vector = (5, 4, 4, 3, 3, 3, 3, 2), q: Vector | None = None
) -> Axes:
    """The Lorenz curves of Algorithm 1, from `q` down to `p`. At most 12 steps are drawn."""
    mixture = decompose(p, q)
    start = np.sort(mixture.q)[::-1]
    limits.LORENZ.check("the length of p", len(start))
    if not 0 < sum(start.tolist()) < math.inf:
        raise ValueError("p must have a positive, finite total to be drawn as shares")
    ax, steps = canvas.axes(ax), len(mixture.steps)

    def curve(vector: Array) -> Array:
        sums = np.cumsum([0, *vector.tolist()], dtype=object)
        return np.asarray(sums / sums[-1], np.float64)

    marks = max(1, len(start) // 16)
    first = "$p^*$, the clumpy vector" if q is None else "$q$"
    ax.plot(curve(start), "s-", color=BLUE, ms=5, markevery=marks, zorder=3, label=first)
    end, label = start, "the steps of Algorithm 1"
    for step, end in enumerate(mixture.vectors(), 1):
        if step < steps and step % -(-steps // _MOST_CURVES) == 0:
            ax.plot(curve(end), color=GREY, lw=0.8, label=label)
            label = "_"
    ax.plot(curve(end), "o--", color=ORANGE, ms=5, markevery=marks, label="$p$")
    ax.locator_params("x", integer=True)
    return canvas.finish(
        ax, "the $u$ largest entries", "their share of the total", loc="lower right"
    )


def rate_region(ax: Axes | None = None) -> Axes:
    """The rate region of the sum. For another problem, use `problem.rate_region().plot(ax)`."""
    return Problem.builtin("sum").rate_region().plot(ax)


def _block_lengths(largest: int) -> list[int]:
    return sorted({round(k) for k in np.geomspace(1, largest, 150).tolist()})


def _small_clumpy(m: int) -> Clumpy:
    return Clumpy(checks.integer("m", m, 0, limits.PLOT))
