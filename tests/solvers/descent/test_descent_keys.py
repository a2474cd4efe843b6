"""What a descent's sheet and key say, which answers are right, and which variants are unsafe."""

import pytest

from extremum.generator.issue import issue
from extremum.grader.score import mark_problem
from extremum.grader.work import Attempt
from extremum.solvers.kinds import build, kinds
from extremum.templates.language import LANGUAGES, language
from extremum.templates.phrases import HOLE, wording

EXAMPLE = {"f": "x1^2 + 2*x2^2 + exp(x1 + x2)", "x0": [0, 0], "eps": 0.05}
BOWL = "2*x1^2 + x1*x2 + x2^2 - 9*x1 - 4*x2"
ITERATIVE = [
    name for name, kind in kinds().items() if kind.topic == "descent" and name != "gradient-step"
]


def issued(kind="gradient-descent", **keys):
    return issue(build({"kind": kind, **EXAMPLE, **keys}))


def tagged(value, tag):
    """Every item with this tag, however deep."""
    if isinstance(value, dict) and tag in value:
        yield value
    if isinstance(value, dict | list):
        for part in value.values() if isinstance(value, dict) else value:
            yield from tagged(part, tag)


def holes(items, key):
    return [item["with"] for item in tagged(items, "say") if item["say"] == key]


def variants(kind):
    yield {}
    yield {"f": BOWL, "stop": "norm", "eps2": 0.2, "max_iterations": 2}
    yield {"f": f"-({BOWL})", "goal": "max", "x0": [0.5, 0.2]}
    yield {"f": "x1^4 - 3*x1 + x1^2", "x0": [0.2]}
    yield {"f": "x1^2 - x2^2", "x0": [0.5, 0]}
    yield {"f": "x1^2 - x2^2", "x0": [0.5, 0.5]}
    yield {"f": "(x1 + x2 - 1)^2", "x0": [0.1, 0.1]}
    for key, value in {"line_grid": 0.05, "armijo": 0.3, "restart": 1}.items():
        if key in kinds()[kind].model_fields:
            yield {key: value, "f": BOWL}


def assert_worded(problem):
    """Every value that the solver hands over is printed, and every hole has a value."""
    items = [*problem.task, *problem.working]
    for item in tagged(items, "say"):
        wanted, given = set(HOLE.findall(wording("en")[item["say"]])), set(item.get("with", ()))
        # The phrases for the endings are all given the same two values.
        assert wanted <= given if item["say"].startswith("descent.end-") else wanted == given
    for code in LANGUAGES:
        assert language(code).blocks(items, problem.digits)


@pytest.mark.parametrize("kind", ITERATIVE)
def test_every_key_is_worded_and_earns_full_marks(kind):
    for keys in variants(kind):
        if kind == "feasible-directions":
            keys["constraints"] = ["x1 <= 1"] if keys.get("x0") == [0.2] else ["x1 + 2*x2 <= 2"]
        problem = issued(kind, steps_share=0.5, **keys)
        assert_worded(problem)
        assert mark_problem(problem, Attempt(problem.answer, problem.steps)).score == 1, keys


@pytest.mark.parametrize(("step", "outcome"), [(0.1, "fell"), (0.5, "same"), (1, "rose")])
def test_one_step_says_what_became_of_f(step, outcome):
    f = "2*x1^2 + x2^2 + x1*x2 + x1 + x2"
    problem = issue(build({"kind": "gradient-step", "f": f, "x0": [0, 0], "step": step}))
    assert_worded(problem)
    assert holes(problem.working, f"gradient-step.{outcome}")


def test_the_key_shows_rejected_trials_the_hessian_and_the_path():
    working = issued().working
    trials, iterations = (item["table"] for item in tagged(working, "table"))
    assert [row[3] for row in trials] == pytest.approx([3.135335, 1.117879])
    assert [row[0] for row in iterations] == [0, 1, 2, 3]
    (check,) = holes(working, "descent.check")
    assert check["hessian"]["matrix"][0] == pytest.approx([2.628678, 0.628678])
    assert len(next(tagged(working, "line"))["line"]) == 4


def test_a_long_table_shows_its_head_and_tail():
    f = "23*x + 0.8*y + exp(4.84*x^2 + 0.33*y^2)"
    rows = [*tagged(issued(f=f, stop="norm", eps=1e-4).working, "table")][-1]["table"]
    assert [row and row[0] for row in rows] == [*range(10), None, 780, 781, 782, 783]


def test_the_line_function_is_collected():
    first = holes(issued("steepest-descent").working, "descent.line")[0]
    assert first["phi"] == "3*alpha^2 + exp(-2*alpha)"


def test_a_constrained_task_lists_every_constraint():
    task = issued("feasible-directions", constraints=["x1 + x2 <= 1"]).task
    assert next(tagged(task, "system"))["system"] == ["x1 + x2 <= 1", "x1 >= 0", "x2 >= 0"]


def statuses(problem, x, f):
    fields = mark_problem(problem, Attempt({"x": x, "f": f})).fields
    return [field.status for field in fields.values()]


@pytest.mark.parametrize(
    ("x", "f", "lenient", "strict"),
    [
        ("(-0.301; -0.163)", "0.772", [True, True], [True, True]),
        ("(-0.313; -0.156)", "0.772", [True, True], [False, True]),  # the true minimum
        ("(-0.277; -0.152)", "0.774", [False, False], [False, False]),  # a row too early
        ("(-0.301; -0.163)", "0.78", [True, False], [True, False]),
        ("(0.301; 0.163)", "0.772", [False, True], [False, True]),
    ],
)
def test_what_counts_as_right(x, f, lenient, strict):
    for accept, wanted in (("optimum", lenient), ("method", strict)):
        assert [status == "correct" for status in statuses(issued(accept=accept), x, f)] == wanted


def test_the_same_optimum_comes_with_a_note():
    mark = mark_problem(issued(), Attempt({"x": "(-0.313; -0.156)"})).fields["x"]
    assert mark.message == {"say": "descent.same-optimum"}


@pytest.mark.parametrize(("x", "f"), [("(-1; 0)", "-1"), ("(0; 0)", "0")])
def test_another_stationary_point_is_wrong(x, f):
    problem = issued("newton", f="x^4 - 2*x^2 + y^2", x0=[2, 1])
    assert statuses(problem, x, f)[0] == "incorrect"


def test_an_infeasible_optimum_is_wrong():
    problem = issued("feasible-directions", f=BOWL, constraints=["x1 + x2 <= 1"])
    assert statuses(problem, "(2; 1)", "-11") == ["incorrect", "incorrect"]


@pytest.mark.parametrize(("x", "status"), [("512", "correct"), ("-134217728", "correct")])
def test_any_late_point_of_a_runaway_will_do(x, status):
    problem = issued("newton", f="sqrt(1 + x^2)", x0=[2])
    assert statuses(problem, x, x.lstrip("-")) == [status, status]
    assert statuses(problem, "0", "1") == ["incorrect", "incorrect"]


@pytest.mark.parametrize(
    ("keys", "hazard"),
    [
        ({}, ""),
        ({"eps": 0.0984, "digits": 3}, "row"),  # a partial in row 2 is 0.09837
        ({"f": "1.00001*x^2", "x0": [1]}, "halved|round alike"),
        ({"kind": "steepest-descent", "line_grid": 0.02}, "node|round alike"),
        ({"kind": "steepest-descent", "line_grid": 0.02, "digits": 7}, ""),
    ],
)
def test_close_calls_are_hazards(keys, hazard):
    found = issued(**keys).hand.hazard
    assert any(word in found for word in hazard.split("|")) if hazard else not found
