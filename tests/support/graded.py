"""A small class whose work has one of everything that a report or feedback can show."""

import json

from support.classes import run, stored, written

TASK = """
title = "Test 2"
scale = "ects"

[[problem]]
kind = "golden-section"
f = "x^4 - 6*x^2 + c*x"
interval = [1, 2.5]
eps = 0.1
steps_share = 0.5
points = 4
params = {c = {min = -5, max = 3}}

[[problem]]
use = "linear/simplex-unique"
steps_share = 0.5

[[problem]]
kind = "formula"
statement = 'Find $\\sqrt{{{ a }}}$.'
answer = "sqrt(a)"
params = {a = {min = 200, max = 90000}}

[[problem]]
kind = "open"
statement = 'Prove that $x^2$ is convex.'
"""
ROSTER = """id,name
01,Slip Sample
02,Copy Sample
03,<b>Odd</b> ../Sample
04,Absent Sample
05,Twice Sample
"""
HOSTILE = r"</td><script>document.title='x'</script> #panic() \input{a} $ 😀"
OVERRIDES = "student,problem,score,comment\n01,4,50%,Half a <i>proof</i>\n01,,,See me 👍\n"


def generated(folder, language="en"):
    roster = written(folder, ROSTER, "roster.csv")
    flags = "--roster", roster, "--engine", "none", "--lang", language
    run("generate", written(folder, TASK), "--out", folder / "class", *flags)
    written(folder / "class", OVERRIDES, "overrides.csv")
    return folder / "class", written(folder, json.dumps(_work(folder / "class")), "work.json")


def _work(folder):
    sheets = stored(folder)
    right = {
        student: {
            str(number): {**issued["answer"], **({"steps": s} if (s := issued["steps"]) else {})}
            for number, issued in enumerate(sheet["problems"], 1)
        }
        for student, sheet in sheets.items()
    }
    right["01"]["1"]["steps"][1]["f2"] = "-77.777"
    right["01"]["2"]["steps"][1]["tableau"][0][1] = "555"
    right["01"]["3"]["value"] = "1.5"
    right["02"]["2"]["f"] = f"-({right['02']['2']['f']})"
    right["02"]["3"] = right["04"]["3"]
    right["03"]["1"]["steps"][0]["x1"] = HOSTILE
    right["03"]["3"]["value"] = right["03"]["4"]["answer"] = HOSTILE
    work = [{"student": student, "answers": right[student]} for student in ("01", "02", "03")]
    twice = [{"student": "05", "answers": {"3": {"value": value}}} for value in (1, 2)]
    return [*work, *twice, {"student": "404", "answers": {"3": {"value": 1}}}]
