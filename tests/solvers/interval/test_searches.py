"""The searches on an interval against printed tables, known optima and SciPy."""

import math
import random

import pytest
from scipy.interpolate import CubicHermiteSpline
from scipy.optimize import brentq, minimize_scalar

from extremum.generator.issue import issue
from extremum.solvers.errors import InputError, LimitError, Unsolved
from extremum.solvers.kinds import build
from support.reference import mismatch, number, problems
from support.search_students import KINDS, Calculator, Task

REFERENCE = {table["id"]: table for table in problems(*KINDS)}
SHAPE_WARNINGS = {"not-unimodal", "minimum-at-end", "undefined-at-end"}


def problem(kind, f, interval, **keys):
    return build({"kind": kind, "f": f, "interval": interval, **keys})


def from_reference(name):
    return build({key: value for key, value in REFERENCE[name].items() if key != "expect"})


@pytest.mark.parametrize("name", REFERENCE)
def test_the_course_agrees_and_gets_no_false_warning(name):
    solution = from_reference(name).solve()
    assert mismatch(REFERENCE[name], solution) is None
    assert set(solution.warnings) == set(REFERENCE[name]["expect"].get("warnings", ()))


# Exercises that many courses set. Each optimum comes from calculus, not from a search.
CLASSICS = {
    "can": ("x^2 + 54/x", [1, 5], "min", 3),
    "quartic": ("x^4 - 14x^3 + 60x^2 - 70x", [0, 2], "min", None),
    "parabola": ("x*(x - 1.5)", [0, 1], "min", 0.75),
    "square": ("(100 - x)^2", [60, 150], "min", 100),
    "gaussian": ("0.5 - x*e^(-x^2)", [0, 2], "min", math.sqrt(0.5)),
    "gutter": ("4sin(x)*(1 + cos(x))", [0, "pi/2"], "max", math.pi / 3),
    "box": ("x*(12 - 2x)^2", [0, 5], "max", 2),
    "steiner": ("x^(1/x)", [1, 5], "max", math.e),
    "exponential": ("e^x - 2x", [0, 2], "min", math.log(2)),
}


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("name", CLASSICS)
def test_classic_optima_are_found_to_the_accuracy(name, kind):
    f, interval, goal, optimum = CLASSICS[name]
    optimum = optimum or brentq(lambda x: 4 * x**3 - 42 * x**2 + 120 * x - 70, 0, 2)
    eps = 0.05 if kind == "grid-search" else 1e-5
    solution = problem(kind, f, interval, goal=goal, eps=eps).solve()
    assert number(solution.answer["x"]) == pytest.approx(
        optimum, abs=1e-3 if kind == "cubic-interpolation" else eps
    )
    assert solution.warnings == []


@pytest.mark.parametrize("kind", KINDS)
def test_random_problems_agree_with_scipy(kind):
    rng = random.Random(kind)
    for _ in range(15):
        task = Task(kind, rng)

        def f(x, task=task):
            return sum(task.terms(Calculator(), task.p, x)) - task.c * x

        best = minimize_scalar(f, bounds=(task.a, task.b), options={"xatol": 1e-9}).x
        x, value = (number(task.issued.answer[key]) for key in "xf")
        assert abs(x - best) <= task.eps
        assert value == pytest.approx(task.sign * f(x), abs=1e-9)


def test_the_cubic_step_is_the_minimum_of_scipys_hermite_cubic():
    def slope(x):
        return math.exp(x) - 5 / x**2

    rows = problem("cubic-interpolation", "e^x + 5/x", [0.5, 3], eps=1e-4).solve().steps
    for row in rows:
        ends = [number(row["a"]), number(row["b"])]
        cubic = CubicHermiteSpline(ends, [math.exp(x) + 5 / x for x in ends], [*map(slope, ends)])
        (vertex,) = cubic.derivative().roots(extrapolate=False)
        assert number(row["x"]) == pytest.approx(vertex, abs=1e-7)
    assert len(rows) > 2


def test_a_cubic_is_minimised_exactly_in_one_step():
    answer = problem("cubic-interpolation", "x^3 - 3x", [0, 3], eps=0.01).solve().answer
    assert answer == {"x": "1", "f": "-2", "iterations": 1}


