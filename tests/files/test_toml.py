import tomllib

import pytest

from extremum.files.toml import parse_toml, read_toml
from extremum.solvers.errors import InputError


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1251"])
def test_as_notepad_saves_it(tmp_path, encoding):
    text = 'title\u00a0= "Контрольная «1»"\r\n[[problem]]\r\neps = 0.05\r\n'
    (tmp_path / "a.toml").write_bytes(text.encode(encoding))
    assert read_toml(tmp_path / "a.toml") == {
        "title": "Контрольная «1»",
        "problem": [{"eps": 0.05}],
    }


@pytest.mark.parametrize(
    "command", ["frac", "tan", "beta", "nabla", "right", "ne", "nu", "sqrt", "underline", ","]
)
def test_latex_in_double_quotes(command):
    with pytest.raises(InputError) as caught:
        parse_toml(f'a = 1\nstatement = "Find $x \\{command} y$"')
    assert str(caught.value).startswith("line 2")
    assert f"'Find $x \\{command} y$'" in str(caught.value)


@pytest.mark.parametrize(
    "text",
    [
        r'a = "First.\nuse $x$.\n\nNext $\\frac12$ \"so\" \u00e9"',
        "a = '$\\frac12$' # \"\\frac\"",
        "a = '''f'(x) \"\\beta\"'''",
        'a = """one \\\n  two"""',
        "a = [1,2,3]\nb = [[1,2], [3,4]]\nc = '[0,5, 2]'",
    ],
)
def test_sound_files_are_left_alone(text):
    assert parse_toml(text) == tomllib.loads(text)


@pytest.mark.parametrize(
    ("line", "cure"),
    [
        ("title = “Test”", 'title = "Test"'),
        ("eps = 0,05", "eps = 0.05"),
        ("a = {min = 0,5, max = 2}", "min = 0.5, max = 2"),
        ("interval = [0,5, 2]", "[0.5, 2]"),
        ("interval = [0,5; 2]", "[0.5, 2]"),
        ("x0 = (1, 2)", "[1, 2]"),
        ("f = x^2 - 1", 'f = "x^2 - 1"'),
        ("step = 1/3", 'step = "1/3"'),
        ("x0 = [1/3, 2]", "in quotes"),
        ("a = −1", "a = -1"),
        ("eps = .5", "0.5"),
        ("seed = 2", "twice"),
        ("с = 2", "Latin"),
        ('f = "x^2', "not closed"),
        ("x0 = [1, 2", "not closed"),
        ('s = """text', "not closed"),
        ("s = 'Find f'(x)'", "'''Find f'(x)'''"),
        (r'table = "data\new.csv"', r"'data\new.csv'"),
        ("Problem one", "#"),
    ],
)
def test_faults_show_line_and_cure(tmp_path, line, cure):
    (tmp_path / "a.toml").write_text(f"seed = 1\n{line}\npoints = 2\n", encoding="utf-8")
    with pytest.raises(InputError) as caught:
        read_toml(tmp_path / "a.toml")
    assert "a.toml: line 2: " in str(caught.value)
    assert cure in str(caught.value)


@pytest.mark.parametrize("value", ["[" * 5000 + "]" * 5000, "9" * 5000], ids=["deep", "long"])
def test_huge_values(value):
    with pytest.raises(InputError):
        parse_toml(f"a = {value}")
