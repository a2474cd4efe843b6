import csv
import re

import openpyxl
import pytest

from extremum.files.spreadsheets import add_sheet, new_workbook, write_csv
from extremum.files.tables import read_sheets

RISKY = [
    "=1+1",
    "+x",
    "-x+1",
    "-1/3",
    "@SUM(A1)",
    "'=x",
    "{=1+1}",
    "<r>a&b</r>",
    "http://a.example",
]
PLAIN = ["-92.138", "-92,138", "-1e-05", "00950", "Алёна"]


@pytest.mark.parametrize("separator", ",;")
def test_csv_holds_no_formula_and_reads_back(tmp_path, separator):
    write_csv(tmp_path / "a.csv", [RISKY + PLAIN], separator)
    text = (tmp_path / "a.csv").read_text(encoding="utf-8")
    assert text.startswith("\ufeff")
    (fields,) = csv.reader([text[1:]], delimiter=separator)
    assert not any(field[0] in "=+-@" for field in fields[: len(RISKY)])
    assert fields[len(RISKY) :] == PLAIN
    assert list(read_sheets(tmp_path / "a.csv")[0].rows[0].cells) == RISKY + PLAIN


def test_no_formula_appears_under_another_separator(tmp_path):
    write_csv(tmp_path / "a.csv", [["1", "a;=1+1", "\t=2", "b\n@c"]])
    assert not re.search('[,;\t\n]"?[=@]', (tmp_path / "a.csv").read_text(encoding="utf-8"))


def test_workbook_text_stays_text(tmp_path):
    for name in ("a.xlsx", "b.xlsx"):
        with new_workbook(tmp_path / name) as book:
            add_sheet(book, "A/B: " + "x" * 40).write_row(0, 0, [*RISKY, *PLAIN, 2.5])
            add_sheet(book, "A/B: " + "x" * 41)
    *texts, number = openpyxl.load_workbook(tmp_path / "a.xlsx").active[1]
    assert [cell.value.strip() for cell in texts] == RISKY + PLAIN
    assert {(cell.data_type, cell.hyperlink) for cell in texts} == {("s", None)}
    assert number.value == 2.5
    assert (tmp_path / "a.xlsx").read_bytes() == (tmp_path / "b.xlsx").read_bytes()
