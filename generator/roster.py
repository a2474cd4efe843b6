"""The class list, from an LMS export, a dean's list or a bare list of names."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from extremum.files.tables import DateCell, Row, Sheet, read_sheets
from extremum.generator.record import Student
from extremum.generator.roster_columns import (
    IDENTIFYING,
    Layout,
    check_roles,
    is_canvas_heading,
    is_email,
    layout_by_content,
    layout_by_header,
    overridden,
)
from extremum.solvers.errors import InputError, located
from extremum.solvers.limits import STUDENTS

# How titles, group headings, totals and signatures begin.
_NOT_A_NAME = re.compile(
    r"(?:список|ведомость|відомість|групп?а|дисциплин[аы]|дисципліна|курс|факультет|кафедра"
    r"|всего|итого|всього|усього|разом|декан|староста|куратор|преподаватель|викладач|подпись|підпис"
    r"|list of|(?:class|student) list|roster|group|course|total|signature|exported|generated)\b",
    re.IGNORECASE,
)
_ROUNDED_ID = re.compile(r"\d(?:[.,]\d+)?e\+\d+", re.IGNORECASE)
_CANVAS_TEST_STUDENT = ("Student, Test", "Test Student", "Student Test")


@dataclass(frozen=True)
class Roster:
    students: list[Student]
    columns: dict[str, str]  # the header taken for each role
    notes: list[str]


@dataclass(frozen=True)
class _Entry:
    place: str
    student: Student


def read_roster(path: Path | str, columns: Mapping[str, str] | None = None) -> Roster:
    """`columns` gives a role its header or its column's number, or "" to leave it out."""
    chosen = columns or {}
    check_roles(chosen)
    sheets = [sheet for sheet in read_sheets(path) if sheet.rows and not sheet.hidden]
    notes: list[str] = []
    with located(path):
        first, *others = _layouts(sheets, chosen)
        entries = _entries(first, notes)
        for layout in others:
            entries += _further_entries(layout, first, entries, notes)
        if not entries:
            raise InputError("there are no students in it. Put one on each row below the header.")
        _check_ids(entries)
        students = _numbered(entries, notes)
    if not first.headed:
        notes.insert(0, f'No header was recognised, so the list starts at "{students[0].name}".')
    return Roster(students, first.headers(), notes)


def _layouts(sheets: list[Sheet], chosen: Mapping[str, str]) -> list[Layout]:
    if not sheets:
        raise InputError("the file is empty. Put one student on each row.")
    headed = [layout for sheet in sheets if (layout := layout_by_header(sheet, chosen))]
    # A cover sheet may have a line such as "Name: Test 1"; the list has more known columns.
    most = max((len(layout.columns) for layout in headed), default=0)
    while headed and 2 * len(headed[0].columns) < most:
        del headed[0]
    first, *others = headed or [layout_by_content(sheet) for sheet in sheets]
    alike = [layout for layout in others if layout.headers() == first.headers()]
    layouts = [overridden(layout, chosen) for layout in (first, *alike)]
    if first.table.rows and not any(role in layouts[0].columns for role in IDENTIFYING):
        raise InputError(
            'no column of names or ids was found. Head one "Name" or "ID", '
            'or choose it with --column name="Header".'
        )
    return layouts + [layout for layout in others if layout.headers() != first.headers()]


def _further_entries(
    layout: Layout, first: Layout, known: list[_Entry], notes: list[str]
) -> list[_Entry]:
    """Another sheet is another group if it has the same columns and other people."""
    name = layout.table.sheet.name
    if layout.headers() == first.headers():
        own_notes: list[str] = []
        entries = _entries(layout, own_notes)
        people = {entry.student.name or entry.student.id for entry in known}
        repeated = sum((entry.student.name or entry.student.id) in people for entry in entries)
        if 2 * repeated < len(entries):
            STUDENTS.check(len(known) + len(entries), "Split the list.")
            notes += [f'{len(entries)} more students were read from sheet "{name}".', *own_notes]
            return entries
    notes.append(f'Sheet "{name}" was not read: the list is on "{first.table.sheet.name}".')
    return []


def _entries(layout: Layout, notes: list[str]) -> list[_Entry]:
    table, entries = layout.table, []
    for row in table.rows:
        place = table.sheet.place(row)
        if layout.canvas and _is_canvas_extra(layout, row):
            continue
        if not _is_student(layout, row):
            shown = " ".join(filter(None, row.texts()))[:60]
            notes.append(f'"{shown}" ({place}) is not a student and was skipped.')
            continue
        with located(place):
            if layout.headed and (fault := table.shift_fault(row)):
                raise InputError(fault)
            entries.append(_Entry(place, _student(layout, row)))
        STUDENTS.check(len(entries), "Split the list.")
    return entries


