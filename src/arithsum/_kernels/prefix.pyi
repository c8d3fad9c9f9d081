from arithsum._base.types import Bits, Words

def pack(symbols: Bits, avx2: bool, start: int, stop: int, out: Words) -> bool: ...
def unpack(words: Words, avx2: bool, start: int, stop: int, out: Bits) -> None: ...
def write_fixed(
    x: Bits, x3: Bits, k: int, first: int, last: int, start: int, stop: int, out: Words
) -> int: ...
def write_tail(
    x: Bits,
    x3: Bits,
    first: int,
    last: int,
    position: int,
    bmi2: bool,
    start: int,
    stop: int,
    out: Words,
) -> int: ...
def write_relay(
    x3: Bits, first: int, last: int, position: int, start: int, stop: int, out: Words
) -> None: ...
def tail_length(z: Bits, first: int, last: int, start: int, stop: int) -> int: ...
def write_sum(
    z1: Bits,
    z2: Bits,
    position1: int,
    position2: int,
    first: int,
    last: int,
    mirror: int,
    avx2: bool,
    bmi2: bool,
    start: int,
    stop: int,
    out: Bits,
) -> None: ...
