import csv
from datetime import date
from pathlib import Path

import pytest

from extremum.generator.roster import read_roster
from extremum.solvers.errors import InputError, LimitError
from extremum.solvers.limits import STUDENTS
from support.table_files import csv_text, xlsx_bytes

SAMPLES = Path(__file__).parents[1] / "data/rosters"
IDS = ["00950", "20771", "01205", "00417", "10486", "00032"]
NUMBERS = list("123456")
EMAIL = "a.obraztsova@example.org"


@pytest.fixture
def read(tmp_path):
    def read(content, **columns):
        path = tmp_path / "class.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_roster(path, columns)

    return read


def people(roster):
    return [(student.id, student.name) for student in roster.students]


@pytest.mark.parametrize(
    ("file", "id_header", "name", "group", "email"),
    [
        ("moodle-participants-en.csv", "ID number", "Алёна Образцова", "ПМ-21", EMAIL),
        ("moodle-participants-ru.csv", "Индивидуальный номер", "Образцова Алёна", "ПМ-21", EMAIL),
        ("canvas-gradebook.csv", "SIS User ID", "Образцова, Алёна", "ПМ-21", EMAIL),
        ("dean-list-ru.csv", None, "Образцова Алёна Игоревна", "ПМ-21", ""),
        ("dean-list-uk.xlsx", "№ залікової книжки", "Образцова Алёна Игоревна", "ПМ-21", ""),
        ("names-only.txt", None, "Образцова Алёна", "", ""),
    ],
)
def test_samples(file, id_header, name, group, email):
    roster = read_roster(SAMPLES / file)
    assert [student.id for student in roster.students] == (IDS if id_header else NUMBERS)
    assert roster.columns.get("id") == id_header
    fourth = roster.students[3]
    assert (fourth.name, fourth.group, fourth.email) == (name, group, email)
    assert fourth.id_given == bool(id_header)


@pytest.mark.parametrize("order", [1, -1])
def test_canvas_keeps_its_own_key(read, order):
    lines = (SAMPLES / "canvas-gradebook.csv").read_text(encoding="utf-8").splitlines()
    roster = read(csv_text(row[::order] for row in csv.reader(lines)))
    fourth = roster.students[3]
    assert (fourth.canvas_id, fourth.first, fourth.last) == ("7304", "Алёна", "Образцова")
    assert roster.notes == []


@pytest.mark.parametrize(
    "header",
    [
        "ID;NAME",
        "student;name",
        "Student No.;Student's full name",
        "Номер зачётной книжки;Ф.И.О. студента",
        "№ студ. билета;Фамилия, имя, отчество",
        "Залікова книжка;Прізвище, ім’я та по батькові",
        "Шифр;П.I.Б.",
        "№;Студент",
        "ID;Nom",
    ],
)
def test_headers(read, header):
    roster = read(f"{header}\n00950;Doe Jane\n00417;Roe Jim\n")
    assert people(roster) == [("00950", "Doe Jane"), ("00417", "Roe Jim")]


@pytest.mark.parametrize(
    "text",
    [
        "1. Doe Jane\n2. Roe Jim\n",
        "Список группы ПМ-21\n\nDoe Jane\nRoe Jim\n",
        "1;Doe;Jane\n2;Roe;Jim\n",
        "Nr;Nom complet\n1;Doe Jane\n2;Roe Jim\n",
        "Surname,Name\nJane,Doe\nJim,Roe\n",
        "№;ФИО;Группа\n1;2;3\nГруппа ПМ-21\n1;Doe Jane;А\n№;ФИО;Группа\n1;Roe Jim;Б\n;Всего: 2\n",
    ],
)
def test_only_students_are_taken(read, text):
    assert people(read(text)) == [("1", "Doe Jane"), ("2", "Roe Jim")]


def test_ids_without_a_header(read):
    roster = read("00950,Doe Jane,j@example.org,ПМ-21\n00417,Roe Jim,r@example.org,ПМ-21\n")
    assert list(roster.columns) == ["id", "name", "group", "email"]
    assert people(roster)[0] == ("00950", "Doe Jane")


def test_one_column_keeps_its_commas(read):
    assert people(read("Name\nDoe, Jane\nRoe, Jim\n")) == [("1", "Doe, Jane"), ("2", "Roe, Jim")]


