"""Write a command's results to standard output, and its remarks to standard error."""

import sys
from collections.abc import Iterable, Sequence
from contextlib import AbstractContextManager
from itertools import chain, islice

from arithsum._cli.layouts import LAYOUTS, Facts, Row, as_text
from arithsum._runtime import bars

# Longer tables are streamed in plain columns.
_MOST_DRAWN = 500


def show(
    style: str,
    columns: Sequence[str],
    rows: Iterable[Row],
    facts: Facts | None = None,
    *,
    count: int = 0,
) -> None:
    """Write a table, and facts about it. With a `count` of its rows, slow ones show progress."""
    remaining = iter(rows)
    sample = list(islice(remaining, _MOST_DRAWN))
    if style == "table" and len(sample) < _MOST_DRAWN:
        draw(columns, sample)
        if facts:
            print()
            show_facts(style, facts)
        return
    layout = LAYOUTS[style](columns, sample, facts or {})
    sys.stdout.write(layout.head)
    with bars.reporter(count > 0 and bar_has_room(), count) as report:
        for done, row in enumerate(chain(sample, remaining)):
            sys.stdout.write((layout.between if done else "") + layout.row(row))
            report(done)
    sys.stdout.write(layout.tail)


def show_facts(style: str, facts: Facts) -> None:
    """Write named values that stand alone."""
    if style == "table":
        width = max(map(len, facts))
        for name, value in facts.items():
            print(f"{name:{width}}  {as_text(value)}")
    elif style == "json":
        sys.stdout.write(LAYOUTS[style]([], [], facts).head)
    else:
        show(style, list(facts), [list(facts.values())])


def note(text: str) -> None:
    """Write `text` as one line on standard error, if there is one: `pythonw` has none."""
    if sys.stderr is not None:
        print(" ".join(text.splitlines()), file=sys.stderr, flush=True)


def working() -> AbstractContextManager[object]:
    """Around work that cannot say how far it has come: a bar that shows life, after a second."""
    return bars.reporter(True)


def bar_has_room() -> bool:
    """Whether a bar can be drawn while rows are being written, which it cannot on one terminal."""
    return not sys.stdout.isatty()


def draw(columns: Sequence[str], rows: Sequence[Row]) -> None:
    """Draw a table for people. Prose wraps to the terminal; numbers are never cut."""
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    texts = [[as_text(cell) for cell in row] for row in rows]
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    needed = 0
    for cells in zip(columns, *texts, strict=True):
        longest = max(map(len, cells))
        prose = longest > 30 and any(" " in cell for cell in cells)
        least = max(24, *map(len, " ".join(cells).split())) if prose else longest
        table.add_column(Text(cells[0]), no_wrap=not prose, min_width=least, overflow="fold")
        needed += least + 3
    for row in texts:
        table.add_row(*map(Text, row))
    console = Console()
    width = max(console.width if console.is_terminal else 140, needed)
    # On a dumb terminal, rich ignores a width that comes without a height.
    console.size = width, console.height
    with console.capture() as captured:
        console.print(table)
    print("\n".join(line.rstrip() for line in captured.get().splitlines()))
