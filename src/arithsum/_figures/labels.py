"""Distributions of labels: the staircase, the clumpy pmf, and Lorenz curves."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from arithsum._base.types import Array, Bits, FloatArray
from arithsum._figures import canvas
from arithsum._figures.canvas import BLUE, GREY, ORANGE

if TYPE_CHECKING:
    from matplotlib.axes import Axes


_MOST_OUTLINED = 64


def staircase(ax: Axes, m: int, matrix: Bits) -> Axes:
    edges = np.arange(len(matrix) + 1, dtype=np.float64) - 0.5
    heights = matrix.sum(axis=0, dtype=np.int64) - 0.5
    ax.stairs(heights, edges, baseline=-0.5, fill=True, color=BLUE, lw=0)
    if len(matrix) <= _MOST_OUTLINED:
        ax.hlines(edges, edges[0], edges[-1], color="white", lw=0.6)
        ax.vlines(edges, edges[0], edges[-1], color="white", lw=0.6)
    ax.set(xlim=edges[[0, -1]], ylim=edges[[-1, 0]], aspect="equal")
    ax.locator_params(integer=True)
    return canvas.finish(ax, "partition, largest first", "label", title=f"The staircase, $m = {m}$")


def clumpy_pmf(ax: Axes, m: int, pmf: FloatArray) -> Axes:
    ax.bar(range(len(pmf)), pmf, width=0.85 if len(pmf) <= _MOST_OUTLINED else 1, color=BLUE)
    ax.locator_params("x", integer=True)
    return canvas.finish(ax, "label", "probability", title=f"The clumpy pmf, $m = {m}$")


def lorenz(ax: Axes, start_label: str, start: Array, between: Sequence[Array], end: Array) -> Axes:
    """The curves of sorted vectors, from `start` down to `end`."""
    marks: dict[str, Any] = {"ms": 5, "markevery": max(1, len(start) // 16)}
    ax.plot(_shares(start), "s-", color=BLUE, zorder=3, label=start_label, **marks)
    for step, vector in enumerate(between):
        label = "_" if step else "Algorithm 1"
        ax.plot(_shares(vector), color=GREY, lw=0.8, label=label)
    ax.plot(_shares(end), "o--", color=ORANGE, label="$p$", **marks)
    ax.locator_params("x", integer=True)
    return canvas.finish(ax, "the $u$ largest entries", "their share of the total", "above", 3)


def _shares(vector: Array) -> FloatArray:
    sums = np.cumsum([0, *vector.tolist()], dtype=object)
    return np.asarray(sums / sums[-1], np.float64)
