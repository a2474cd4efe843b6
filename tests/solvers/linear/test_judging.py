import pytest

from extremum.generator.issue import issue
from extremum.grader.score import mark_problem
from extremum.grader.work import Attempt
from extremum.solvers.kinds import build


def issued(kind, f, *constraints, **keys):
    return issue(build({"kind": kind, "f": f, "goal": "max", "constraints": constraints, **keys}))


def status(problem, key, typed, **others):
    return mark_problem(problem, Attempt({key: typed, **others})).fields[key].status


@pytest.mark.parametrize("kind", ["simplex", "lp-graphical"])
@pytest.mark.parametrize(
    ("typed", "wanted"),
    [
        ("(0; 5/2)", "correct"),
        ("(3; 1)", "correct"),
        ("(1; 2)", "correct"),
        ("(1,667; 1,667)", "correct"),
        ("(3; 1; 0; 0)", "correct"),
        ("(1, 2, 0, 1)", "correct"),
        ("(1,2,0,1)", "review"),
        ("x4 = 1, x3 = 0, x2 = 2, x1 = 1", "correct"),
        ("(5; 0)", "incorrect"),
        ("(-1; 3)", "incorrect"),
        ("(1; 1.99)", "incorrect"),
        ("(0; 0; 5; 4)", "incorrect"),
        ("(inf; 1)", "incorrect"),
        ("(3; 1; 0)", "review"),
    ],
)
def test_any_optimal_point(kind, typed, wanted):
    assert status(issued(kind, "2x1 + 4x2", "x1 + 2x2 <= 5", "x1 + x2 <= 4"), "x", typed) == wanted


def test_slacks_without_spaces():
    problem = issued("simplex", "3x1 + 5x2", "x1 <= 4", "2x2 <= 12", "3x1 + 2x2 <= 18")
    assert status(problem, "x", "(2,6,2,0,0)") == "correct"


def test_the_value_at_a_rounded_optimum():
    problem = issued("lp-graphical", "300x1 + x2", "3x1 + x2 <= 1")
    assert status(problem, "f", "99.9", x="(0.333; 0)") == "correct"
    assert status(problem, "f", "99", x="(0.33; 0)") == "incorrect"


WORDS = {
    "unbounded": ["unbounded", "Функция не ограничена", "функція необмежена", "неограниченна"],
    "infeasible": ["infeasible", "ограничения несовместны", "обмеження несумісні", "ОДР пуста"],
}


@pytest.mark.parametrize("key", ["status", "x", "f"])
@pytest.mark.parametrize(("said", "word"), [(s, word) for s in WORDS for word in WORDS[s]])
def test_outcomes_in_words(key, said, word):
    rows = {"unbounded": "x1 - x2 <= 1", "infeasible": "x1 + x2 <= -1"}
    for outcome, row in rows.items():
        mark = mark_problem(issued("simplex", "x1 + x2", row), Attempt({key: word}))
        assert mark.score == (outcome == said)


@pytest.mark.parametrize(
    ("answers", "code"),
    [
        ({"x": "(0; 0)", "f": "0"}, "maximised"),
        ({"x": "(2; 6)", "f": "-36"}, "corner-sign"),
        ({"x": "(0; 9)", "f": "45"}, "wrong-ratio-test"),
    ],
)
def test_mistakes_in_final_answers(answers, code):
    problem = issued("simplex", "3x1 + 5x2", "x1 <= 4", "2x2 <= 12", "3x1 + 2x2 <= 18")
    assert mark_problem(problem, Attempt(answers)).diagnosis == (code,)


@pytest.mark.parametrize(
    ("c", "A", "b", "wrong"),
    [
        ("-2; -3; 0; 0", "(1, 2, 1, 0); (3, -1, 0, -1)", "8; -2", ""),
        ("2; 3; 0; 0", "(1, 2, 1, 0); (3, -1, 0, -1)", "8; -2", ""),
        ("-2; -3; 0; 0", "(-3, 1, 1, 0); (1, 2, 0, 1)", "2; 8", ""),
        ("-2; -3; 0; 0", "(2, 4, 1, 0); (3, -1, 0, -1)", "16; -2", ""),
        ("-2; -3; 0; 0", "(4, 1, 1, -1); (3, -1, 0, -1)", "6; -2", ""),
        ("-2; -3", "(1, 2, 1, 0); (3, -1, 0, -1)", "8; -2", "c"),
        ("-2; -3; 0; 0", "(1, 2, 1, 0); (3, -1, 0, 1)", "8; -2", "A"),
        ("-2; -3; 0; 0", "(1, 2, 1, 0); (3, -1, -1, 0)", "8; -2", "A"),
        ("-2; -3; 0; 0", "(1, 2, 1, 0); (-3, 1, 0, 1)", "8; -2", "b"),
        ("0; 0; 0; 0", "(0, 0, 0, 0); (0, 0, 0, 0)", "0; 0", "cAb"),
    ],
)
def test_equivalent_canonical_forms(c, A, b, wrong):
    problem = issued("lp-canonical", "2x1 + 3x2", "x1 + 2x2 <= 8", "3x1 - x2 >= -2")
    fields = mark_problem(problem, Attempt({"c": c, "A": A, "b": b})).fields
    assert "".join(key for key, field in fields.items() if field.status != "correct") == wrong


@pytest.mark.parametrize(
    ("key", "typed", "wanted"),
    [
        ("objective", "F = 2x2 + 3x1 -> max", "correct"),
        ("objective", "-30x1 - 20x2 → min", "correct"),
        ("objective", "3x1 + 2x2 -> min", "incorrect"),
        ("objective", "2x1 + 3x2 -> max", "incorrect"),
        ("objective", "x1*x2", "incorrect"),
        ("constraints", "x1 + x2 <= 4; x1 <= 3; x1, x2 >= 0", "correct"),
        ("constraints", "3 >= x1; 0.5x2 <= 2 - x1/2", "correct"),
        ("constraints", "x1 + x2 <= 4; 0 <= x1 <= 3; x2 <= 10", "correct"),
        ("constraints", "x1 + x2 <= 4", "incorrect"),
        ("constraints", "x1 + x2 = 4; x1 <= 3", "incorrect"),
        ("constraints", "x1 + x2 < 4; x1 <= 3", "incorrect"),
        ("constraints", "x1/(x1 + x2) <= 1; x1 <= 3", "review"),
        ("constraints", "x1^2 + x1 <= x1^2 + 3; x1 + x2 <= 4", "review"),
    ],
)
def test_equivalent_models(key, typed, wanted):
    problem = issued("lp-model", "3x1 + 2x2", "2x1 + 2x2 <= 8", "x1 <= 3", statement="A plan.")
    assert status(problem, key, typed) == wanted
