from arithsum._base.types import Indices, IntArray, Words

MOST_GROUPS: int
TALLY_COLUMNS: int

def check_groups(
    group_starts: Indices,
    group_copies: Indices,
    member_x3: Indices,
    member_sums: Indices,
    row_starts: Indices,
    entries: Indices,
    start: int,
    stop: int,
    seen: Words,
    tally: IntArray,
) -> tuple[int, int] | None: ...
