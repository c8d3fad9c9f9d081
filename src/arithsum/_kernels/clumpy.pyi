from arithsum._base.types import FloatArray, IntArray

EXPANSION_FROM: int
CLUMPY_COEFFICIENTS: tuple[float, ...]
BOUND_COEFFICIENTS: tuple[float, ...]

def clumpy_entropies(m: IntArray, start: int, stop: int, out: FloatArray) -> None: ...
def entropy_bounds(k: IntArray, start: int, stop: int, out: FloatArray) -> None: ...
