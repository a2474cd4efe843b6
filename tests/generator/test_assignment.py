"""Slips that are valid TOML."""

import pytest

from extremum.generator.assignment import read_assignment
from extremum.solvers.errors import InputError
from support.classes import PRODUCT, drawn, run, written


@pytest.mark.parametrize(
    ("text", "cure"),
    [
        (PRODUCT + "points = 2", r'"points" stands among .* above the line \[problem.params\]'),
        (PRODUCT.replace("Multiply", "For 2 points multiply") + "points = 2", '"points" stands'),
        (PRODUCT + "tolerance = 0.1", '"tolerance" stands among'),
        (PRODUCT + "seed = 2", r'"seed" is a setting of the whole file'),
        (PRODUCT.replace("kind =", 'language = "uk"\nkind ='), "above the first"),
        (PRODUCT.replace("problem.params", "params"), r"Write \[problem.params\]"),
        ('[[problem]]\nuse = "mine.toml"', '"mine.toml#id"'),
        ('[[problem]]\nuse = "search"', '"search/id"'),
        ('[[problem]]\nuse = "a\\u0000#1"', "no file's name"),
        ("seed = 1.5" + PRODUCT, "write a whole number"),
    ],
    ids=range(10),
)
def test_refusals(tmp_path, text, cure):
    with pytest.raises(InputError, match=rf"task\.toml.*{cure}"):
        read_assignment(written(tmp_path, text)).fingerprint()


def test_a_parameter_that_is_used_may_be_named_like_a_key(tmp_path):
    text = PRODUCT.replace("Multiply", "With {{ digits }} and {{ time }}") + "digits = 7\ntime = 9"
    (issued,), _ = drawn(tmp_path, text, 1)
    assert "With 7 and 9" in str(issued.problem).replace("$", "")


def test_settings_in_capitals(tmp_path):
    read = read_assignment(written(tmp_path, 'language = "UK"\npaper = "Letter"' + PRODUCT))
    assert (read.settings.language, read.printing.paper) == ("uk", "letter")


def test_a_variant_table_with_remarks(tmp_path):
    written(tmp_path, "a,b,Remarks\n2,11,hard!\n3,12,\n", "rows.csv")
    problems, _ = drawn(
        tmp_path, PRODUCT.partition("[problem.params]")[0] + 'table = "rows.csv"', 2
    )
    assert [issued.answer["value"] for issued in problems] == ["22", "36"]


@pytest.mark.parametrize("words", [["check"], ["reprint"], ["grade", "class"]])
def test_a_name_that_the_system_refuses(words):
    name = "n" * 300
    assert "Error: " in run(words[0], name, *words[1:], status=1).stderr
