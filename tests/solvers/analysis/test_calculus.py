import random

import pytest
from scipy.differentiate import derivative

from extremum.solvers.errors import ExtremumError
from extremum.solvers.formulas import parse
from extremum.solvers.kinds import build
from support.reference import mismatch, problems

REFERENCE = problems("domain", "level-curves", "derivatives", "differential", "gradient")


def case(kind, f, expect, **keys):
    return {"id": f"{kind} {f}", "kind": kind, "f": f, "expect": expect, **keys}


CLASSICS = [
    case("domain", "sqrt(x + y + 1)/(x - 1)", {"conditions": ["x + y >= -1", "x != 1"]}),
    case("domain", "x*ln(y^2 - x)", {"conditions": ["x < y^2"]}),
    case("domain", "1/sqrt(4 - x^2 - y^2)", {"conditions": ["x^2 + y^2 < 4"]}),
    case("domain", "asin(x/2) + sqrt(x*y)", {"conditions": ["-2 <= x <= 2", "x*y >= 0"]}),
    case("domain", "1/(x*ln(x + y))", {"conditions": ["x != 0", "x + y > 0", "x + y != 1"]}),
    case("domain", "sqrt(ln(x)) + cbrt(y)", {"conditions": ["x >= 1"]}),
    case("domain", "ln(1 + x^2 + y^2)", {"conditions": []}),
    case("level-curves", "sqrt(9 - x^2 - y^2)", {"curves": ["x^2 + y^2 = 5"]}, levels=[2]),
    case("level-curves", "3e^(x*y) - 1", {"curves": ["x*y = 0", "x*y = ln(2)"]}, levels=[2, 5]),
    case("level-curves", "2/(x^2 + y^2)^(1/2)", {"curves": ["x^2 + y^2 = 1/4"]}, levels=[4]),
    case("level-curves", "atan(y/x)", {"curves": ["y/x = 1"]}, levels=["pi/4"]),
    case("derivatives", "x^y", {"derivatives": ["x^(y - 1)*(1 + y*ln(x))"]}, wrt=[["x", "y"]]),
    case("derivatives", "atan(y/x)", {"values": ["1/2"]}, wrt=[["x", "x"]], at=[1, 1]),
    case("differential", "cbrt(x*y)", {"partials": ["cbrt(y/x^2)/3", "cbrt(x/y^2)/3"]}),
    case("gradient", "x^2*y^3 - 4y", {"directional": "32/sqrt(29)"}, at=[2, -1], direction=[2, 5]),
    case("gradient", "x*sin(y*z)", {"gradient": [0, 0, 3], "norm": 3}, at=[1, 3, 0]),
]


@pytest.mark.parametrize("table", REFERENCE + CLASSICS, ids=lambda table: table["id"])
def test_known_answers(table):
    assert mismatch(table) is None


@pytest.mark.parametrize(
    "f", ["sqrt(x^2 + y^4)/(x - 5)", "x^(2/3)*e^(-x*y)", "abs(x - y)*cos(x*y)", "lg(x^2 + 1)*tg(y)"]
)
def test_gradients_agree_with_scipy(f):
    chance, function = random.Random(f), parse(f).function(("x", "y"), "numpy")
    for _ in range(4):
        x, y = (chance.choice([-1, 1]) * chance.randint(low, low + 4) / 10 for low in (15, 5))
        got = build({"kind": "gradient", "f": f, "at": [x, y]}).solve().answer["gradient"]
        wanted = derivative(lambda u, y=y: function(u, y), x, initial_step=0.05).df
        assert float(parse(got[0])) == pytest.approx(wanted, rel=1e-6)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"kind": "gradient", "f": "abs(x) + y", "at": [0, 1]}, "corner"),
        ({"kind": "gradient", "f": "ln(x) + y", "at": [-1, 1]}, "undefined"),
        ({"kind": "gradient", "f": "x*y", "at": [1]}, "one for each"),
        ({"kind": "gradient", "f": "x*y", "at": [1, 1], "direction": [0, 0]}, "zero vector"),
        ({"kind": "derivatives", "f": "x*y", "wrt": [["z"]]}, '"z"'),
        ({"kind": "derivatives", "f": "x*y", "wrt": [["x"] * 9]}, "limit of 8"),
        ({"kind": "level-curves", "f": "sqrt(x + y)", "levels": [-1]}, "never equals -1"),
        ({"kind": "level-curves", "f": "e^(x + y)", "levels": [0]}, "never equals 0"),
        ({"kind": "level-curves", "f": "1/(x + y)", "levels": [0]}, "never equals 0"),
        ({"kind": "level-curves", "f": "asin(x*y)", "levels": [2]}, "never equals 2"),
    ],
)
def test_what_has_no_answer_is_refused(keys, message):
    with pytest.raises(ExtremumError, match=message):
        build(keys).solve()
