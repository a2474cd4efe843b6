"""OpenDocument spreadsheets, which store both a cell's value and the text that it showed."""

import re
import zipfile
from datetime import datetime
from xml.etree.ElementTree import Element

from extremum.files.cells import Cell, CellCount, DateCell, Row, Sheet, text_cell
from extremum.files.number_formats import number_cell
from extremum.files.office_xml import (
    attributes,
    damaged,
    elements,
    local,
    real_number,
    whole_number,
)

_SPACING = {"s": " ", "tab": "\t", "line-break": "\n"}


def read_ods(archive: zipfile.ZipFile) -> list[Sheet]:
    sheets: list[Sheet] = []
    rows: list[Row] = []
    styles: dict[str, dict[str, str]] = {}
    line, count = 1, CellCount()
    for element in elements(archive, "content.xml", "style", "table-row", "table"):
        own, tag = attributes(element), local(element.tag)
        if tag == "style":
            properties = [attributes(child) for child in element]
            styles[own.get("name", "")] = {k: v for item in properties for k, v in item.items()}
        elif tag == "table":
            hidden = styles.get(own.get("style-name", ""), {}).get("display") == "false"
            sheets.append(Sheet(own.get("name", ""), tuple(rows), hidden=hidden))
            rows, line = [], 1
        else:
            repeats = whole_number(own.get("number-rows-repeated", "1"))
            if repeats and (filled := _filled(element, styles, count)):
                cells = count.row(line, filled).cells
                count.add(max(len(cells), 10) * (repeats - 1))  # a row costs about ten cells
                rows.extend(Row(line + offset, cells) for offset in range(repeats))
            line += repeats
    return sheets


def _filled(row: Element, styles: dict[str, dict[str, str]], count: CellCount) -> dict[int, Cell]:
    filled: dict[int, Cell] = {}
    column = 0
    for element in row:
        own = attributes(element)
        repeats = whole_number(own.get("number-columns-repeated", "1"))
        try:
            lines = [_text(child, styles) for child in element if local(child.tag) == "p"]
        except RecursionError:
            raise damaged() from None
        if cell := _cell(own, "\n".join(lines)):
            count.add(repeats - 1)
            filled |= dict.fromkeys(range(column, column + repeats), cell)
        column += repeats
    return filled


def _text(element: Element, styles: dict[str, dict[str, str]]) -> str:
    inner = "".join(_text(child, styles) + (child.tail or "") for child in element)
    text = _SPACING.get(local(element.tag), "") + (element.text or "") + inner
    style = styles.get(attributes(element).get("style-name", ""), {})
    # A power typed as raised text: x² must not become x2.
    if re.match("super|[1-9]", style.get("text-position", "")) and text.strip():
        return f"^{text}" if text.strip().isdigit() else f"^({text})"
    return text


def _cell(own: dict[str, str], shown: str) -> Cell:
    if "date-value" in own:
        try:
            moment = datetime.fromisoformat(own["date-value"]).replace(tzinfo=None)
        except ValueError:
            moment = None
        return DateCell(shown or own["date-value"], moment)
    if "boolean-value" in own:
        return own["boolean-value"].upper()
    if own.get("formula", "").endswith(("=TRUE()", "=FALSE()")):
        return shown  # stored as 1 or 0
    if "time-value" in own:
        return DateCell(shown or own["time-value"])
    if "formula" in own and re.fullmatch(r"#\S+[?!]|\w+:5\d\d", shown):
        # Typing -x+1 makes a formula that fails; its text is what the person meant.
        return "=" + own["formula"].partition("=")[2]
    if "value" in own and own.get("value-type") != "string":
        value = real_number(own["value"])
        padded = re.fullmatch("0[0-9]+", shown) and float(shown) == value
        code = "0%" if own.get("value-type") == "percentage" else ""
        return shown if padded else number_cell(value, code)
    return text_cell(shown or own.get("string-value", ""))
