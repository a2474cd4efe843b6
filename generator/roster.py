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
    is_group,
    layout_by_content,
    layout_by_header,
    overridden,
    unread_names,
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
_NUMBERED = re.compile(r"^\d{1,4}[.)] ?(?=\D)")
_VARIANT = re.compile(r"(?:(?:вар|var)[^\W\d]*\.? ?)?[№#]? ?(\d+)(?:[.)]|[.,]0)?", re.IGNORECASE)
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
        (first, *alike), unlike = _layouts(sheets, chosen)
        entries = _entries(first, notes)
        for layout in alike:
            entries += _further_entries(layout, first, entries, notes)
        notes += [_not_read(layout, first) for layout in unlike]
        if not entries:
            raise InputError("there are no students in it. Put one on each row below the header.")
        _check_ids(entries)
        students = _numbered(entries, notes)
    if not first.headed:
        notes.insert(0, f'No header was recognised, so the list starts at "{students[0].name}".')
    return Roster(students, first.headers(), notes)


def _layouts(sheets: list[Sheet], chosen: Mapping[str, str]) -> tuple[list[Layout], list[Layout]]:
    """The main sheet with those that have the same columns, and then the other sheets."""
    if not sheets:
        raise InputError("the file is empty. Put one student on each row.")
    headed = [layout for sheet in sheets if (layout := layout_by_header(sheet, chosen))]
    # A cover sheet may have a line such as "Name: Test 1"; the list has more known columns.
    most = max((len(layout.columns) for layout in headed), default=0)
    while headed and 2 * len(headed[0].columns) < most:
        del headed[0]
    first, *others = headed or [layout_by_content(sheet) for sheet in sheets]
    # A column that the user chose by its header must be on every sheet that is read.
    shape = Layout.headers if chosen else _roles
    alike = [layout for layout in others if shape(layout) == shape(first)]
    layouts = [overridden(layout, chosen) for layout in (first, *alike)]
    if first.table.rows and not any(role in layouts[0].columns for role in IDENTIFYING):
        raise InputError(
            'no column of names or ids was found. Head one "Name" or "ID", '
            'or choose it with --column name="Header".'
        )
    return layouts, [layout for layout in others if shape(layout) != shape(first)]


def _roles(layout: Layout) -> object:
    return set(layout.columns)


def _further_entries(
    layout: Layout, first: Layout, known: list[_Entry], notes: list[str]
) -> list[_Entry]:
    """Another sheet is another group if it has the same columns and other people."""
    own_notes: list[str] = []
    entries = _entries(layout, own_notes)
    people = {entry.student.name or entry.student.id for entry in known}
    repeated = sum((entry.student.name or entry.student.id) in people for entry in entries)
    if 2 * repeated >= len(entries):
        notes.append(_not_read(layout, first))
        return []
    STUDENTS.check(len(known) + len(entries), "Split the list.")
    name = layout.table.sheet.name
    notes += [f'{len(entries)} more students were read from sheet "{name}".', *own_notes]
    return entries


def _not_read(layout: Layout, first: Layout) -> str:
    name, main = layout.table.sheet.name, first.table.sheet.name
    return f'Sheet "{name}" was not read: the list is on "{main}".'


def _entries(layout: Layout, notes: list[str]) -> list[_Entry]:
    table, entries = layout.table, []
    if unread := unread_names(layout):
        notes.append(
            f"Column {unread[0] + 1} seems to hold names too, and was not read. "
            "Put all the students one under another."
        )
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
    numbered = numbered or bool(_NUMBERED.match(layout.text(row, "name")))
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
    if not layout.headed and is_group(name):
        return False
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
        return _NUMBERED.sub("", name)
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
    # A program that reads a column as numbers writes 417 back as 417.0; a dash is a blank.
    own_id = re.sub(r"^(\d+)[.,]0$|^[-–—]$", r"\1", layout.text(row, "id"))
    variant = layout.text(row, "variant").strip("-–—")
    return Student(
        id=own_id,
        name=name,
        first=first,
        last=last,
        group=layout.text(row, "group"),
        email=email if is_email(email) else "",
        username=layout.text(row, "username"),
        canvas_id=layout.text(row, "canvas_id"),
        variant=number[1] if (number := _VARIANT.fullmatch(variant)) else variant,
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
