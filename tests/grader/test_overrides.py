from fractions import Fraction

import pytest
import xlsxwriter

from extremum.grader.overrides import Override, read_overrides
from extremum.solvers.errors import InputError
from support.classes import written
from support.printed import classroom

RECORD = classroom()
HALF = Fraction(1, 2)


@pytest.mark.parametrize(
    "text",
    [
        "student,problem,score\n0041,2,0.5\n",
        "Marks\n\nStudent ID\tProblem\tPoints\n41\t2.0\t.5\n",
        "Студент;Завдання;Бали;Коментар\r\n0041;2;0,50;\r\n0042;1;;\r\n",
    ],
)
def test_tables_as_people_save_them(text, tmp_path):
    found = read_overrides([written(tmp_path, text, "overrides.csv")], RECORD)
    assert found == {("0041", 2): Override(HALF, False, "")}


@pytest.mark.parametrize("shown", [9, "0.0%"])
def test_a_percentage_typed_in_a_workbook_is_a_share_and_not_points(shown, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "overrides.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["student", "problem", "score", "comment"])
        sheet.write_row(1, 0, [41, 1, 0.5, "Two\nlines"])
        sheet.write_row(2, 0, [41, 2])
        sheet.write(2, 2, 0.5, book.add_format({"num_format": shown}))
    assert read_overrides([tmp_path / "overrides.xlsx"], RECORD) == {
        ("0041", 1): Override(HALF, False, "Two\nlines"),
        ("0041", 2): Override(HALF, True, ""),
    }


def test_a_table_of_comments_needs_no_scores(tmp_path):
    path = written(tmp_path, "student,name,problem,comment\n0041,One,,Good\n", "overrides.csv")
    assert read_overrides([path], RECORD) == {("0041", 0): Override(None, False, "Good")}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("student,problem,scroe,comment\n0041,1,1,Good", 'Rename "scroe"'),
        ("student,problem,points,score\n0041,1,5,1", "both give the score"),
        ("student,problem,score\n0041,,1", "a score needs its problem"),
        ("student,problem,score\n,1,1", "has no student"),
        ("student;problem;score\n0041;1;01.май", "into a date"),
        ("student,problem,score,comment\n0041,1,1,5,Good", "double quotes"),
        ("student,problem,score\n0041,1,-1", "is no score"),
    ],
)
def test_a_mark_is_never_dropped_or_guessed(text, message, tmp_path):
    with pytest.raises(InputError, match=message):
        read_overrides([written(tmp_path, text, "overrides.csv")], RECORD)
