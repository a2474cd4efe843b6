"""A student's own workbook, read by the hidden marks that `generate` put in it."""

import re
from collections.abc import Sequence
from functools import partial

from extremum.files.tables import Row, Sheet
from extremum.files.workbook_marks import (
    ANSWER,
    COLUMNS,
    FIRST,
    LABEL,
    MARK,
    TABLEAU,
    Stamp,
    digest,
)
from extremum.generator.record import Issued
from extremum.grader.submissions.pieces import NothingFilled, Piece, Reading, Step, Who, vector
from extremum.grader.submissions.tableau import is_variable, tableau_step
from extremum.solvers.errors import InputError

_COPY = "Copy the work into a fresh copy of the student's workbook."
_LONGEST_GAP = 50  # blank rows, after which what follows is rough work and not the table


def workbook_pieces(sheets: Sequence[Sheet]) -> list[Piece] | None:
    """None if no sheet is stamped. The sheets that a student added are their rough work."""
    pages: dict[Who, list[tuple[Stamp, Sheet]]] = {}
    unstamped = []
    for sheet in sheets:
        stamps = (Stamp.read(str(row.cell(MARK))) for row in sheet.rows[:20])
        if stamp := next(filter(None, stamps), None):
            pages.setdefault(Who(stamp.student, name=stamp.name), []).append((stamp, sheet))
        elif any(row.text(MARK).startswith(ANSWER) for row in sheet.rows):
            unstamped.append(sheet.name)
    return [Piece(who, partial(_read, own, unstamped)) for who, own in pages.items()] or None


def _read(pages: list[tuple[Stamp, Sheet]], unstamped: list[str], reading: Reading) -> None:
    if unstamped:
        raise InputError(f'the first row of sheet "{unstamped[0]}" was deleted. {_COPY}')
    for stamp, sheet in pages:
        number = stamp.problem
        issued = reading.sheet.problems[number - 1] if reading.has(number) else None
        if issued is None or stamp.statement != digest(issued.task):
            raise InputError(
                "this workbook has other problems than the student has in this class. "
                "Grade it against the class that it was made for."
            )
        _check_shape(sheet, issued)
        for index, row in enumerate(sheet.rows):
            mark = row.text(MARK)
            if mark.startswith(ANSWER):
                _answer(row, number, reading)
            elif mark == COLUMNS:
                reading.steps(number, _steps(row, sheet.rows[index + 1 :]))
        if issued.form and issued.form.layout == "tableaux":
            reading.steps(number, _tableaux(sheet.rows, issued.form.tableau[1]))
    if not reading.attempts:
        raise NothingFilled("nothing is filled in.")


def _check_shape(sheet: Sheet, issued: Issued) -> None:
    """Work that no longer stands where the marks say would be lost without a word."""
    marked = [(row.text(MARK), row) for row in sheet.rows if row.text(MARK)]
    title = next(row for _, row in marked if Stamp.read(str(row.cell(MARK))))
    # A box is merged over its neighbour, which can be filled only once the columns have moved.
    boxes = [row for mark, row in marked if mark.startswith(ANSWER)]
    moved = any(row.cell(FIRST + 1) and not row.cell(FIRST) for row in boxes)
    if moved or not title.cell(LABEL):
        raise InputError(f'columns of sheet "{sheet.name}" were added or deleted. {_COPY}')
    numbers = any(re.match(r"[-−]?\d", row.text(FIRST + 1)) for row in sheet.rows)
    keyed = any(mark == COLUMNS for mark, _ in marked)
    if issued.form and issued.form.layout == "rows" and numbers and not keyed:
        raise InputError(f'the head of the table on sheet "{sheet.name}" was deleted. {_COPY}')


def _answer(row: Row, number: int, reading: Reading) -> None:
    key = row.text(MARK).removeprefix(ANSWER)
    box, *beside = row.cells[FIRST:] or ("",)
    reading.answer(number, key, box)
    if text := " ".join(str(cell) for cell in beside if cell):
        reading.notes.append(f'"{text[:60]}", beside the box of {number}.{key}, was not read.')


def _steps(header: Row, rows: Sequence[Row]) -> list[Step]:
    columns: dict[str, list[int]] = {}
    vectors = set()
    for column in range(FIRST, len(header.cells)):
        key, colon, _ = header.text(column).partition(":")
        if key:
            columns.setdefault(key, []).append(column)
            vectors |= {key} if colon else set()
    steps: list[Step] = []
    for row in rows:
        step = {
            key: _vector(row, own) if key in vectors else row.cell(own[0])
            for key, own in columns.items()
        }
        gap = row.line - header.line - 1 - len(steps)
        if any(step.values()) and 0 <= gap <= _LONGEST_GAP:
            steps += [*[{}] * gap, step]
    return steps


def _vector(row: Row, columns: list[int]) -> object:
    first, *others = (row.cell(column) for column in columns)
    if not any(others) and re.search(r";|, |^\(.*,", str(first)):
        return first  # the whole point, typed into its first cell
    return vector([first, *others])


def _tableaux(rows: Sequence[Row], width: int) -> list[Step]:
    blocks: list[list[Row]] = []
    for row in rows:
        names = [text for text in row.texts()[FIRST:] if text]
        # A tableau that the student added below ours has no mark, but starts with names.
        added = blocks and names and is_variable(names[0]) and len(blocks[-1]) > 1
        if row.text(MARK) == TABLEAU or added:
            blocks.append([row])
        elif blocks and any(row.cells[LABEL:]):
            blocks[-1].append(row)
    return [_tableau(block, width) for block in blocks]


def _tableau(block: list[Row], width: int) -> Step:
    """Phase one may widen a tableau, but what stands past an empty column is rough work."""
    end = FIRST + width
    while any(row.cell(end) for row in block):
        end += 1
    top, *rest = block
    rows = [row.cells[LABEL:end] for row in rest]
    return tableau_step(top.cells[FIRST:end], [row for row in rows if any(row)])
