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
def meeting(z1: Bits, z2: Bits, k: int, tail1: int, tail2: int) -> tuple[int, int, int, bool]: ...
def round_trips(
    source1: Bits,
    source2: Bits,
    source3: Bits,
    k: int,
    half: int,
    relay: bool,
    bmi2: bool,
    start: int,
    stop: int,
    scratch: Words,
) -> tuple[int, int, int]: ...
