"""Small classes, drawn in memory or through the command line."""

import json

from click.testing import CliRunner

from extremum.cli.main import cli
from extremum.generator.assignment import read_assignment
from extremum.generator.classroom import Drawing, draw_class
from extremum.generator.enrolment import enrol, numbered

PRODUCT = """
[[problem]]
kind = "formula"
statement = 'Multiply ${{ a }}$ by ${{ b }}$.'
answer = "a*b"
[problem.params]
a = {min = 2, max = 9}
b = {min = 11, max = 19}
"""


def written(folder, text, name="task.toml"):
    path = folder / name
    path.write_text(text, encoding="utf-8")
    return path


def drawn(folder, text, students, **drawing):
    """Each student's first problem, and the notices. `students` is a count or a list."""
    roster = numbered(students) if isinstance(students, int) else students
    assignment = read_assignment(written(folder, text))
    record, notices = draw_class(assignment, enrol(roster, (), 0), Drawing(**drawing))
    return [sheet.problems[0] for sheet in record.students], notices


def run(*words, status=0):
    result = CliRunner().invoke(cli, [str(word) for word in words], catch_exceptions=False)
    assert status is None or result.exit_code == status, result.output
    return result


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def stored(folder, name="class.json"):
    """The students of class.json or grades.json, by id."""
    students = json.loads((folder / name).read_text(encoding="utf-8"))["students"]
    return {student["id"]: student for student in students}
