"""The rate bounds as floats."""

from arithsum._numbers import balls
from arithsum._rates import sums, upper
from arithsum._rates.ladder import RateBounds, block_length, converted, ladder, scheme_rates


def rate_upper_bound(
    k: int | None = None, method: str = "best", model: str = "stopping-time"
) -> float:
    """A rate that no zero-error code of block length `k` exceeds; `k=None` is the limit.

    `method` is "paper" (the paper's estimate of B_k), "clumpy" (B_k itself), "flip" (infinite
    where it says nothing), "median", "counting" (for fixed length alone) or "best". `model` is
    "stopping-time" (the paper's), "self-delimiting" or "fixed-length". The flip and median bounds
    are this project's own, and are not peer-reviewed.

    Examples
    --------
    >>> round(rate_upper_bound(method="paper"), 6), round(rate_upper_bound(method="clumpy"), 6)
    (0.888889, 0.865322)
    >>> round(rate_upper_bound(1000), 6), rate_upper_bound(1000, model="self-delimiting")
    (0.812551, 0.8)
    """
    with balls.precision(balls.FLOAT_BITS):
        return float(upper.upper_bound(block_length(k), method, model, sums.FLOATS))


def rate_lower_bound(k: int | None = None, model: str = "self-delimiting") -> float:
    """The rate of the best binary scheme in `model` at block length `k`; `k=None` is the limit.

    Examples
    --------
    >>> round(rate_lower_bound(1000), 6), round(rate_lower_bound(1000, "stopping-time"), 6)
    (0.795984, 0.798585)
    """
    with balls.precision(balls.FLOAT_BITS):
        return max(map(float, scheme_rates(block_length(k), model).values()))


def rate_bounds(k: int | None = None, model: str = "stopping-time") -> RateBounds[float]:
    """Every bound at block length `k`, and the tightest two that hold in `model`.

    Examples
    --------
    >>> rate_bounds(1).bounds[1]
    RateBound(name='clumpy', side='upper', value=0.8, model='stopping-time', source='arithsum')
    """
    return converted(float_ladder(k, model), float)


def float_ladder(k: int | None, model: str) -> RateBounds[balls.Real]:
    """Rationals and balls, from sums in floats and their error bounds."""
    with balls.precision(balls.FLOAT_BITS):
        return ladder(k, model, sums.FLOATS)
