import decimal
import math
from decimal import Decimal
from fractions import Fraction

import pytest
from flint import arb, fmpq
from hypothesis import given
from hypothesis import strategies as st

from arithsum._numbers.rounding import to_digits, to_places

MODES = {
    "lower": decimal.ROUND_FLOOR,
    "upper": decimal.ROUND_CEILING,
    "nearest": decimal.ROUND_HALF_UP,
}


def test_a_ball_is_rounded_by_its_outer_end():
    ball = arb(0.5, 0.0625)
    assert [str(to_places(ball, 2, side)) for side in ("lower", "upper")] == ["0.43", "0.57"]
    assert [str(to_digits(ball, 2, side)) for side in MODES] == ["0.43", "0.57", "0.50"]
    assert str(to_digits(ball, 2, "upper", divisor=10)) == "0.057"


@pytest.mark.parametrize("side", MODES)
@given(above=st.integers(1, 10**30), below=st.integers(1, 10**30), digits=st.integers(1, 35))
def test_rationals_round_as_decimals_do(side, above, below, digits):
    expected = decimal.Context(digits, MODES[side]).divide(above, below)
    assert to_digits(fmpq(above, below), digits, side) == expected


@pytest.mark.parametrize("power", [-400, -1, 0, 1, 400])
def test_the_number_of_digits_beside_a_power_of_ten(power):
    ten = fmpq(10) ** power
    assert to_digits(ten, 3, "lower").as_tuple().digits == (1, 0, 0)
    assert to_digits(ten * (1 - fmpq(1, 10**40)), 3, "lower").as_tuple().digits == (9, 9, 9)


def test_exact_and_infinite_values():
    assert to_places(Fraction(3, 5), 3, "lower") == to_places(fmpq(3, 5), 3, "upper")
    assert to_digits(arb(0), 5) == Decimal(0)
    assert to_places(arb.pos_inf(), 3, "upper") == to_digits(arb.pos_inf(), 3, "upper") == math.inf
