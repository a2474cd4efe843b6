import csv
import io
from datetime import date, datetime
from pathlib import Path

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from python_calamine import CalamineWorkbook

from extremum.files import archives
from extremum.files.tables import DateCell, find_table, parse_sheets, read_sheets
from extremum.solvers.errors import InputError, LimitError
from extremum.solvers.limits import Limit
from support.table_files import csv_text, ods_bytes, ods_from_xml, saved, xlsx_bytes, zip_bytes

ROWS = [
    ["student", "name", "1.x", "1.f"],
    ["00950", "Doe, Jane", "(1,5; 2)", "-92,138"],
    ["00417", 'Алёна "А"', "(0; 1)", "1/3"],
]


def cells(data):
    return [list(row.cells) for row in parse_sheets(data)[0].rows]


@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize("quoting", [csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
@pytest.mark.parametrize("title", ["", "Test 1, May; group 2\nOptimization, year 2\n\n"])
def test_separators(separator, quoting, title):
    assert cells((title + csv_text(ROWS, separator, quoting)).encode())[-3:] == ROWS


def test_semicolons_win_over_decimal_commas():
    assert cells(b"List, 1\nYear, 2\na;b\n1,5;2\n2,5;3\n")[-1] == ["2,5", "3"]
    assert cells(b"1,5;2,5\n3,5;4,5\n") == [["1,5", "2,5"], ["3,5", "4,5"]]


def test_lines_are_those_of_an_editor():
    (sheet,) = parse_sheets(b'sep=;\na;b\n\n"x\ny";1\n;\n2;3\n')
    assert [row.line for row in sheet.rows] == [2, 4, 7]


def test_a_stray_quote_swallows_no_rows():
    assert [row[0] for row in cells(b'id,x\n1,"5\n2,6\n3,"7"\n')] == ["id", "1", "2", "3"]


@pytest.mark.parametrize("shown", ["01.май", "2-Jan", "фев.75", "01.05.2026", "1/2/2026", "01.тра"])
def test_dates_saved_as_text(shown):
    assert cells(f"a;b\n1/2;{shown}".encode())[1] == ["1/2", DateCell(shown)]


@pytest.mark.parametrize("make", [xlsx_bytes, ods_bytes])
def test_workbooks(make):
    data = make({"A": [[], *ROWS], "B": [[None, 3.0, 0.1 + 0.2, 1e-7, -92.138, 123456789012]]})
    first, second = parse_sheets(data)
    assert [(row.line, list(row.cells)) for row in first.rows] == list(enumerate(ROWS, 2))
    assert second.rows[0].cells == ("", "3", "0.3", "0.0000001", "-92.138", "123456789012")


def test_xlsx_agrees_with_calamine():
    data = xlsx_bytes({"A": [[f"ї{r}" if c % 3 else r / 8 for c in range(60)] for r in range(9)]})
    expected = CalamineWorkbook.from_filelike(io.BytesIO(data)).get_sheet_by_index(0).to_python()
    assert [[c if "ї" in c else float(c) for c in row] for row in cells(data)] == expected


def test_xlsx_formats_errors_and_raised_text():
    book = openpyxl.Workbook()
    power = CellRichText("x", TextBlock(InlineFont(vertAlign="superscript"), "2"))
    book.active.append([950, date(2026, 5, 1), 2.5, "#NAME?", "=-x+1", power, "'-3"])
    for cell, code in zip(book.active[1], ["00000", "d-mmm", '[Red]0.0" days"'], strict=False):
        cell.number_format = code
    may = DateCell("1-May", datetime(2026, 5, 1))
    assert cells(saved(book)) == [["00950", may, "2.5", "#NAME?", "=-x+1", "x^2", "-3"]]


def test_ods_formats_and_repeats():
    data = ods_from_xml(
        '<t:table t:name="A"><t:table-row t:number-rows-repeated="3"><t:table-cell/></t:table-row>'
        '<t:table-row><t:table-cell o:value="950"><x:p>00950</x:p></t:table-cell>'
        '<t:table-cell o:date-value="2026-05-01"><x:p>01.05</x:p></t:table-cell>'
        '<t:table-cell t:number-columns-repeated="2" o:value="1.236"><x:p>1,24</x:p>'
        "<o:annotation><x:p>note</x:p></o:annotation></t:table-cell>"
        '<t:table-cell t:number-columns-repeated="16000"/></t:table-row>'
        '<t:table-row t:number-rows-repeated="1048000"><t:table-cell/></t:table-row></t:table>'
    )
    (row,) = parse_sheets(data)[0].rows
    assert row.line == 4
    assert row.cells == ("00950", DateCell("01.05", datetime(2026, 5, 1)), "1.236", "1.236")


def test_xls():
    (sheet,) = read_sheets(Path(__file__).parents[1] / "data/tables/excel-97.xls")
    assert [row.line for row in sheet.rows] == [1, 3, 4, 5]
    may = DateCell("01.05.2026", datetime(2026, 5, 1))
    assert sheet.rows[2].cells == ("00950", "Зразкова Мар'яна", "0.3", may)
    assert sheet.rows[3].cells == ("00417", "Образцова Алёна", "-3", "#NAME?")


def test_a_web_page_saved_as_xls():
    page = "<html><table><tr><th colspan=2>A<th>B<tr><td>1<td>x<sup>2</sup><td>a&lt;b</table>"
    assert cells(page.encode()) == [["A", "", "B"], ["1", "x^(2)", "a<b"]]


def test_one_far_cell_is_cheap():
    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD1048576"] = "a", "b"
    assert [row.line for row in parse_sheets(saved(book))[0].rows] == [1, 1_048_576]


def test_cell_limit():
    data = ods_from_xml(
        '<t:table><t:table-row t:number-rows-repeated="1000000">'
        '<t:table-cell t:number-columns-repeated="1000" o:value="1"/></t:table-row></t:table>'
    )
    with pytest.raises(LimitError, match="cells in a table"):
        parse_sheets(data)


def test_unpacked_limit(monkeypatch):
    monkeypatch.setattr(archives, "UNPACKED_MEGABYTES", Limit(1, "MB unpacked"))
    with pytest.raises(LimitError, match="MB unpacked"):
        parse_sheets(zip_bytes({"xl/workbook.xml": bytes(2**21)}))


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"%PDF-1.7", "PDF"),
        (zip_bytes({"word/document.xml": ""}), "Word"),
        (xlsx_bytes({"A": ROWS})[:900], "damaged"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "damaged"),
    ],
    ids=["pdf", "word", "cut", "xls"],
)
def test_other_files_are_named(data, cause):
    with pytest.raises(InputError, match=cause):
        parse_sheets(data)


def test_header_under_titles_and_a_shifted_row():
    (sheet,) = parse_sheets(b"Title\n\nid,x,f\n1,2,\n2,1,5,\nid,x,f\n3,4\n")
    table = find_table(sheet, lambda row: "id" in row.cells)
    assert table.header.line == 3
    assert [(row.line, bool(table.shift_fault(row))) for row in table.rows] == [
        (4, False),
        (5, True),
        (7, False),
    ]
