"""What the sheets and keys of the searches say, and which final answers are right."""

import pytest

from extremum.generator.issue import issue
from extremum.grader.score import mark_problem
from extremum.grader.work import Attempt
from extremum.solvers.kinds import build
from extremum.templates.language import LANGUAGES, language
from support.search_students import KINDS

# The method gives 1.736 and -92.138; the minimum is at the root of 3, 1.732.
EXAMPLE = {
    "kind": "golden-section",
    "f": "x^4 + 8x^3 - 6x^2 - 72x",
    "interval": [1.5, 2],
    "eps": 0.05,
}


def issued(**changes):
    return issue(build({**EXAMPLE, **changes}))


def words(items, code="en"):
    return " ".join(language(code).plain(item) for item in items)


def marked(x, f, /, **changes):
    return mark_problem(issued(**changes), Attempt({"x": x, "f": f}))


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"goal": "max", "f": "t*e^(-t)", "interval": [0, 3]},
        {"f": "x1^2", "interval": [1, 2]},
        {"f": "x^4 - x^2 + x/9", "interval": [-2, 2]},
        {"eps": 5},
    ],
    ids=["plain", "maximum", "at-an-end", "two-minima", "nothing-to-do"],
)
def test_every_case_is_worded_and_its_key_earns_full_marks(kind, changes):
    key = issued(kind=kind, steps_share=0.5, **changes)
    for code in LANGUAGES:
        assert "<<" not in words([*key.task, *key.working], code)
    answers = {name: key.answer[name] for name in "xf"}
    mark = mark_problem(key, Attempt(answers, key.steps))
    assert (mark.score, mark.diagnosis) == (1, ())


def test_the_key_checks_unimodality_then_shows_the_decisions():
    text = words(issued().working)
    places = [text.index(part) for part in ("unimodal", "1.691 | 1.809 | −92.049", "1.764]")]
    assert places == sorted(places)
    assert "f(x₁) < f(x₂), so b = x₂" in text


def test_the_sheet_states_what_the_answer_depends_on():
    assert "δ = 0.025" in words(issued(kind="dichotomy").task)
    assert "radians" in words(issued(f="x^2 - 9sin(x/2)").task)
    assert "radians" not in words(issued().task)


def test_a_long_run_forbids_mirrored_probes_and_asks_for_more_decimals():
    assert "may be taken as" in words(issued().task)
    long = issued(eps=0.001)
    assert "Compute the new one from the interval" in words(long.task)
    assert long.digits == 6


@pytest.mark.parametrize(
    ("x", "f", "changes", "statuses"),
    [
        ("1.736", "-92.138", {}, ("correct", "correct")),
        ("1.7", "-92.084", {}, ("correct", "correct")),
        ("1.7", "-92.084", {"accept": "method"}, ("incorrect", "incorrect")),
        ("1.7", "-92.05", {}, ("correct", "incorrect")),
        ("1.79", "-91.956", {}, ("incorrect", "incorrect")),
        ("1.79", "-92.1", {"tolerance": 0.1}, ("correct", "correct")),
        ("1e400", "-92.138", {}, ("incorrect", "correct")),
    ],
)
def test_what_counts_as_right(x, f, changes, statuses):
    assert tuple(field.status for field in marked(x, f, **changes).fields.values()) == statuses


def test_another_point_is_right_with_a_note():
    assert marked("sqrt(3)", "-92.138").fields["x"].message == {"say": "search.other-point"}
    assert marked("1.736", "-92.138").fields["x"].message is None


def test_a_value_from_a_rounded_sine_is_right():
    # With the sine as 0.660, f is 7.496 - 26.400.
    changes = {"f": "20x^3 - 40sin(x)", "interval": [0, 2], "eps": 0.1, "accept": "method"}
    key = issued(**changes).answer
    assert (round(key["x"], 3), round(key["f"], 3)) == (0.721, -18.909)
    assert marked("0.721", "-18.904", **changes).score == 1
    assert marked("0.721", "-18.914", **changes).score == 0.5


def test_a_mistake_is_named_from_the_answers_alone():
    assert "maximised" in marked("1.955", "-89.307").diagnosis
    assert marked("1.9", "-50").diagnosis == ()
