from arithsum._base.types import Indices, IntArray, Words

ZERO_BITS: int
TALLY_COLUMNS: int

def check_groups(
    group_starts: Indices,
    group_copies: Indices,
    member_x3: Indices,
    member_keys: Indices,
    row_starts: Indices,
    entries: Indices,
    label_copies: Indices,
    start: int,
    stop: int,
    seen: Words,
    tally: IntArray,
) -> tuple[int, int] | None: ...
