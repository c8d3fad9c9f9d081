"""Write a figure to a file."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from arithsum._base import checks, extras
from arithsum._figures import canvas
from arithsum._files.writing import replacing

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Without dates, the same figure gives the same bytes.
_METADATA: dict[str, dict[str, Any]] = {
    ".png": {},
    ".svg": {"Date": None},
    ".pdf": {"CreationDate": None},
}


@contextmanager
def saved_to(path: Path, size: canvas.Size | None = None) -> Iterator[Figure]:
    """A figure to draw on, then saved whole or not at all. Without a size it is cropped."""
    suffix = checks.choice(f"the ending of {path}", path.suffix.lower(), _METADATA)
    with extras.needs("plot"):
        from matplotlib import rc_context
        from matplotlib.figure import Figure
    # Journals ask for TrueType fonts in a PDF.
    with rc_context({"svg.hashsalt": "arithsum", "pdf.fonttype": 42}):
        figure = Figure(canvas.inches(size), layout="constrained")
        yield figure
        with replacing(path) as file:
            figure.savefig(
                file,
                format=suffix[1:],
                dpi=200,
                metadata=_METADATA[suffix],
                bbox_inches=None if size else "tight",
            )
