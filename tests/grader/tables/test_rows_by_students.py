"""Tables of the interval searches, as seeded students with all the usual habits write them."""

import math
import random

import pytest

from support.search_students import KINDS, Student, Task

BRACKETING = KINDS[1:4]


def tasks(kind, count, family=""):
    rng = random.Random(kind + family)
    return ((Task(kind, rng, family), rng) for _ in range(count))


@pytest.mark.parametrize("kind", KINDS)
def test_honest_work_earns_full_marks(kind):
    for task, rng in tasks(kind, 12):
        for _ in range(3):
            rows, answer = Student(task).with_habits(rng).work()
            mark = task.marked(rows, answer)
            assert (mark.score, mark.diagnosis) == (1, ()), (task.issued.problem, rows)


@pytest.mark.parametrize("kind", KINDS)
def test_rounding_the_sine_on_the_way_is_honest(kind):
    for task, rng in tasks(kind, 5, "sine"):
        student = Student(task).with_habits(rng)
        student.digits, student.by_terms, student.keeps_digits = task.issued.digits, False, False
        student.keys.sin = lambda x, digits=student.digits: round(math.sin(x), digits)
        assert task.marked(*student.work()).table.credit == 1, task.issued.problem


@pytest.mark.parametrize("kind", KINDS)
def test_one_slip_is_located_and_costs_one_cell(kind):
    for task, rng in tasks(kind, 12):
        row = rng.randrange(task.issued.work)
        column = rng.choice(list(task.issued.steps[0]))
        size = rng.choice([-1, 1]) * (10 if column[0] in "abx" else 100) / 10**task.issued.digits
        student = Student(task, slip=(row, column, size), carries_slip=rng.random() < 0.7)
        mark = task.marked(*student.with_habits(rng).work())
        wrong = [(c.row, c.column) for c in mark.table.cells if c.status == "incorrect"]
        assert wrong == [(row, column)], (task.issued.problem, student.rows)
        assert all(field.credit == 1 for field in mark.fields.values())


@pytest.mark.parametrize(
    ("code", "kind", "family"),
    [
        *(("maximised", kind, "") for kind in KINDS[:4]),
        *(("degrees", kind, "sine") for kind in KINDS[:4]),
        *(("lg-for-ln", kind, "logarithm") for kind in KINDS[:4]),
        *(("wrong-part", kind, "") for kind in BRACKETING),
        ("wrong-fibonacci-index", "fibonacci", ""),
    ],
)
def test_mistakes_are_named(code, kind, family):
    for task, rng in tasks(kind, 3, family):
        mark = task.marked(*Student(task, code).with_habits(rng).work())
        assert code in mark.diagnosis, task.issued.problem
        assert set(mark.diagnosis) <= {code, "wrong-part"}
        assert mark.score < 1
