"""The entropy of any weights."""

import math

import numpy as np

from arithsum._base import checks
from arithsum._base.display import briefly
from arithsum._base.types import Number, Vector
from arithsum._kernels import entropy as kernel
from arithsum._runtime import parallel, simd

_SHARD = 2**18
_SHORT = 256
_ERROR = 1e-14


def entropy(weights: Vector, base: Number = 2, *, threads: int | None = None) -> float:
    """Shannon entropy of `weights / sum(weights)`, in bits unless `base` says otherwise.

    Weights are floats, integers of any size or Fractions. In bits, the error is at most
    1e-14 · max(1, H).

    Examples
    --------
    >>> entropy([2, 1, 1])
    1.5
    """
    base = checks.number("base", base)
    if base <= 1 or math.log2(base) == 0:
        raise ValueError(f"base must be clearly above 1, not {briefly(base)}")
    given = array = checks.vector("weights", weights)
    if array.dtype == object:
        checks.require_all("weights", array, array >= 0, "at least 0")
        array = array / (array.max() or 1)
    values = checks.floats("weights", array)
    if len(values) <= _SHORT and values.min() >= 0 and 0 < values.max() < math.inf:
        # Cheap at this length, and it makes weights such as (6, 3, 3) come out exact.
        # Old versions of NumPy report an overflow here that is not real.
        with np.errstate(all="ignore"):
            values = values / values.max()

    avx2 = simd.use_avx2()
    shards = parallel.run(
        lambda start, stop: kernel.sums(values, avx2, start, stop),
        parallel.split(len(values), _SHARD),
        threads,
    )
    top = max(exponent for exponent, _, _ in shards)
    total = math.fsum(math.ldexp(t, e - top) for e, t, _ in shards)
    moment = math.fsum(math.ldexp(m + (e - top) * t, e - top) for e, t, m in shards)
    if math.isnan(total):
        good = np.isfinite(values) & (values >= 0)
        checks.require_all("weights", given, good, "finite and at least 0")
    if total == 0:
        raise ValueError("weights are all 0; at least one must be positive")
    bits = math.log2(total) - moment / total
    if bits < _ERROR and (bits < 0 or np.count_nonzero(values) == 1):
        return 0.0
    return bits / math.log2(base)
