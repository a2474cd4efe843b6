import pytest

from extremum.files import archives
from extremum.files.archives import read_zip
from extremum.solvers.errors import LimitError
from extremum.solvers.limits import Limit
from support.table_files import xlsx_bytes, zip_bytes


def test_inner_zips_are_opened_and_litter_is_left_out():
    book = xlsx_bytes({"A": [[1]]})
    inner = zip_bytes({"b.csv": "b", "~$c.xlsx": "", "c.xlsx": book})
    data = zip_bytes({"z.zip": inner, "__MACOSX/._a.csv": "", "d/": "", "d/a.csv": "a"})
    assert [(member.name, member.data) for member in read_zip(data)] == [
        ("d/a.csv", b"a"),
        ("z.zip/b.csv", b"b"),
        ("z.zip/c.xlsx", book),
    ]


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Образцова", "cp866"), ("Образцова", "cp1251"), ("Müller", "cp437"), ("Ілля", "utf-8")],
)
def test_names_in_old_code_pages(name, encoding):
    raw = name.encode(encoding)
    data = zip_bytes({"Q" * len(raw): "x"}).replace(b"Q" * len(raw), raw)
    assert read_zip(data)[0].name == name


def test_a_damaged_member_spoils_only_itself():
    bad, good = read_zip(zip_bytes({"a.zip": b"PK\x03\x04 cut short", "b.csv": "b"}))
    assert "damaged" in str(bad.fault)
    assert good.data == b"b"


def test_size_is_counted_over_inner_zips(monkeypatch):
    monkeypatch.setattr(archives, "UNPACKED_MEGABYTES", Limit(1, "MB unpacked"))
    inner = zip_bytes({"zeros": bytes(700_000)})
    first, second, small = read_zip(zip_bytes({"a.zip": inner, "b.zip": inner, "c.csv": "c"}))
    assert (first.fault, small.data) == (None, b"c")
    assert isinstance(second.fault, LimitError)


def test_depth_limit():
    data = b"x"
    for _ in range(6):
        data = zip_bytes({"a.zip": data})
    assert "inside each other" in str(read_zip(data)[0].fault)


def test_file_count_limit(monkeypatch):
    monkeypatch.setattr(archives, "ZIP_FILES", Limit(2, "files in a zip"))
    with pytest.raises(LimitError, match="files in a zip"):
        read_zip(zip_bytes(dict.fromkeys("abc", "")))
