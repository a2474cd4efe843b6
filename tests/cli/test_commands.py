import json
import subprocess
import sys

import pytest

from extremum.cli.main import cli
from support.classes import PRODUCT, run, stored, written

QUARTIC = """
[[problem]]
id = "quartic"
kind = "golden-section"
f = "x^4 + 8x^3 - 6x^2 - 72x"
interval = [1.5, 2]
eps = 0.05
"""


def test_help_loads_no_mathematics():
    code = "import sys, extremum.cli.main; print({'sympy', 'numpy', 'pydantic'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


@pytest.mark.parametrize("command", cli.commands)
def test_help_has_examples(command):
    assert f"  extremum {command} " in run(command, "--help").stdout.partition("Examples:")[2]


def test_solve_goes_on_past_a_problem_that_fails(tmp_path):
    path = written(tmp_path, '[[problem]]\nid = "bad"\nkind = "nope"\n' + QUARTIC)
    bad, good = json.loads(run("solve", path, "--json", status=1).stdout)
    assert set(bad) == {"id", "error"}
    assert (good["id"], good["kind"], good["warnings"]) == ("quartic", "golden-section", [])
    assert good["answer"]["x"] == pytest.approx(1.736068)


def test_solve_shows_and_prints_the_working(tmp_path):
    path = written(tmp_path, QUARTIC)
    assert "1,809" in run("solve", path, "--lang", "uk").stdout
    run("solve", path, "--out", tmp_path / "out")
    assert (tmp_path / "out" / "solutions.pdf").read_bytes().startswith(b"%PDF")


def test_init_writes_a_start_that_works_and_overwrites_nothing(tmp_path):
    run("init", tmp_path, "--lang", "ru")
    task, roster = tmp_path / "assignment.toml", tmp_path / "roster.csv"
    assert not run("generate", task, "--roster", roster, "--out", tmp_path / "class").stderr
    assert len(stored(tmp_path / "class")) == 6
    task.write_text("mine", encoding="utf-8")
    assert "already exists" in run("init", tmp_path, status=1).stderr
    assert task.read_text(encoding="utf-8") == "mine"


def test_list_filters_and_previews():
    found = json.loads(run("list", "--json", "--kind", "gradient-descent", "--templates").stdout)
    assert {(entry["kind"], entry["template"]) for entry in found} == {("gradient-descent", True)}
    assert "lab/upper" in [entry["name"] for entry in found]
    assert "search/" not in run("list", "--topic", "linear", "diet").stdout
    assert "2 of 2" in run("list", "--preview", "search/golden-cubic", "--count", 2).stdout


def test_check_counts_variants_and_explains_rejections(tmp_path):
    text = PRODUCT.replace(
        "[problem.params]", 'require = "a < 4"\nmax_denominator = 1\n[problem.params]'
    )
    path = written(tmp_path, text.replace("a*b", "b/a") + QUARTIC.replace("1.5, 2", "3, 4"))
    template, fixed = json.loads(run("check", path, "--json", "--workers", 1).stdout)
    assert (template["variants"], template["tried"], template["complete"]) == (7, 18, True)
    assert [(r["name"], r["count"]) for r in template["rejected"]] == [("max_denominator", 11)]
    assert [finding["code"] for finding in fixed["findings"]] == ["minimum-at-end", "ill-posed"]
    assert "exactly 7 distinct variants" in run("check", path, "--workers", 1).stdout
