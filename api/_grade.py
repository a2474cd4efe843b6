"""Grade a class: collect, mark, write."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import Any

from extremum.api._common import File, Progress, counting, unwatched
from extremum.files.output import replacing
from extremum.files.spreadsheets import write_csv
from extremum.files.versioned import NewerFormat
from extremum.generator import store
from extremum.generator.record import ClassRecord
from extremum.grader import grades as stored
from extremum.grader import overrides
from extremum.grader.gradebook import mark_class
from extremum.grader.results import Results
from extremum.grader.submissions import collect
from extremum.solvers.errors import InputError, located
from extremum.templates.grade_files import worded, write_grades
from extremum.templates.printing import Engine


@dataclass(frozen=True, kw_only=True)
class GradeOptions:
    """The flags of `extremum grade`. `points` and `tolerance` go by problem number, from 1."""

    overrides: File | None = None
    points: Mapping[int, float] = field(default_factory=dict)
    tolerance: Mapping[int, float | str] = field(default_factory=dict)
    feedback: bool = False
    engine: Engine = "typst"
    progress: Progress = unwatched


@dataclass(frozen=True)
class Graded:
    folder: Path
    # The entries of grades.json, with its keys as attributes.
    students: list[stored.StudentGrade]
    ungraded: list[stored.Ungraded]
    # What differs from the grades that were in the folder.
    moved: list[stored.Move]
    warnings: list[str]
    files: list[str]


def grade(
    folder: File,
    submissions: File | Iterable[File],
    *,
    out: File | None = None,
    options: GradeOptions | None = None,
) -> Graded:
    """Mark `submissions` against the class in `folder`, and write the grades there or to `out`."""
    options, home = options or GradeOptions(), Path(folder)
    target = Path(out) if out else home
    paths = [submissions] if isinstance(submissions, str | PathLike) else submissions
    record = _remarked(store.load(home), options)
    own_marks = _override_files(home, target, options)
    results = mark_class(
        record,
        collect([Path(path) for path in paths], record),
        overrides.read_overrides(own_marks, record),
        counting(options.progress, "Marking", len(record.students)),
    )
    grades = worded(results)
    warnings = _over_the_maximum(grades)
    moved = _moved(target / stored.FILE, grades, warnings)
    with replacing(target) as staging:
        write_grades(grades, staging)
        if not own_marks:
            _start_overrides(results, staging)
        files = sorted(path.name for path in staging.iterdir())
    return Graded(target, grades.students, grades.ungraded, moved, warnings, files)


def _remarked(record: ClassRecord, options: GradeOptions) -> ClassRecord:
    changes: dict[int, dict[str, Any]] = {}
    for key, values in (("points", options.points), ("tolerance", options.tolerance)):
        for number, value in values.items():
            changes.setdefault(number, {})[key] = value
    count = len(record.students[0].problems)
    if unknown := [number for number in changes if not 1 <= number <= count]:
        raise InputError(f"there is no problem {unknown[0]}. Write a number from 1 to {count}")
    sheets = []
    for sheet in record.students:
        problems = list(sheet.problems)
        for number, keys in changes.items():
            with located(f"problem {number}"):
                problems[number - 1] = problems[number - 1].remarked(keys)
        sheets.append(sheet.model_copy(update={"problems": problems}))
    return record.model_copy(update={"students": sheets})


def _override_files(home: Path, target: Path, options: GradeOptions) -> list[Path]:
    if options.overrides:
        return [Path(options.overrides)]
    # Excel may have saved the table in a format of its own.
    names = [Path(overrides.FILE).with_suffix(ending) for ending in (".csv", ".xlsx", ".ods")]
    paths = (place / name for place in dict.fromkeys((home, target)) for name in names)
    return [path for path in paths if path.is_file()]


def _start_overrides(results: Results, folder: Path) -> None:
    """A row to fill in for each problem that waits for the instructor."""
    rows = [
        (student.sheet.id, student.sheet.name, number, "", "")
        for student in results.students
        for number in dict.fromkeys(number for number, _ in student.pending)
    ]
    write_csv(folder / overrides.FILE, [overrides.COLUMNS, *rows])


def _over_the_maximum(grades: stored.Grades) -> list[str]:
    return [
        f"The override for {student.name or student.id} gives problem {number} "
        f"{problem.score:g} of {problem.max_score:g} points."
        for student in grades.students
        for number, problem in enumerate(student.problems, 1)
        if problem.score > problem.max_score
    ]


def _moved(path: Path, grades: stored.Grades, warnings: list[str]) -> list[stored.Move]:
    if not path.exists():
        return []
    try:
        return list(stored.moves(stored.load(path), grades))
    except NewerFormat:
        raise
    except InputError:
        warnings.append(f"{path} was unreadable, so the marks that moved cannot be listed.")
        return []
