"""The rate bounds as floats."""

from flint import arb

from arithsum._clumpy.entropies import conditional_entropy_bound
from arithsum._numbers import balls
from arithsum._rates import upper
from arithsum._rates.ladder import RateBounds, block_length, converted, ladder, scheme_rates

_FLOAT_ERROR = 1e-14


def rate_upper_bound(
    k: int | None = None, method: str = "best", model: str = "stopping-time"
) -> float:
    """A rate that no zero-error code of block length `k` exceeds; `k=None` is the limit.

    `method` is "paper" (the paper's estimate of B_k), "clumpy" (B_k itself), "flip" (infinite
    where it says nothing) or "best". `model` is "stopping-time" (the paper's) or "self-delimiting".
    The flip bounds are this project's own, and are not peer-reviewed.

    Examples
    --------
    >>> round(rate_upper_bound(method="paper"), 6), round(rate_upper_bound(method="clumpy"), 6)
    (0.888889, 0.865322)
    >>> round(rate_upper_bound(1000), 6), rate_upper_bound(1000, model="self-delimiting")
    (0.826988, 0.8)
    """
    with balls.precision(balls.FLOAT_BITS):
        return float(upper.upper_bound(block_length(k), method, model, _entropy_bound))


def rate_lower_bound(k: int | None = None) -> float:
    """The rate of the best binary scheme at block length `k`; `k=None` is the limit.

    The schemes are self-delimiting, so the bound holds in both models.

    Examples
    --------
    >>> round(rate_lower_bound(1000), 6), rate_lower_bound()
    (0.795984, 0.8)
    """
    with balls.precision(balls.FLOAT_BITS):
        return max(map(float, scheme_rates(block_length(k), "self-delimiting").values()))


def rate_bounds(k: int | None = None, model: str = "stopping-time") -> RateBounds[float]:
    """Every bound at block length `k`, and the tightest two that hold in `model`.

    Examples
    --------
    >>> rate_bounds(1).bounds[1]
    RateBound(name='clumpy', side='upper', value=0.8, model='stopping-time', source='arithsum')
    """
    return converted(float_ladder(k, model), float)


def float_ladder(k: int | None, model: str) -> RateBounds[balls.Real]:
    """Rationals and balls, from the float B_k and its error bound."""
    with balls.precision(balls.FLOAT_BITS):
        return ladder(k, model, _entropy_bound)


def _entropy_bound(k: int) -> arb:
    value = conditional_entropy_bound(k)
    return arb(value, _FLOAT_ERROR * value)
