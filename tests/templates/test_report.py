import re

import pytest

from extremum.templates.report import page
from support.browser import chromium, evaluated
from support.classes import run, stored, written
from support.graded import HOSTILE, generated
from support.printed import page_texts

LOOK = """
const text = (selector) => all(selector).map((element) => element.innerText.trim());
const shown = () => all("#class > details:not([hidden])").map((student) => student.id);
const choose = (id, value, event) => {
  $(id).value = value;
  $(id).dispatchEvent(new Event(event));
  return shown();
};
$("#copying a").click();
await until(() => $("#s2-3"));
const linked = all("#class > [open]").map((student) => student.id);
$("#open").click();
await until(() => $("#s1-4") && $("#s3-4"));
const parts = `review ungraded copying withheld absent problems mistakes
  s1-1 s1-3 s1-4 s3-4`.match(/[^ \\n]+/g);
return {
  ...Object.fromEntries(parts.map((id) => [id, $("#" + id).innerText])),
  linked,
  title: document.title,
  first: text("#s1 td.first"),
  right: $("#s1-3 td:last-child").textContent,
  injected: all("#class script, summary span b, .comment i").length,
  loaded: window.performance.getEntriesByType("resource").length,
  deadLinks: all("a").filter((link) => !$(link.hash)).length,
  overflows: document.documentElement.scrollWidth > window.innerWidth,
  found: choose("#find", "sample COPY", "input"),
  everyone: choose("#find", "", "input"),
  falling: choose("#order", "falling", "change"),
  absentees: choose("#show", "absent", "change"),
};
"""


@pytest.fixture(scope="module")
def handed_in(tmp_path_factory):
    return generated(tmp_path_factory.mktemp("report"))


@pytest.mark.parametrize(("packed", "width"), [(False, 1100), (True, 400)])
def test_the_report_in_a_browser(handed_in, tmp_path, monkeypatch, packed, width):
    if packed:
        monkeypatch.setattr(page, "MOST_UNPACKED", 2)
    run("grade", *handed_in, "--out", tmp_path)
    assert ("-77.777" in (tmp_path / "report.html").read_text(encoding="utf-8")) != packed
    seen = evaluated(tmp_path / "report.html", LOOK, width)
    assert seen["title"] == "Report: Test 2"
    assert (seen["injected"], seen["loaded"], seen["deadLinks"]) == (0, 0, 0)
    assert not seen["overflows"]
    assert HOSTILE in seen["s3-4"] and "<b>Odd</b> ../Sample" in seen["review"]
    assert "Slip" not in seen["review"] and "Absent" not in seen["review"]
    assert "404" in seen["ungraded"] and "Twice Sample" in seen["withheld"]
    assert re.search("Copy Sample.*Absent Sample", seen["copying"], re.DOTALL)
    assert "Absent Sample" in seen["absent"] and "too few students" in seen["problems"]
    assert "wrong sign" in seen["mistakes"] and "Copy Sample" in seen["mistakes"]
    assert seen["first"] == ["-77.777", "555"] and "First error." in seen["s1-1"]
    radicand = int(stored(handed_in[0])["01"]["problems"][2]["problem"]["answer"][5:-1])
    assert f"{radicand**0.5:.3f}" in seen["right"]
    assert "0.5 of 1" in seen["s1-4"] and "Half a <i>proof</i>" in seen["s1-4"]
    assert (seen["linked"], seen["found"], seen["absentees"]) == (["s2"], ["s2"], ["s4"])
    percents = [s["percent"] or 0 for s in stored(tmp_path, "grades.json").values()]
    assert seen["falling"] == sorted(seen["everyone"], key=lambda s: -percents[int(s[1]) - 1])


def test_the_report_prints_in_the_class_s_language_with_the_marks_that_moved(tmp_path):
    folder, work = generated(tmp_path, "uk")
    run("grade", folder, work)
    run("grade", folder, work, "--points", "3=2.5")
    chromium(f"--print-to-pdf={tmp_path / 'report.pdf'}", (folder / "report.html").as_uri())
    written(folder, "student,problem,score\n", "overrides.csv")
    run("grade", folder, work, "--points", "3=2.5")
    moved = (folder / "report.html").read_text(encoding="utf-8").split('id="moved"')[1]
    assert "Slip Sample</a> <small>01</small><td>4<td>0,5<td>0" in moved.split("</section>")[0]
    printed = " ".join(page_texts(tmp_path / "report.pdf"))
    assert "Розподіл балів" in printed and "Slip Sample" in printed
    assert "Розгорнути всі" not in printed


def test_a_class_in_which_nobody_has_a_score(handed_in, tmp_path):
    nobody = written(tmp_path, "student,3.value\n404,1\n", "answers.csv")
    own = written(tmp_path, "student,problem,score\n", "none.csv")
    run("grade", handed_in[0], nobody, "--out", tmp_path, "--overrides", own, "--feedback")
    assert "Nobody has a score yet." in (tmp_path / "report.html").read_text(encoding="utf-8")
    assert not list(tmp_path.glob("feedback*"))
