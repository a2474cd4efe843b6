"""Instructors type into a class's own answer table, and generating again must not wipe it."""

import shutil
from itertools import count
from pathlib import Path

from extremum.files.spreadsheets import write_csv
from extremum.files.tables import read_sheets
from extremum.solvers.errors import InputError
from extremum.templates.answer_tables import BLANK, BLANK_WORKBOOK, WHO

WORKBOOKS = "workbooks"


def keep_typed_answers(folder: Path, staging: Path, *, same_variants: bool) -> list[str]:
    """Carry what was typed in `folder` over to `staging`. Returns notes for the instructor."""
    if same_variants and (folder / WORKBOOKS).is_dir() and (staging / WORKBOOKS).is_dir():
        # A workbook that is already there may have come back filled in.
        shutil.copytree(folder / WORKBOOKS, staging / WORKBOOKS, dirs_exist_ok=True)
    notes = []
    for name in (BLANK, BLANK_WORKBOOK):
        old, new = folder / name, staging / name
        if not old.is_file():
            continue
        rows = _rows(old)
        if rows is not None and not any(any(row[len(WHO) :]) for row in rows[1:]):
            continue
        head, *blank = _rows(new) or [[]]
        if same_variants and rows and rows[0][: len(head)] == head:
            present = {row[0] for row in rows}
            added = [row for row in blank if row[0] not in present]
            if not added:
                new.unlink()
                continue
            if name == BLANK:
                write_csv(new, [row + [""] * (len(head) - len(row)) for row in (*rows, *added)])
                continue
        copies = (old.with_stem(f"{old.stem}-earlier-{number}") for number in count(1))
        copy = next(path for path in copies if not path.exists())
        shutil.copyfile(old, staging / copy.name)
        notes.append(f"{old} had answers typed into it. They are kept in {copy.name}.")
    return notes


def _rows(path: Path) -> list[list[str]] | None:
    try:
        return [row.texts() for sheet in read_sheets(path) for row in sheet.rows]
    except InputError:
        return None
