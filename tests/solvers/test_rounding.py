from decimal import ROUND_HALF_UP, Decimal
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from extremum.solvers.rounding import decimals, fixed, rounded, rounded_float, scientific


@pytest.mark.parametrize(
    ("value", "digits", "text"),
    [
        (2.675, 2, "2.68"),
        (0.125, 2, "0.13"),
        (-0.125, 2, "-0.13"),
        (-0.0004, 3, "0.000"),
        (0.1 + 0.2, 3, "0.300"),
        (Fraction(2, 3), 3, "0.667"),
        (2.5, 0, "3"),
    ],
)
def test_halves_go_away_from_zero(value, digits, text):
    assert fixed(value, digits) == text


@given(st.decimals(-1000, 1000, places=5), st.integers(0, 5))
def test_rounding_agrees_with_the_decimal_module(number, digits):
    wanted = number.quantize(Decimal(10) ** -digits, ROUND_HALF_UP)
    assert rounded(float(number), digits) == wanted
    assert rounded_float(float(number), digits) == float(wanted)


@pytest.mark.parametrize(
    ("value", "parts"),
    [(2.014481e47, ("2.014", 47)), (-99_996, ("-1.000", 5)), (0.001, ("1.000", -3))],
)
def test_scientific(value, parts):
    assert scientific(value) == parts


def test_decimals():
    assert [decimals(v) for v in (3, 0.125, Fraction(1, 50), Fraction(1, 3))] == [0, 3, 2, None]
