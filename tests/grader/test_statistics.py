import random
from fractions import Fraction

import numpy as np
import pytest
from scipy.stats import pearsonr

from extremum.grader.marks import ProblemMark
from extremum.grader.results import Results, StudentResult
from extremum.grader.statistics import class_statistics
from extremum.grader.work import Work
from extremum.solvers.questions import Question
from support.printed import classroom, problem

OPEN = problem(questions=[Question("answer", "manual", None)], answer={})


def figures(rows, issued=None):
    """Each row has a student's scores out of 10, or is None for one who is absent."""
    issued = issued or [problem()] * len(rows[0])
    record = classroom([""] * len(rows), lambda _: issued)
    record = record.model_copy(update={"scale": {"fail": 0, "pass": 60}})
    students = [
        StudentResult(
            sheet,
            "graded" if row else "absent",
            Work({}),
            [
                ProblemMark(Fraction(score), Fraction(10), {}, diagnosis=("degrees",) * (not score))
                for score in row or [0] * len(issued)
            ],
        )
        for sheet, row in zip(record.students, rows, strict=True)
    ]
    return class_statistics(Results(record, students, []))


def test_the_figures_agree_with_scipy_and_leave_out_the_absent():
    chance = random.Random(5)
    rows = [[chance.randint(0, 5) + n % 6 for _ in range(3)] for n in range(40)]
    found, scores = figures([*rows, None]), np.array(rows)
    totals = scores.sum(1)
    percents = totals / 0.3
    assert (found.totals.mean, found.totals.median, found.totals.deviation) == pytest.approx(
        (percents.mean(), np.median(percents), percents.std(ddof=1))
    )
    for one, column in zip(found.problems, scores.T, strict=True):
        assert (one.count, one.full, one.zero) == (40, sum(column == 10), sum(column == 0))
        assert one.difficulty == pytest.approx(column.mean() / 10)
        assert one.discrimination == pytest.approx(pearsonr(column, totals - column)[0])


def test_boundaries_belong_to_the_higher_band_and_grade():
    totals = figures([[0], ["0.999"], [1], [6], [10], [12]]).totals
    assert totals.bands == (2, 1, 0, 0, 0, 0, 1, 0, 0, 2)
    assert list(totals.grades.items()) == [("pass", 3), ("fail", 3)]


@pytest.mark.parametrize(
    "rows",
    [
        [[n, n] for n in range(9)],
        [[n] for n in range(11)],
        [[10, n] for n in range(11)],
        [[Fraction(n, 7), "0.1"] for n in range(11)],
    ],
    ids=["too few", "one problem", "all alike", "the rest alike"],
)
def test_no_discrimination_where_it_means_nothing(rows):
    assert figures(rows).problems[0].discrimination is None


def test_remarks_mistakes_and_unmarked_problems():
    rows = [[n // 4, 10 - n, 0] for n in range(11)]
    found = figures(rows, [problem(), problem(), OPEN])
    assert found.problems[0].remarks == ["hard", "negative"]
    assert (found.problems[2].count, found.problems[2].difficulty) == (0, None)
    assert [(one.number, len(one.students)) for one in found.mistakes] == [(3, 11), (1, 4), (2, 1)]
