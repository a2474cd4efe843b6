import pickle
import subprocess
import sys
from fractions import Fraction

import pytest

from extremum.solvers.errors import InputError, LimitError
from extremum.solvers.formulas import (
    FormulaError,
    natural_order,
    other_readings,
    parse,
    parse_condition,
    parse_relations,
)


@pytest.mark.parametrize(
    ("typed", "text"),
    [
        ("8x^3 - 72x + 0.10", "8*x^3 - 72*x + 0.1"),
        ("4x1x2 + x_1 + x10", "4*x1*x2 + x1 + x10"),
        ("2 sin x cos x", "2*sin(x)*cos(x)"),
        ("sin 2x + sin^2 x + sin^2(x) + sin x^2", "sin(2*x) + sin(x)^2 + sin(x)^2 + sin(x^2)"),
        ("xsinx + axy + 2pix + xe^x", "x*sin(x) + a*x*y + 2*pi*x + x*e^x"),
        ("sin x e^x", "sin(x)*e^x"),
        ("ln ln x", "ln(ln(x))"),
        (
            "tg x + arctg(x) + ch x + log(x) + SQRT(2)",
            "tan(x) + atan(x) + cosh(x) + ln(x) + sqrt(2)",
        ),
        ("log_2(x) + log10(x)", "ln(x)/ln(2) + lg(x)"),
        ("||x| - 1| + 2|x||y|", "abs(abs(x) - 1) + 2*abs(x)*abs(y)"),
        ("-x^2 + 2^-x + 2^3^x", "-x^2 + 2^(-x) + 2^(3^x)"),
        ("x**2 − 3·y", "x^2 - 3*y"),
        ("a/b/c + 1/2x + x*-2", "a/b/c + 1/2*x + x*(-2)"),
        ("x - -2 - (y + 1)", "x + 2 - (y + 1)"),
        ("1e-3 + 2e^x + 3e + 2e-x", "0.001 + 2*e^x + 3*e + 2*e - x"),
        ("lambda1(x - 1) + αx", "lambda1*(x - 1) + alpha*x"),
        ("piecewise((x, 0 < x <= 1), (1, true))", "piecewise((x, 0 < x <= 1), (1, otherwise))"),
    ],
)
def test_reading(typed, text):
    assert parse(typed).text == text
    assert parse(text).text == text


def test_known_names_win():
    assert parse("cost*x + 2rate", ["cost", "rate"]).names == ("cost", "rate", "x")
    assert parse("2e+1", ["e"]).substitute({"e": 5}).fraction == 11
    assert parse("a_1 + a1 + a12", ["a_1"]).names == ("a_1", "a12")
    assert parse("sin(s) + pi*p", ["s", "p"]).names == ("p", "s")


def test_decimals_are_exact():
    assert parse("0.1 + 0.2").fraction == Fraction(3, 10)


@pytest.mark.parametrize(
    ("text", "position", "words"),
    [
        ("2*sni(x)", 2, 'Did you mean "sin"'),
        ("sinn(x)", 0, 'Did you mean "sin"'),
        ("In(x)", 0, 'Did you mean "ln"'),
        ("x + price", 4, "not a known function or name"),
        ("exec(1)", 0, "not a known function"),
        ("x.real", 1, "cannot stand"),
        ("(x + 1", 0, "never closed"),
        ("x + 1)", 5, "closes nothing"),
        ("x +", 3, "ends too early"),
        ("x + * 2", 4, "missing before"),
        ("1,5x", 1, "decimals with a point"),
        ("(x + 1)2", 7, "sign is missing"),
        ("f = x^2", 2, "not a relation"),
        ("2х", 1, "not a Latin letter"),
        ("x²", 1, "power with ^"),
        ("|2|x|-1|", 4, "two ways"),
        ("x + 1e-3x", 4, "two ways"),
        ("sin^-1 x", 3, "unclear"),
        ("root(x)", 0, "takes 2 arguments"),
        ("2 + sqrt", 4, "needs its argument"),
    ],
)
def test_errors_point_at_the_character(text, position, words):
    with pytest.raises(FormulaError) as caught:
        parse(text)
    reason, shown, caret = str(pickle.loads(pickle.dumps(caught.value))).split("\n")
    assert words in reason
    assert (shown.strip(), caret.index("^") - 4) == (text, position)


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        ("9^9^9^9", "exponent"),
        ("1e999999", "exponent"),
        ("(x^999)^999", "exponent"),
        ("exp(exp(exp(9)))", "exponent"),
        ("((9^999)^999)^999", "digits"),
        ("9^999*9^999*9^999", "digits"),
        ("(" * 5000 + "x" + ")" * 5000, "characters"),
        ("(" * 51 + "x" + ")" * 51, "nesting"),
        ("x^" * 500 + "x", "nesting"),
        ("x/" * 500 + "x", "nesting"),
        ("sin " * 400 + "x", "nesting"),
    ],
    ids=lambda value: value[:20],
)
def test_limits(text, limit):
    with pytest.raises(LimitError, match=limit):
        parse(text)


def test_limits_hold_after_substitution():
    with pytest.raises(LimitError, match="exponent"):
        parse("a^a^a^a").substitute({"a": 9})
    with pytest.raises(LimitError, match="terms"):
        parse("(x + y + z)^99").expanded()


def test_a_chain_is_its_links():
    low, high = parse_relations("0 <= x1 ≤ a")
    assert (low.text, high.substitute({"a": 2}).gap.text) == ("0 <= x1", "x1 - 2")
    for text in ("x + 1", "x < 1 or x > 2"):
        with pytest.raises(FormulaError):
            parse_relations(text)


@pytest.mark.parametrize(
    ("text", "holds"),
    [
        ("a + 0.2 = 0.3", True),
        ("a + 0.2 > 0.3", False),
        ("sqrt(a)^2 = a", True),
        ("sqrt(a)^2 < a", False),
        ("0 < a < sqrt(2) and not (b > 3 or b < 3)", True),
        ("gcd(b, 6) = 3 and mod(-b, 5) = 2 and denominator(a) = 10", True),
        ("1/(b - 3) != 0", False),
        ("-inf < a < inf", True),
    ],
)
def test_conditions(text, holds):
    assert parse_condition(text).holds({"a": parse("0.1"), "b": 3}) is holds


def test_a_name_without_a_value_is_named():
    with pytest.raises(InputError, match='"c"'):
        parse_condition("a < c").holds({"a": 1})


def test_other_readings():
    assert [f.text for f in other_readings("1/2x")] == ["1/(2*x)"]
    assert [f.text for f in other_readings("e^-2x")] == ["e^(-2*x)"]
    assert other_readings("x^2y + sin(x)/2") == []


def test_natural_order():
    assert natural_order(["x10", "y", "x2", "x", "x2"]) == ("x", "x2", "x10", "y")


def test_sympy_waits_until_it_is_needed():
    script = (
        "import sys; from extremum.solvers.formulas import parse;"
        "parse('x sin x').diff('x').latex(); print('sympy' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "False"
