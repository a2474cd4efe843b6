"""Writes and reads `class.json`."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import overload

from pydantic import BaseModel

from extremum.files.versioned import damaged, read_versioned
from extremum.generator.record import FORMAT, ClassRecord, Sheet

FILE = "class.json"


@dataclass(frozen=True)
class PackedSheets(Sequence[Sheet]):
    """Sheets kept as JSON and unpacked one at a time, so that a large class fits in memory."""

    lines: Sequence[bytes]

    def __len__(self) -> int:
        return len(self.lines)

    @overload
    def __getitem__(self, index: int) -> Sheet: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Sheet]: ...
    def __getitem__(self, index: int | slice) -> Sheet | Sequence[Sheet]:
        if isinstance(index, slice):
            return PackedSheets(self.lines[index])
        return Sheet.model_validate_json(self.lines[index])


def _opened(model: BaseModel, key: str) -> bytes:
    """The model's JSON up to the start of its list `key`."""
    return model.model_dump_json(exclude={key}).encode()[:-1] + f',"{key}":['.encode()


def pack(sheet: Sheet, problems: Sequence[bytes]) -> bytes:
    """The JSON of a sheet whose problems are already JSON."""
    return _opened(sheet, "problems") + b",".join(problems) + b"]}"


def save(record: ClassRecord, folder: Path) -> None:
    """One student to a line."""
    sheets = record.students
    unpacked = (sheet.model_dump_json().encode() for sheet in sheets)
    lines = sheets.lines if isinstance(sheets, PackedSheets) else unpacked
    with (folder / FILE).open("wb") as file:
        file.write(_opened(record, "students"))
        for index, line in enumerate(lines):
            file.write((b",\n" if index else b"\n") + line)
        file.write(b"\n]}\n")


def load(folder: Path) -> ClassRecord:
    path = folder / FILE
    cure = "Give the folder that `extremum generate --out` wrote"
    record = read_versioned(path, ClassRecord, FORMAT, cure)
    if len({sheet.id for sheet in record.students}) < len(record.students):
        raise damaged("two students have one id", path)
    if len({len(sheet.problems) for sheet in record.students}) != 1:
        raise damaged("students or problems are missing", path)
    return record