@pytest.mark.parametrize(
    ("kind", "keys", "iterations"),
    [
        ("grid-search", {"interval": [0, 2.1], "eps": 0.3}, 7),  # 2.1/0.3 > 7 in floats
        ("fibonacci", {"interval": [0, 1.3], "eps": 0.1}, 5),
        ("dichotomy", {"interval": [0, 2], "eps": 0.2, "delta": 0.08, "stop": "length"}, 4),
        ("golden-section", {"interval": [0, 2], "eps": 1e-30}, 144),
    ],
)
def test_counts_are_exact_at_the_bound(kind, keys, iterations):
    assert problem(kind, "(x - 0.77)^2", **keys).solve().answer["iterations"] == iterations


@pytest.mark.parametrize("kind", ["dichotomy", "golden-section", "fibonacci"])
def test_a_tie_keeps_the_left_part_and_is_a_hazard(kind):
    issued = issue(problem(kind, "(x - 1)^2 + 3", [0, 2], eps=0.2))
    assert issued.steps[1]["b"] == issued.steps[0]["x2"]
    assert "near-tie" in issued.warnings


def test_a_length_of_exactly_eps_is_a_hazard_only_if_something_is_rounded():
    keys = {"eps": 0.2, "delta": 0.08, "stop": "length"}
    assert not issue(problem("dichotomy", "9(x - 0.77)^2", [0, 2], **keys)).warnings
    rough = issue(problem("dichotomy", "900(x - 0.77)^2", ["1/3", "7/3"], **keys))
    assert "another row" in rough.hand.hazard


@pytest.mark.parametrize(
    ("f", "interval", "codes"),
    [
        ("abs(x - 0.3)", [-1, 1], set()),
        ("x^(2/3)", [-1, 2], set()),
        ("(x - 1)^6", [0, 3], set()),
        ("x^3", [-1, 1], {"minimum-at-end"}),
        ("(x - 0.999)^2", [0, 1], set()),
        ("x*ln(x)", [0, 1], {"undefined-at-end"}),
        ("tan(x) - 2x", [0, "pi/2"], {"undefined-at-end"}),
        ("x^2 + sin(40x)/10", [-1, 1], {"not-unimodal"}),
        ("abs(x - 1) + abs(x + 1)", [-3, 3], {"not-unimodal"}),
    ],
)
def test_shapes(f, interval, codes):
    solution = problem("golden-section", f, interval, eps=0.01).solve()
    assert SHAPE_WARNINGS & set(solution.warnings) == codes


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("textbook-3.3-task-3c", "turns near x = -2.23"),
        ("textbook-3.3-task-3g", "rises on the whole interval"),
        ("textbook-3.2-task-1a", "the end x = 1"),
        ("textbook-3.3-task-3a", "no value at the end x = 0"),
    ],
)
def test_the_audit_explains_the_faulty_tasks(name, words):
    task = from_reference(name)
    (fault,) = task.ill_posed(task.solve())
    assert words in fault


def test_the_audit_passes_a_sound_task_unless_its_digits_are_too_few():
    sound, rough = (problem("fibonacci", "x^2 - x", [0, 2], eps=0.01, digits=n) for n in (4, 1))
    assert sound.ill_posed(sound.solve()) == []
    assert "Raise digits" in rough.ill_posed(rough.solve())[0]


@pytest.mark.parametrize(
    ("kind", "f", "keys", "error", "words"),
    [
        ("grid-search", "x^2", {"eps": 1e-12}, LimitError, "grid nodes"),
        ("dichotomy", "x^2", {"eps": 1e-200}, LimitError, "powers of ten"),
        ("dichotomy", "x^2", {"eps": 0.1, "delta": 0.2}, InputError, "never gets short"),
        ("fibonacci", "x^2", {"eps": 0.1, "iterations": 4}, InputError, "either eps or"),
        ("golden-section", "x*y", {"eps": 0.1}, InputError, "one variable"),
        ("golden-section", "1/(x - 0.123)^2", {"eps": 0.1}, InputError, "near x = 0.123"),
        ("golden-section", "ln(x)", {"eps": 0.1}, InputError, "no finite value"),
        ("cubic-interpolation", "-x^2", {"eps": 0.1}, Unsolved, r"f'\(a\) < 0"),
    ],
)
def test_refusals_name_the_cause(kind, f, keys, error, words):
    with pytest.raises(error, match=words):
        problem(kind, f, [-1, 2], **keys).solve()
