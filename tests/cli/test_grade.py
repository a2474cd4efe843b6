import csv

import pytest
from python_calamine import CalamineWorkbook

from support.classes import run, stored, written

TASK = """
scale = "2-5"

[[problem]]
kind = "formula"
statement = 'Divide 1 by 3.'
answer = "1/3"
points = 3

[[problem]]
kind = "open"
statement = 'Prove it.'
"""
ROSTER = "id,name\n007,Anna Sample\n008,=Boris Sample\n009,Clara Sample\n"
ANSWERS = "student,1.value,2.answer\n007,0.333,Because.\n008,0.33,\n404,1,\n"


@pytest.fixture
def folder(tmp_path):
    roster, out = written(tmp_path, ROSTER, "roster.csv"), tmp_path / "class"
    task = written(tmp_path, TASK)
    run("generate", task, "--roster", roster, "--out", out, "--engine", "none", "--spares", 1)
    task.unlink()
    return out


def grade(folder, *flags, status=0):
    answers = written(folder.parent, ANSWERS, "answers.csv")
    return run("grade", folder, answers, *flags, status=status)


def scores(folder):
    return [student["score"] for student in stored(folder, "grades.json").values()]


def test_the_three_files_agree_and_absent_is_not_zero(folder):
    result = grade(folder)
    students = stored(folder, "grades.json")
    assert scores(folder) == [3, 0, None]
    assert [s["status"] for s in students.values()] == ["review", "review", "absent"]
    assert [s["grade"] for s in students.values()] == ["4", "2", ""]
    with (folder / "grades.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert [(row["student"], row["score"]) for row in rows] == [
        ("007", "3"),
        ("008", "0"),
        ("009", ""),
    ]
    assert rows[1]["name"] == "'=Boris Sample"
    book = CalamineWorkbook.from_path(folder / "grades.xlsx").get_sheet_by_index(0).to_python()
    assert book[2][:5] == ["008", "=Boris Sample", "", 0, 0]
    assert "line 4" in result.stderr and "404" in result.stderr


def test_regrading_lists_what_moved_and_keeps_the_overrides(folder):
    grade(folder)
    assert "007,Anna Sample,2,," in (folder / "overrides.csv").read_text(encoding="utf-8")
    own = written(folder, "Студент;Задача;Балл;Комментарий\n7;2;0,5;Terse\n", "overrides.csv")
    assert "problem 2: 0 -> 0.5" in grade(folder).stdout
    result = grade(folder, "--points", "1=2", "--tolerance", "1=2%")
    assert scores(folder) == [2.5, 2, None]
    assert "problem 1: 3 -> 2" in result.stdout and "problem 1: 0 -> 2" in result.stdout
    anna = stored(folder, "grades.json")["007"]
    assert (anna["status"], anna["problems"][1]["comment"]) == ("graded", "Terse")
    assert "Terse" in own.read_text(encoding="utf-8")


def test_an_override_marks_work_that_came_on_paper(folder):
    written(folder, "student,problem,score\n009,1,50%\n", "overrides.csv")
    grade(folder)
    assert scores(folder) == [3, 0, 1.5]


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("070,1,1", 'no student "070"'),
        ("007,3,1", "from 1 to 2"),
        ("007,1,good", "is no score"),
        ("007,1,1\n007,1,2", "twice"),
    ],
)
def test_a_faulty_override_leaves_the_grades_as_they_were(folder, row, message):
    grade(folder)
    written(folder, f"student,problem,score\n{row}\n", "overrides.csv")
    error = grade(folder, status=1).stderr
    assert "overrides.csv: line" in error and message in error
    assert scores(folder) == [3, 0, None]
