import unicodedata

import pytest

from extremum.files.text import decode, read_text
from extremum.solvers.errors import InputError, LimitError
from extremum.solvers.limits import FILE_MEGABYTES

CYRILLIC = [
    "Образцова Алёна",
    "Ґудзь Їжак, Ілля Євгенович",
    "id,name\n1,Лі Ян\n2,Doe Jane",
    "ОБРАЗЦОВА АЛЁНА",
    "№;a;b\n1;2;3",
    "student;1.x\n5;2х + у",
    "Cеменов Iван",  # Latin initials
    "Пётр",
]
WESTERN = ["José Muñoz", "Größe, Müßig", "Renée à Besançon", "Åsa Öberg", "Þórður", "O’Neil", "x²"]


@pytest.mark.parametrize("text", CYRILLIC + WESTERN)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
def test_unicode(text, encoding):
    assert decode(text.encode(encoding)) == text


@pytest.mark.parametrize(
    ("text", "page"),
    [(text, "cp1251") for text in CYRILLIC]
    + [(text, "cp1252") for text in WESTERN]
    + [("Образцова Алёна;Примеров Пётр", "cp866")],
)
def test_code_pages_are_told_apart(text, page):
    assert decode(text.encode(page)) == text


@pytest.mark.parametrize(
    ("text", "page"),
    [
        ("Образцова Алёна Игоревна", "koi8-r"),
        ("нет решения", "gbk"),
        ("нет решения", "cp932"),
        ("00950,晨斑击挂,ПМ-21", "gbk"),
        ("00950,뗌슷쥔 옮받,ПМ-21", "cp949"),
        ("Małgorzata Dąbrowska", "cp1250"),
    ],
)
def test_other_code_pages_are_refused_rather_than_garbled(text, page):
    with pytest.raises(InputError, match="UTF-8"):
        decode(text.encode(page))


def test_line_ends_and_composition():
    text = unicodedata.normalize("NFD", "й\r\nї\rё\r\r\né\n")
    assert decode(text.encode()) == "й\nї\nё\né\n"


def test_a_stray_byte_in_utf8_is_found_by_line():
    with pytest.raises(InputError, match="line 2"):
        decode("Образцова\nJos".encode() + b"\xe9\n")


def test_binary_is_refused():
    with pytest.raises(InputError, match="not a text file"):
        decode(bytes(range(256)) * 4)


def test_missing_files_and_folders(tmp_path):
    (tmp_path / "test.toml.txt").touch()
    with pytest.raises(InputError, match=r'Did you mean "test\.toml\.txt"'):
        read_text(tmp_path / "test.toml")
    with pytest.raises(InputError, match="folder"):
        read_text(tmp_path)


def test_size_limit(tmp_path):
    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(FILE_MEGABYTES.most * 2**20 + 1)
    with pytest.raises(LimitError, match=r"big\.csv.*MB in a file"):
        read_text(tmp_path / "big.csv")
