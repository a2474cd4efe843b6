"""Instructors type into a class's own answer table, and generating again must not wipe it."""

import shutil
from itertools import count
from pathlib import Path

from extremum.files.spreadsheets import is_as_written, write_csv
from extremum.files.tables import read_sheets
from extremum.solvers.errors import InputError
from extremum.templates.answer_tables import BLANK, BLANK_WORKBOOK, WHO

WORKBOOKS = "workbooks"


def keep_typed_answers(folder: Path, staging: Path, *, same_variants: bool) -> list[str]:
    """Carry what was typed in `folder` over to `staging`. Returns notes for the instructor."""
    notes = _keep_workbooks(folder / WORKBOOKS, staging, same_variants)
    for name in (BLANK, BLANK_WORKBOOK):
        old, new = folder / name, staging / name
        if not old.is_file():
            continue
        rows = _rows(old)
        if rows is not None and not any(any(row[len(WHO) :]) for row in rows[1:]):
            continue
        head, *blank = _rows(new) or [[]]
        if same_variants and rows and rows[0][: len(head)] == head:
            # Excel drops the leading zeros of ids when it saves a CSV file.
            present = {row[0] for row in rows}
            stripped = present - {row[0] for row in blank}
            added = [r for r in blank if r[0] not in present and r[0].lstrip("0") not in stripped]
            if not added:
                new.unlink()
                continue
            if name == BLANK:
                write_csv(new, [row + [""] * (len(head) - len(row)) for row in (*rows, *added)])
                continue
        spare = _spare_name(old)
        shutil.copyfile(old, staging / spare)
        notes.append(f"{old} had answers typed into it. They are kept in {spare}.")
    return notes


def _keep_workbooks(old: Path, staging: Path, same_variants: bool) -> list[str]:
    """A workbook that is already there may have come back filled in."""
    if same_variants and old.is_dir() and (staging / WORKBOOKS).is_dir():
        shutil.copytree(old, staging / WORKBOOKS, dirs_exist_ok=True)
    if same_variants or all(map(is_as_written, old.glob("*"))):
        return []
    spare = _spare_name(old)
    shutil.copytree(old, staging / spare)
    return [f"{old} held files that were saved there later. They are kept in {spare}."]


def _spare_name(old: Path) -> str:
    copies = (old.with_stem(f"{old.stem}-earlier-{number}") for number in count(1))
    return next(path.name for path in copies if not path.exists())


def _rows(path: Path) -> list[list[str]] | None:
    try:
        return [list(map(str, row.cells)) for sheet in read_sheets(path) for row in sheet.rows]
    except InputError:
        return None