def test_namesakes_pass_and_duplicate_ids_do_not(read):
    assert len(read("name\nDoe Jane\nDoe Jane\n").students) == 2
    with pytest.raises(InputError, match=r'class\.csv: line 4: the id "7".*line 2'):
        read("id,name\n7,A\n8,B\n7,C\n")


def test_a_missing_id_cannot_be_taken_for_another(read):
    roster = read("id,name\n001,Doe\n,Roe\n")
    assert people(roster) == [("001", "Doe"), ("2", "Roe")]
    assert "Roe (line 3) has no id" in roster.notes[0]


def test_overrides(read):
    text = "id,name,Card,email\n1,Doe,A7,d@example.org\n2,Roe,B8,r@example.org\n"
    assert people(read(text, id="card"))[1] == ("B8", "Roe")
    assert people(read(text, id="3"))[1] == ("B8", "Roe")
    assert read(text, id="email").students[0].email == "d@example.org"
    assert not read(text, id="").students[0].id_given
    with pytest.raises(InputError, match="Card"):
        read(text, id="Cart")
    with pytest.raises(InputError, match='Did you mean "group"'):
        read(text, grup="Card")


def test_a_sheet_per_group_but_not_a_copy(read):
    first, second = [["ПІБ"], ["Doe Jane"]], [["ПІБ"], ["Roe Jim"]]
    roster = read(xlsx_bytes({"Notes": [["Read me"]], "A": first, "B": second, "Copy": first}))
    assert people(roster) == [("1", "Doe Jane"), ("2", "Roe Jim")]
    assert 'Sheet "Copy" was not read' in roster.notes[-1]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "empty"),
        ("id,name\n", "no students"),
        ("id,name\n1.23457E+11,Doe\n", "line 2: a spreadsheet"),
        (xlsx_bytes({"A": [["id"], [date(2026, 1, 2)]]}), "row 2: a spreadsheet"),
        ("name,id\nRoe,1\nDoe, Jane,2\n", "line 3: the row has 3 values"),
        ("1.5;2.5\n3.5;4.5\n", "no column of names"),
    ],
    ids=["empty", "header", "rounded", "date", "shifted", "numbers"],
)
def test_faults(read, content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)


def test_student_limit(read):
    with pytest.raises(LimitError, match="students"):
        read("name\n" + "Doe\n" * (STUDENTS.most + 1))


@pytest.mark.parametrize(
    ("content", "ids"),
    [
        ("00417 Doe Jane\n00950 Декан Анна\n", ["00417", "00950"]),
        ("1 Doe Jane ПМ-21\n2 Декан Анна ПМ-21\n", ["1", "2"]),
        ("Doe Jane <j@example.org>\nДекан Анна <a@example.org>\n", ["1", "2"]),
        ("ПМ-21\n1. Doe Jane\n2. Декан Анна\n", ["1", "2"]),
        ("id,name\n417.0,Doe Jane\n950.0,Декан Анна\n", ["417", "950"]),
        ("№,id,name\n1,-,Doe Jane\n2,-,Декан Анна\n", ["1", "2"]),
        (
            xlsx_bytes({"A": [["ФИО"], ["Doe Jane"]], "B": [["Ф.И.О."], ["1. Декан Анна"]]}),
            ["1", "2"],
        ),
    ],
    ids=["ids", "groups", "addresses", "numbered", "floats", "dashes", "sheets"],
)
def test_lists_as_they_are_typed(read, content, ids):
    assert people(read(content)) == list(zip(ids, ["Doe Jane", "Декан Анна"], strict=True))


def test_variants_as_they_are_typed(read):
    typed = ["№ 3", "вар. 4", "Variant 5", "6.0", "7.", "8b", "-"]
    roster = read("name;variant\n" + "".join(f"Doe Jane;{text}\n" for text in typed))
    assert [student.variant for student in roster.students] == [*"34567", "8b", ""]


@pytest.mark.parametrize(
    "content", ["ФИО;ФИО\nDoe Jane;Roe John\n", "Doe Jane, Roe John, Poe Ann\n"]
)
def test_a_second_list_beside_the_first_is_reported(read, content):
    assert "Column 2 seems to hold names" in " ".join(read(content).notes)
