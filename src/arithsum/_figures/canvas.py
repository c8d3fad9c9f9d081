"""What all figures share. Curves differ in dashes and markers, so they survive printing in grey."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from arithsum._base import extras
from arithsum._base.display import briefly

if TYPE_CHECKING:
    from matplotlib.axes import Axes

SIZE = (6.4, 4.0)
# From Okabe and Ito's palette, which colour-blind readers can tell apart.
BLUE, ORANGE, GREEN, PURPLE, GREY = "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#777777"


def axes(ax: Axes | None) -> Axes:
    """The caller's axes, or those of a new figure."""
    if ax is None:
        with extras.needs("plot"):
            from matplotlib import pyplot
        _, ax = pyplot.subplots(figsize=SIZE, layout="constrained")
    elif not hasattr(ax, "spines"):
        raise TypeError(
            f"ax must be a matplotlib axis or None, not {briefly(ax)}; pass other arguments by "
            "name, such as m=4"
        )
    return ax


def finish(ax: Axes, x_label: str, y_label: str, **legend: Any) -> Axes:
    ax.set(xlabel=x_label, ylabel=y_label)
    ax.spines[["top", "right"]].set_visible(False)
    if legend:
        ax.legend(**{"frameon": False, "fontsize": "small", "handlelength": 3} | legend)
    return ax
