"""Marks a whole class."""

from collections.abc import Callable, Sequence

from extremum.files.workers import Workers, slices
from extremum.generator.record import ClassRecord, Sheet
from extremum.grader.copying import find_copying
from extremum.grader.marks import ProblemMark
from extremum.grader.overrides import Overrides
from extremum.grader.results import Attendance, Results, StudentResult
from extremum.grader.score import mark_problem
from extremum.grader.work import Attempt, HandedIn, Work

_AT_ONCE = 10


def mark_class(
    record: ClassRecord,
    handed_in: HandedIn,
    overrides: Overrides,
    advance: Callable[[int], None],
    workers: Workers,
) -> Results:
    papers = [(sheet, handed_in.work.get(sheet.id, Work({}))) for sheet in record.students]
    marks: dict[str, list[ProblemMark]] = {}
    for done in workers.map(_mark_papers, slices(papers, _AT_ONCE)):
        marks |= done
        advance(len(done))
    marks |= find_copying(
        record, handed_in, {student: marks[student] for student in handed_in.work}
    )
    students = [_result(sheet, marks[sheet.id], handed_in, overrides) for sheet in record.students]
    used = [s for s in students if not s.sheet.spare or s.attendance != "absent"]
    return Results(record, used, handed_in.unplaced)


def _mark_papers(papers: Sequence[tuple[Sheet, Work]]) -> dict[str, list[ProblemMark]]:
    return {sheet.id: _mark_sheet(sheet, work) for sheet, work in papers}


def _mark_sheet(sheet: Sheet, work: Work) -> list[ProblemMark]:
    return [
        mark_problem(issued, work.attempts.get(number, Attempt()))
        for number, issued in enumerate(sheet.problems, 1)
    ]


def _result(
    sheet: Sheet, marks: list[ProblemMark], handed_in: HandedIn, overrides: Overrides
) -> StudentResult:
    problems = [
        override.applied(mark) if (override := overrides.get((sheet.id, number))) else mark
        for number, mark in enumerate(marks, 1)
    ]
    overridden = [mark.overridden for mark in problems]
    attendance: Attendance
    if sheet.id in handed_in.withheld and not all(overridden):
        attendance = "withheld"
    else:
        attendance = "graded" if sheet.id in handed_in.work or any(overridden) else "absent"
    overall = overrides.get((sheet.id, 0))
    work = handed_in.work.get(sheet.id, Work({}))
    return StudentResult(sheet, attendance, work, problems, overall.comment if overall else "")
