"""Keys print in every language and earn full marks, and slips are named."""

import pytest

from extremum.generator.issue import issue
from extremum.grader.score import mark_problem
from extremum.grader.work import Attempt
from extremum.solvers.kinds import build
from extremum.templates.answers import typed_key
from extremum.templates.language import LANGUAGES, language
from extremum.templates.solution import answers, statement, working

STEP = "piecewise((x^2, x < 1), (3 - x, x >= 1))"
PROBLEMS = [
    {"kind": "local-extrema", "f": "3*cbrt(x^2) - x^2"},
    {"kind": "local-extrema", "f": "x^3/(x^2 - 3)"},
    {"kind": "local-extrema", "f": "x^2/2 - sin(x)"},
    {"kind": "local-extrema", "f": "x + 2sin(x)"},
    {"kind": "local-extrema", "f": "abs(x - 1) + abs(x + 1)"},
    {"kind": "local-extrema", "f": STEP},
    {"kind": "global-extrema", "f": "abs(t^2 - 2)", "interval": [-1, 2]},
    {"kind": "global-extrema", "f": "max(x, 0)", "interval": [-1, 2]},
    {"kind": "global-extrema", "f": "x + 1/x", "interval": [0, 2], "goal": "min"},
    {"kind": "inf-sup", "f": "1/x", "set": "(-inf, -1/2]"},
    {"kind": "inf-sup", "f": "cos(pi/x)", "set": "(0, 1]"},
    {"kind": "inf-sup", "f": "sin(x)^2", "set": "(-inf, inf)"},
    {"kind": "inf-sup", "f": "x + sin(x)", "set": "[0, inf)"},
    {"kind": "inf-sup", "f": "sqrt(1 - x^2)", "set": "[-2, 2)"},
    {"kind": "convexity", "f": "x^2 + abs(x)", "interval": [-1, 2]},
    {"kind": "convexity", "f": STEP, "interval": [0, 1]},
    {"kind": "convexity", "f": STEP, "interval": [0, 2]},
    {"kind": "unimodality", "f": "x^3 - 3x", "interval": [0, 2]},
    {"kind": "unimodality", "f": "x^3 - 3x", "interval": [-2, 2]},
    {"kind": "unimodality", "f": "x^3", "interval": [-1, 1]},
]


@pytest.mark.parametrize("table", PROBLEMS, ids=lambda table: f"{table['kind']} {table['f']}")
def test_the_key_prints_and_earns_full_marks(table):
    problem = build(table)
    issued = issue(problem)
    assert build(issued.problem).as_table() == problem.as_table()
    for words in map(language, LANGUAGES):
        assert statement(issued, words) and answers(issued, words) and working(issued, words)
        typed = {q.key: typed_key(issued, q, words) for q in issued.questions}
        assert mark_problem(issued, Attempt(typed)).score == 1


def worked(**table):
    return " ".join(language("en").plain(item) for item in build(table).solve().explain())


def test_the_working_gives_the_argument():
    text = worked(kind="local-extrema", f="x^3 - 3x")
    assert "3(x + 1)(x − 1)" in text
    assert "−1 | 0 | 2 | maximum" in text
    assert "slope falls at x = 0" in worked(kind="convexity", f="x^2 - abs(x)", interval=[-1, 1])
    assert "At x = −1 the function starts to fall" in worked(
        kind="unimodality", f="x^3 - 3x", interval=[-2, 2]
    )


@pytest.mark.parametrize(
    ("table", "typed", "diagnosis"),
    [
        ({"f": "x^3 - 3x", "interval": [-1.5, 3]}, {"min": "-2", "max": "2"}, "forgot-boundary"),
        (
            {"f": "abs(x) + x^2", "interval": [-1, 2]},
            {"min": "2", "argmin": "-1", "max": "6"},
            "forgot-critical-point",
        ),
        (
            {"kind": "local-extrema", "f": "3*cbrt(x^2) - x^2"},
            {"points": "x = -1: max, f = 2; x = 1: max, f = 2"},
            "forgot-critical-point",
        ),
        ({"f": "x^3 - 3x", "interval": [-1.5, 3]}, {"min": "-2", "max": "17"}, None),
    ],
)
def test_named_mistakes(table, typed, diagnosis):
    mark = mark_problem(issue(build({"kind": "global-extrema", **table})), Attempt(typed))
    assert mark.diagnosis == ((diagnosis,) if diagnosis else ())
