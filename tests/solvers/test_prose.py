import pytest

from extremum.solvers.errors import InputError
from extremum.solvers.formulas import parse
from extremum.solvers.prose import filled

VALUES = {name: parse(text) for name, text in {"a": "1", "b": "-3", "c": "12", "m": "-1"}.items()}


@pytest.mark.parametrize(
    ("text", "result"),
    [
        ("${{a}}x + {{ b }}$", "$x - 3$"),
        ("$x - {{b}}y + {{m}}z$", "$x + 3y - z$"),
        ("${{m}}x$", "$-x$"),
        ("${{b}}^2$", r"$\left(-3\right)^2$"),
        (r"$2 \cdot {{b}}$", r"$2 \cdot \left(-3\right)$"),
        ("$x^{{c}} + x^{{{c}}} + x^{{2}}$", "$x^{12} + x^{12} + x^{{2}}$"),
        ("${{ a*x + b }}$", "$x - 3$"),
        ("{{ c }} kg + {{ a }} x", "12 kg + 1 x"),
    ],
)
def test_holes_read_as_a_textbook_prints_them(text, result):
    assert filled(text, VALUES) == result


@pytest.mark.parametrize("hole", ["k", "''.__class__", "open('secret').read()"])
def test_a_hole_is_a_formula_of_the_parameters_and_nothing_else(hole):
    with pytest.raises(InputError, match=r"\{\{"):
        filled(f"Find {{{{ {hole} }}}}", VALUES)
