"""The instructor's own marks and comments, kept in a table that grading never rewrites."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path

from extremum.files.tables import DateCell, Row, find_table, header_key, read_sheets
from extremum.generator.record import ClassRecord
from extremum.grader.marks import ProblemMark
from extremum.solvers.errors import InputError, located, suggestion

FILE = "overrides.csv"
COLUMNS = ("student", "name", "problem", "score", "comment")

_HEADERS = {
    "student": ("student", "id", "студент"),
    "problem": ("problem", "задача", "задание", "завдання"),
    "score": ("score", "mark", "points", "балл", "баллы", "оценка", "бал", "бали", "оцінка"),
    "comment": ("comment", "комментарий", "коментар"),
}
_ROLES = {header_key(header): role for role, headers in _HEADERS.items() for header in headers}


@dataclass(frozen=True)
class Override:
    # Points, or with `relative` a share of the problem's points. None keeps the computed mark.
    score: Fraction | None
    relative: bool
    comment: str

    def applied(self, mark: ProblemMark) -> ProblemMark:
        if self.score is None:
            return replace(mark, comment=self.comment)
        score = self.score * mark.max_score if self.relative else self.score
        return replace(mark, score=score, overridden=True, comment=self.comment)


# By student id and problem number. Number 0 holds a comment on the whole work.
Overrides = dict[tuple[str, int], Override]


def read_overrides(paths: Iterable[Path], record: ClassRecord) -> Overrides:
    overrides: Overrides = {}
    ids, problems = {sheet.id for sheet in record.students}, len(record.students[0].problems)
    for path in paths:
        for place, cells in _rows(path):
            if not cells["score"] and not cells["comment"]:
                continue
            with located(path, place):
                key = _student(cells["student"], ids), _problem(cells, problems)
                override = Override(*_score(cells["score"]), cells["comment"])
                if overrides.setdefault(key, override) != override:
                    raise InputError("this student's problem is overridden twice. Keep one row")
    return overrides


def _rows(path: Path) -> Iterator[tuple[str, dict[str, str]]]:
    def columns(row: Row) -> dict[str, int]:
        keys = map(header_key, row.texts())
        return {_ROLES[key]: column for column, key in enumerate(keys) if key in _ROLES}

    def fit(row: Row) -> int:
        found = columns(row)
        return len(found) if {"student", "problem"} < set(found) else 0

    tables = [table for sheet in read_sheets(path) if (table := find_table(sheet, fit))]
    if not tables:
        raise InputError(f"no header was found. Start with the row {', '.join(COLUMNS)}", path)
    for table in tables:
        found = columns(table.header)
        for row in table.rows:
            place, fault = table.sheet.place(row), table.shift_fault(row)
            if isinstance(row.cell(found.get("score")), DateCell):
                fault = (
                    "a spreadsheet turned the score into a date. Format it as text, and retype it"
                )
            if fault:
                raise InputError(fault, path, place)
            yield place, {role: row.text(found.get(role)) for role in _HEADERS}


def _student(typed: str, ids: set[str]) -> str:
    # A spreadsheet drops leading zeros when it saves the table.
    alike = [typed] if typed in ids else [i for i in ids if typed and i.lstrip("0") == typed]
    if len(alike) != 1:
        raise InputError(f'the class has no student "{typed}". {suggestion(typed, ids)}')
    return alike[0]


def _problem(cells: dict[str, str], count: int) -> int:
    typed = cells["problem"]
    if not typed and not cells["score"]:
        return 0
    if typed not in map(str, range(1, count + 1)):
        raise InputError(f'there is no problem "{typed}". Write a number from 1 to {count}')
    return int(typed)


def _score(typed: str) -> tuple[Fraction | None, bool]:
    if not typed:
        return None, False
    found = re.fullmatch(r"([0-9]{1,6}(?:[.,][0-9]{1,20})?)\s*(%?)", typed)
    if not found:
        raise InputError(f'"{typed}" is no score. Write points such as 1.5, or a share such as 50%')
    score = Fraction(found[1].replace(",", "."))
    return (score / 100, True) if found[2] else (score, False)
