"""Excel workbooks.

Calamine would be shorter, but it drops number formats (00950 becomes 950), reads an error such
as #NAME? as a blank, and allocates the whole rectangle up to the farthest cell.
"""

import posixpath
import re
import zipfile
from dataclasses import dataclass
from xml.etree.ElementTree import Element

from extremum.files.cells import Cell, CellCount, DateCell, Row, Sheet, text_cell
from extremum.files.number_formats import BUILT_IN, number_cell
from extremum.files.office_xml import (
    attributes,
    damaged,
    elements,
    local,
    real_number,
    whole_number,
)

WORKBOOK = "xl/workbook.xml"
_LINKS = "xl/_rels/workbook.xml.rels"


@dataclass(frozen=True)
class _Shared:
    """What the cells of all sheets refer to."""

    strings: list[Cell]
    formats: list[str]
    from_1904: bool


def read_xlsx(archive: zipfile.ZipFile) -> list[Sheet]:
    links = [link.attrib.copy() for link in elements(archive, _LINKS, "Relationship")]
    by_id = {link.get("Id"): _part(link) for link in links}
    by_type = {link.get("Type", "").rpartition("/")[2]: _part(link) for link in links}
    book = [attributes(item) for item in elements(archive, WORKBOOK, "sheet", "workbookPr")]
    strings, styles = by_type.get("sharedStrings"), by_type.get("styles")
    shared = _Shared(
        [_string(item) for item in elements(archive, strings, "si")] if strings else [],
        _formats(archive, styles) if styles else [],
        any(item.get("date1904") in ("1", "true") for item in book),
    )
    count = CellCount()
    sheets = {by_id[item["id"]]: item for item in book if item.get("id", "") in by_id}
    return [
        Sheet(
            item.get("name", ""),
            _rows(archive, part, shared, count),
            hidden=item.get("state", "visible") != "visible",
        )
        for part, item in sheets.items()
    ]


def _part(link: dict[str, str]) -> str:
    return posixpath.normpath(posixpath.join("xl", link.get("Target", ""))).lstrip("/")


def _formats(archive: zipfile.ZipFile, part: str) -> list[str]:
    codes = {str(number): code for number, code in BUILT_IN.items()}
    used: list[str] = []
    for group in elements(archive, part, "numFmts", "cellXfs"):
        if local(group.tag) == "numFmts":
            codes |= {item.get("numFmtId", ""): item.get("formatCode", "") for item in group}
        else:
            used = [item.get("numFmtId", "0") for item in group]
    return [codes.get(number, "") for number in used]


def _string(item: Element) -> Cell:
    text = "".join(_run(child) for child in item if local(child.tag) in ("t", "r"))
    return _unescaped(text)


def _run(run: Element) -> str:
    text = "".join(node.text or "" for node in run.iter() if local(node.tag) == "t")
    # A power typed as raised text: x² must not become x2.
    if any(node.get("val") == "superscript" for node in run.iter()) and text.strip():
        return f"^{text}" if text.strip().isdigit() else f"^({text})"
    return text


def _unescaped(text: str) -> Cell:
    text = re.sub("_x([0-9A-Fa-f]{4})_", lambda match: chr(int(match[1], 16)), text)
    return text_cell(text.replace("\r\n", "\n"))


def _rows(
    archive: zipfile.ZipFile, part: str, shared: _Shared, count: CellCount
) -> tuple[Row, ...]:
    rows, line = [], 0
    for row in elements(archive, part, "row"):
        line = whole_number(row.get("r") or str(line + 1))
        filled: dict[int, Cell] = {}
        column = -1
        for element in row:
            column = _column(address) if (address := element.get("r")) else column + 1
            if len(element) and (cell := _cell(element, shared)):
                filled[column] = cell
        if filled:
            rows.append(count.row(line, filled))
    return tuple(rows)


def _column(address: str) -> int:
    letters = address.rstrip("0123456789")
    if not (0 < len(letters) <= 3 and letters.isascii() and letters.isalpha()):
        raise damaged()
    column = 0
    for letter in letters.upper():
        column = 26 * column + ord(letter) - ord("A") + 1
    return column - 1


def _cell(element: Element, shared: _Shared) -> Cell:
    parts = {local(child.tag): child for child in element}
    kind = element.get("t", "n")
    value = (parts["v"].text or "") if "v" in parts else ""
    if "is" in parts:
        return _string(parts["is"])
    if kind == "str":
        return _unescaped(value)
    if "f" in parts and (kind == "e" or not value):
        # Typing -x+1 makes a formula that fails; its text is what the person meant.
        return f"={parts['f'].text}" if parts["f"].text else value
    if not value or kind == "e":
        return value
    if kind == "s":
        if (index := whole_number(value.strip())) >= len(shared.strings):
            raise damaged()
        return shared.strings[index]
    if kind == "b":
        return "FALSE" if value == "0" else "TRUE"
    if kind == "d":
        return DateCell(value)
    style = whole_number(element.get("s", "0"))
    number_format = shared.formats[style] if style < len(shared.formats) else ""
    return number_cell(real_number(value), number_format, shared.from_1904)
