from fractions import Fraction

from flint import arb, ctx, fmpq

from arithsum._numbers import balls


def test_the_ends_of_a_ball():
    low, high = balls.ends(arb(3, 0.25))
    assert low + high == 6
    assert Fraction(1, 2) <= high - low < Fraction(501, 1000)


def test_the_larger_number_stays_exact_only_if_it_certainly_is_the_larger():
    half, near = fmpq(1, 2), arb(0.5, 0.125)
    assert balls.larger(half, arb(0.25, 0.125)) is balls.larger(fmpq(1, 3), half) is half
    assert balls.larger(half, half) is half
    for found in (balls.larger(half, near), balls.larger(near, half)):
        assert found.contains(arb(0.5))
        assert found.contains(arb(0.625))


def test_an_inner_section_cannot_lower_the_precision():
    before = ctx.prec
    with balls.precision(200):
        with balls.precision(100):
            assert ctx.prec == 200
        with balls.precision(300):
            assert ctx.prec == 300
        assert ctx.prec == 200
    assert ctx.prec == before


def test_accuracy_survives_cancellation():
    ball = balls.accurate(lambda: (arb.pi() + arb(10) ** 90) - arb(10) ** 90, 100)
    assert ball.rel_accuracy_bits() >= 100
