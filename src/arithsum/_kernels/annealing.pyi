from arithsum._base.types import Indices, IntArray

def walk(
    words: Indices,
    spread: Indices,
    prefixes: Indices,
    alphabet: int,
    first: int,
    delimited: bool,
    movers: Indices,
    temperature: float,
    steps: int,
    seed: int,
    record: int,
    best: Indices,
    moments: IntArray,
    leaves: Indices,
) -> int: ...
