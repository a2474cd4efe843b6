"""Writing CSV files and workbooks in which no text can become a formula."""

import csv
import io
import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path
from typing import Any

from extremum.files.output import write_atomically

Value = str | int | float | None

_PLAIN_NUMBER = re.compile(r"[-+]?[0-9]+(?:[.,][0-9]+)?(?:[eE][-+]?[0-9]+)?|-")
_LONGEST_CELL = 32_767
_SHEET_NAME_LENGTH = 31
_CREATED = datetime(2000, 1, 1)


def guarded(text: str) -> str:
    """The text as a CSV field. Our readers take the apostrophe off again."""
    # Excel splits at its own locale's separator, so any of them may come to start a cell.
    text = re.sub(r"(?<=[;,\t\r\n])(?=\"*[=+\-@])", " ", text.strip())
    risky = re.match(r"'*[=+\-@]", text) and not _PLAIN_NUMBER.fullmatch(text)
    return f"'{text}" if risky else text


def csv_bytes(rows: Iterable[Sequence[Value]], separator: str = ",", bom: bool = True) -> bytes:
    """UTF-8, with the mark without which Excel garbles Cyrillic."""
    out = io.StringIO()
    csv.writer(out, delimiter=separator).writerows(
        [guarded(value) if isinstance(value, str) else value for value in row] for row in rows
    )
    return out.getvalue().encode("utf-8-sig" if bom else "utf-8", "replace")


def write_csv(
    path: Path | str, rows: Iterable[Sequence[Value]], separator: str = ",", bom: bool = True
) -> None:
    write_atomically(path, csv_bytes(rows, separator, bom))


@contextmanager
def new_workbook(path: Path | str) -> Iterator[Any]:
    """An XlsxWriter workbook, saved on leaving; the same content gives the same bytes."""
    import xlsxwriter  # only runs that write a workbook pay for the import

    out = io.BytesIO()
    book = xlsxwriter.Workbook(out, {"in_memory": True, "nan_inf_to_errors": True})
    book.set_properties({"created": _CREATED})
    yield book
    book.close()
    write_atomically(path, out.getvalue())


def is_as_written(path: Path) -> bool:
    """Whether the file is a workbook of ours that no program has saved since."""
    try:
        with zipfile.ZipFile(path) as book, book.open("docProps/core.xml") as properties:
            return f"{_CREATED.isoformat()}Z</dcterms:modified>".encode() in properties.read(10_000)
    except (OSError, KeyError, RuntimeError, zipfile.BadZipFile, zlib.error):
        return False


def add_sheet(book: Any, name: str) -> Any:
    """A sheet whose `write` and `write_row` store every string as text, whatever it looks like."""
    title = re.sub(r"[][:*?/\\\x00-\x1f]", " ", name)[:_SHEET_NAME_LENGTH].strip("' ")
    taken = {sheet.name.lower() for sheet in book.worksheets()}
    sheet = book.add_worksheet(title if title and title.lower() not in taken else None)
    sheet.add_write_handler(str, _write_text)
    return sheet


def _write_text(sheet: Any, row: int, column: int, text: str, style: Any = None) -> int:
    if not text:
        return int(sheet.write_blank(row, column, None, style))
    text = text[:_LONGEST_CELL].encode("utf-8", "replace").decode()
    # XlsxWriter would take <r>...</r> for its own rich text and store it unescaped.
    if text.startswith("<r>") and text.endswith("</r>"):
        text = f"{text} "
    return int(sheet.write_string(row, column, text, style))
