"""Writes and reads `class.json`."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import overload

from pydantic import BaseModel, ValidationError

from extremum.files.output import recover
from extremum.generator.record import FORMAT, ClassRecord, Sheet
from extremum.solvers.errors import InputError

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
    packed = isinstance(sheets, PackedSheets)
    lines = sheets.lines if packed else [sheet.model_dump_json().encode() for sheet in sheets]
    with (folder / FILE).open("wb") as file:
        file.write(_opened(record, "students"))
        for index, line in enumerate(lines):
            file.write((b",\n" if index else b"\n") + line)
        file.write(b"\n]}\n")


class _Version(BaseModel):
    format: int


def load(folder: Path) -> ClassRecord:
    """`folder` may also be the file itself."""
    path = folder if folder.name == FILE else folder / FILE
    recover(path.parent)
    try:
        content = path.read_bytes().removeprefix(b"\xef\xbb\xbf")
    except OSError as error:
        cure = "Give the folder that `extremum generate --out` wrote"
        raise InputError(f"cannot read it ({error.strerror}). {cure}", path) from None
    try:
        _check_format(_Version.model_validate_json(content).format, path)
        record = ClassRecord.model_validate_json(content)
    except ValidationError as error:
        finding = error.errors()[0]
        place = ".".join(map(str, finding["loc"]))
        raise _damaged(f"{place}: {finding['msg']}" if place else finding["msg"], path) from None
    if len({sheet.id for sheet in record.students}) < len(record.students):
        raise _damaged("two students have one id", path)
    if len({len(sheet.problems) for sheet in record.students}) != 1:
        raise _damaged("students or problems are missing", path)
    return record


def _check_format(version: int, path: Path) -> None:
    if version > FORMAT:
        raise InputError(
            f"it has format {version}, from a newer extremum; this one reads format {FORMAT}. "
            "Upgrade extremum",
            path,
        )
    if version < 1:
        raise _damaged(f"there is no format {version}", path)


def _damaged(detail: str, path: Path) -> InputError:
    return InputError(f"the file is damaged ({detail}). Restore it from a backup", path)
