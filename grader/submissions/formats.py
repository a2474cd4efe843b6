"""Telling which of the ways to hand in a file takes, by its content."""

import re
from dataclasses import replace

from extremum.files.html import read_html
from extremum.files.tables import Sheet, is_workbook, parse_sheets
from extremum.files.text import decode
from extremum.grader.submissions.headings import with_full_headers
from extremum.grader.submissions.labels import LABELLED, Asked, read_label
from extremum.grader.submissions.lines import line_pieces
from extremum.grader.submissions.long import long_pieces
from extremum.grader.submissions.objects import is_json, json_pieces
from extremum.grader.submissions.pieces import Piece, Refusal, Who
from extremum.grader.submissions.sources import Source
from extremum.grader.submissions.trace import trace_pieces
from extremum.grader.submissions.wide import wide_pieces
from extremum.grader.submissions.workbook import workbook_pieces
from extremum.solvers.errors import InputError


def pieces_of(source: Source, asked: Asked) -> list[Piece]:
    """Raises InputError for a file that is none of them."""
    if source.fault:
        raise InputError(source.fault)
    if not source.data.strip():
        raise InputError("the file is empty. Get it again.")
    if re.search(r"\.html?$", source.parts[-1], re.IGNORECASE):
        page = read_html(decode(source.data))
        text, sheets = page.text.replace("\u00a0", " "), list(page.tables)
    else:
        text = "" if is_workbook(source.data) else _text(source.data)
        sheets = [] if is_json(text) else parse_sheets(source.data)
    if is_json(text):
        return json_pieces(text)
    if workbook := workbook_pieces(sheets):
        return workbook
    sheets = [sheet for sheet in sheets if sheet.rows and not sheet.hidden]
    read = [_sheet_pieces(sheet, source, asked) for sheet in sheets]
    understood = any(pieces is not None for pieces in read)
    # In a text file the lines are the table over again; on a web page they stand beside it.
    same_text = understood and (sheets[0].separator or text.lstrip().startswith("<"))
    typed = None if same_text else line_pieces(text, asked)
    # Answers may follow a trace. In a table of several students, such a line is inside a cell.
    if same_text and wide_pieces(sheets[0], asked) is None and len(own := read[0] or []) == 1:
        beside = line_pieces(_labelled_lines(text), asked) or []
        typed = [replace(piece, who=own[0].who) for piece in beside]
    reason = (
        f'no answers were found. Head the columns "student", {asked.example()}, '
        "or write each answer on a line as 1.x = ..."
    )
    if typed is None and not understood:
        raise InputError(reason)
    unread = [
        Piece(Who(), Refusal(reason), part=sheet.name, whole_file=False)
        for sheet, pieces in zip(sheets, read, strict=True)
        if pieces is None and sheet.name
    ]
    return [*(typed or ()), *(piece for pieces in read for piece in pieces or ()), *unread]


def _labelled_lines(text: str) -> str:
    return "\n".join(filter(LABELLED.match, text.split("\n")))


def _text(data: bytes) -> str:
    try:
        return decode(data)
    except InputError:
        return ""  # the reader of tables names the kind of file, or the fault


def _sheet_pieces(sheet: Sheet, source: Source, asked: Asked) -> list[Piece] | None:
    pieces = wide_pieces(with_full_headers(sheet, asked), asked)
    if pieces is None:
        pieces = long_pieces(sheet, asked)
    if pieces is None:
        pieces = trace_pieces(sheet, source.stem)
    return _upright_pieces(sheet, asked) if pieces is None else pieces


def _upright_pieces(sheet: Sheet, asked: Asked) -> list[Piece] | None:
    """One student's answers in two columns: the label, then the answer."""
    rows = [[text for text in row.texts() if text] for row in sheet.rows]
    labelled = [row for row in rows if read_label(row[0]) in asked]
    if not labelled or any(len(row) > 2 or re.search("[=:≈]", row[0]) for row in labelled):
        return None
    if all(len(row) == 1 for row in labelled):
        return None
    lines = (f"{' = ' if row in labelled else ': '}".join([*row, ""][:2]) for row in rows)
    return line_pieces("\n".join(lines), asked)
