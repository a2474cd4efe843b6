from io import StringIO

import pytest
from rich.console import Console

from extremum.solvers.errors import InputError
from extremum.solvers.formulas import parse
from extremum.solvers.prose import prose
from extremum.solvers.working import approximately, decimal, each, interval, math, say, table
from extremum.templates import terminal
from extremum.templates.document import Cell, Display, Math, Paragraph, Text
from extremum.templates.language import language, verbatim
from support.printed import linear, problem, search

EN, RU, UK = map(language, ("en", "ru", "uk"))


@pytest.mark.parametrize(
    ("value", "english", "russian"),
    [
        (0.1 + 0.2, "0.300", "0,300"),
        (-0.0004, "0.000", "0,000"),
        (decimal(2.675, 2), "2.68", "2,68"),
        (-2.014e47, "−2.014·10⁴⁷", "−2,014·10⁴⁷"),
        (["1.5", 2], "(1.5, 2)", "(1,5; 2)"),
        ("tan(x) + atan(x) + ln(x)", "tan x + arctan x + ln x", "tg x + arctg x + ln x"),
        ("0 <= x1 <= 2.5", "0 ≤ x₁ ≤ 2.5", "0 ≤ x₁ ≤ 2,5"),
        ("cost*x", "cost·x", "cost·x"),
        (approximately("-79/27"), "−79/27 ≈ −2.926", "−79/27 ≈ −2,926"),
        (approximately("1/4"), "1/4 = 0.25", "1/4 = 0,25"),
        (approximately("4"), "4", "4"),
        (approximately("inf"), "∞", "∞"),
        (approximately(["1", "sqrt(2)"]), "(1, √2) ≈ (1, 1.414)", "(1; √2) ≈ (1; 1,414)"),
        (interval("-inf", "inf"), "(−∞, +∞)", "(−∞; +∞)"),
        (interval(0, "0.5", (False, True)), "(0, 0.5]", "(0; 0,5]"),
        (each([1, "2.5"]), "1, 2.5", "1; 2,5"),
        (verbatim("1/2x $<<"), "1/2x $<<", "1/2x $<<"),
        (None, "", ""),
    ],
)
def test_notation(value, english, russian):
    assert (EN.plain(value), RU.plain(value), UK.plain(value)) == (english, russian, russian)


@pytest.mark.parametrize(
    ("form", "value", "latex"),
    [
        ("1 + <<a>>", -2, "1 + (-2)"),
        ("1 - <<a>>", 2, "1 - 2"),
        ("x = <<a>>", -2, "x = -2"),
        (r"x \le<<a>>", "-y", r"x \le-y"),
        (r"x \le<<a>>", "y", r"x \le y"),
        ("f(<<a>>)", -2, "f(-2)"),
        ("<<a>>^2", -2, "(-2)^2"),
        ("<<a>>^2", "1/2", r"\left(\frac{1}{2}\right)^2"),
        ("<<a>>^2", "x^3", "(x^{3})^2"),
        ("<<a>>^2", "x1", "x_{1}^2"),
        ("1 - <<a>>", "x + 1", "1 - (x + 1)"),
        ("1 + <<a>>", "x + 1", "1 + x + 1"),
        (r"<<a>> \cdot 2", "x - 1", r"(x - 1) \cdot 2"),
        (r"<<a>>\,dx", "x - 1", r"(x - 1)\,dx"),
        (r"\lambda <<a>>", "x - 1", r"\lambda (x - 1)"),
        (r"\lambda_1 <<a>>", "x - 1", r"\lambda_1 (x - 1)"),
        (r"\frac{1}{2} <<a>>", "x - 1", r"\frac{1}{2} (x - 1)"),
        (r"\text{so } <<a>>", "x - 1", r"\text{so } x - 1"),
        ("1/<<a>>", "2*x", "1/(2x)"),
        (r"2 \cdot <<a>>", decimal(-1, 1), r"2 \cdot (-1.0)"),
        ("x_<<a>>", 12, "x_{12}"),
    ],
)
def test_a_value_keeps_its_meaning_in_a_hole(form, value, latex):
    assert EN.latex(math(form, a=value)) == latex


def test_a_phrase_may_stand_inside_mathematics():
    assert RU.latex(math("x, <<a>>", a=say("sheet.problem", n=2))) == r"x, \text{Задача 2}"


def test_prose_has_paragraphs_displays_and_dollars():
    text = "It costs \\${{ a }},\nso\n\n$$x + {{ a }}$$. Then \\(y\\) is 5%."
    assert RU.blocks([prose(text, {"a": parse("-2.5")})]) == [
        Paragraph((Text("It costs $−2,5, so"),)),
        Display(r"x - 2{,}5\,."),
        Paragraph((Text("Then "), Math("y"), Text(" is 5%."))),
    ]


def test_prose_falls_back_to_another_language():
    item = prose({"ru": "по-русски", "en": "in English"}, {})
    assert (RU.plain(item), UK.plain(item)) == ("по-русски", "in English")


def test_an_open_dollar_is_an_error_with_its_cure():
    with pytest.raises(InputError, match=r'"5 each" is not closed.*write \\\$'):
        EN.plain(prose("They cost $5 each", {}))


def test_an_unknown_language_is_named():
    with pytest.raises(InputError, match='no language "de"'):
        language("de")


def test_numbers_in_a_table_are_text_and_short_rows_are_padded():
    (block,) = RU.blocks([table([1, 2, 3], [[-1.5, ["1/2", 2]]])])
    assert block.rows == ((Cell((Text("−1,500"),)), Cell((Text("(1/2; 2)"),)), Cell(())),)


def shown(issued, words=EN):
    console = Console(file=StringIO(), width=100)
    terminal.show(issued, words, console)
    return " ".join(console.file.getvalue().split())


def test_the_terminal_shows_the_answer_before_the_working():
    text = shown(search(), RU)
    assert text.index("x* = 1,736") < text.index("│ 1,500 │ −92,049 │ f(x₁) < f(x₂) │")
    assert "[1/2]" in shown(linear())


def test_a_statement_cannot_control_the_terminal():
    assert "[red] [2J" in shown(problem("[red]\x1b[2J"))
