from arithsum._base.types import Bits, Indices, IntArray

EMPTY: int
INTEGER: int
DECIMAL: int
TEXT: int
QUOTED: int

def split(
    data: bytes,
    delimiter: int,
    comments: bool,
    starts: Indices,
    ends: Indices,
    kinds: Bits,
    firsts: Indices,
    lines: Indices,
    remarks: Indices,
) -> int: ...
def integers(data: bytes, starts: Indices, ends: Indices, out: IntArray) -> None: ...