def _is_canvas_extra(layout: Layout, row: Row) -> bool:
    name = _name(layout, row)
    is_test = name in _CANVAS_TEST_STUDENT and not layout.text(row, "id")
    return is_test or is_canvas_heading(row) or not (name or layout.text(row, "canvas_id"))


def _is_student(layout: Layout, row: Row) -> bool:
    name, own_id = _name(layout, row), layout.text(row, "id")
    numbered = row.text(layout.counter).rstrip(".)").isdigit()
    has_address = is_email(layout.text(row, "email")) or layout.text(row, "username")
    texts = [text for text in row.texts() if text]
    if len(texts) > 1 and texts == [str(number + 1) for number in range(len(texts))]:
        return False  # official forms number their columns under the header
    if has_address or (own_id and not _NOT_A_NAME.match(own_id) and re.search(r"\d", own_id)):
        return len(texts) > 1 or not re.search(r"\w \w+ \w|:", own_id)
    if not re.search(r"[^\W\d_]", name or own_id):
        return False
    if numbered:
        return True
    if _NOT_A_NAME.match(texts[0]) or _NOT_A_NAME.match(name) or "__" in name:
        return False
    # Above a list without a header stand titles and headers that we do not know.
    above = not layout.headed and row.line <= layout.table.rows[:5][-1].line
    lacking = layout.counter is not None or {"id", "email"} & set(layout.columns)
    return not (above and (":" in name or (lacking and _opens_list(layout, row))))


def _opens_list(layout: Layout, row: Row) -> bool:
    """Whether no row above this one has a number or an address."""
    marks = (layout.counter, layout.columns.get("id"), layout.columns.get("email"))
    earlier = [other for other in layout.table.rows[:5] if other.line < row.line]
    return not any(re.search(r"^\d|@", other.text(column)) for other in earlier for column in marks)


def _name(layout: Layout, row: Row) -> str:
    if name := layout.text(row, "name"):
        return re.sub(r"^\d{1,4}[.)] ?(?=\D)", "", name)
    last, first, patronymic = (layout.text(row, role) for role in ("last", "first", "patronymic"))
    header = layout.table.header.text(layout.columns.get("last"))
    # An English list puts the given name first; Russian and Ukrainian ones, the surname.
    western = layout.headed and header.isascii()
    return " ".join(
        filter(None, (first, patronymic, last) if western else (last, first, patronymic))
    )


def _student(layout: Layout, row: Row) -> Student:
    for role in ("id", "variant"):
        cell = row.cell(layout.columns.get(role))
        if isinstance(cell, DateCell) or _ROUNDED_ID.fullmatch(cell):
            raise InputError(
                f'a spreadsheet has turned the {role} into "{cell}". '
                "Format the column as text and type it again."
            )
    name, last, first = _name(layout, row), layout.text(row, "last"), layout.text(row, "first")
    if layout.canvas and not last and name.count(",") == 1:
        last, first = (part.strip() for part in name.split(","))
    email = layout.text(row, "email")
    return Student(
        id=layout.text(row, "id"),
        name=name,
        first=first,
        last=last,
        group=layout.text(row, "group"),
        email=email if is_email(email) else "",
        username=layout.text(row, "username"),
        canvas_id=layout.text(row, "canvas_id"),
        variant=layout.text(row, "variant"),
    )


def _check_ids(entries: list[_Entry]) -> None:
    seen: dict[str, _Entry] = {}
    for entry in entries:
        own_id = entry.student.id
        if own_id and (earlier := seen.setdefault(own_id.casefold(), entry)) is not entry:
            raise InputError(
                f'the id "{own_id}" is already used on {earlier.place}. Give each student their '
                'own, or take ids from another column with --column id="Header".',
                entry.place,
            )


def _numbered(entries: list[_Entry], notes: list[str]) -> list[Student]:
    """Give those without an id the first numbers that cannot be taken for anyone's id."""
    used = {entry.student.id.lstrip("0") for entry in entries}
    free = (str(number) for number in count(1) if str(number) not in used)
    has_ids = any(entry.student.id for entry in entries)
    students = []
    for entry in entries:
        student = entry.student
        if not student.id:
            name = student.name or student.email or student.username
            student = student.model_copy(update={"id": next(free), "id_given": False, "name": name})
            if has_ids:
                notes.append(f'{name} ({entry.place}) has no id and was given "{student.id}".')
        students.append(student)
    return students
