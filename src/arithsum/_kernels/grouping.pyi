from arithsum._base.types import Indices, IntArray

def number_labels(
    labels: IntArray,
    start: int,
    stop: int,
    count: int,
    slots: Indices,
    distinct: IntArray,
    out: Indices,
) -> int: ...
def scatter(keys: Indices, start: int, stop: int, cursors: Indices, out: Indices) -> None: ...
def find_translates(
    starts: Indices,
    cells: Indices,
    spread: Indices,
    k: int,
    start: int,
    stop: int,
    slots: Indices,
    originals: Indices,
) -> None: ...
