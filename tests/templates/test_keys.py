"""What a reader of a worked key sees."""

import re

import pytest

from extremum.generator.issue import issue
from extremum.solvers import sketch
from extremum.solvers.kinds import build
from extremum.solvers.working import each, say
from extremum.templates import document as d
from extremum.templates.figures import svg
from extremum.templates.language import language
from extremum.templates.layouts import worked
from extremum.templates.solution import answers, working

EN, RU = language("en"), language("ru")
HALVING = {"kind": "gradient-descent", "x0": [6, 1], "step": 0.5, "eps": 0.3}
HALVING["f"] = "4x1^2 - 2x1*x2 + 3x2^2 - 26x1 - 10x2"
SEARCH = {"kind": "golden-section", "f": "x^2 + 16/x", "interval": [1, 4], "eps": 0.1}


def key_text(table):
    issued = issue(build(table))
    lines = [*map(EN.text_of, answers(issued, EN)), *map(EN.plain, issued.working)]
    return "\n".join(lines) + "\n"


@pytest.mark.parametrize(
    ("table", "printed"),
    [
        (SEARCH, "2 + 32/x³"),
        ({"kind": "newton", "f": "x^2 + 2x*ln(x)", "x0": [1], "eps": 0.1}, "= 2 + 2/x."),
        (HALVING, "(3.969, 2.969)\nf(x*) = −66.995\n"),
        ({**HALVING, "armijo": 0.25}, "The gain of 35 exceeds the required 20.5."),
        ({"kind": "global-extrema", "f": "x^2 - 8x", "interval": [1, 5]}, "least value: x = 4\n"),
        ({"kind": "domain", "f": "asin((2 - x)/4)"}, "domain: −1 ≤ (2 − x)/4 ≤ 1."),
    ],
)
def test_the_key_reads_as_written_by_hand(table, printed):
    assert printed in key_text(table)


def test_a_linear_condition_of_a_domain_is_solved():
    found = build({"kind": "domain", "f": "asin((2 - x)/4) + ln(2y - 0.5)"}).solve()
    assert found.answer["conditions"] == ["x <= 6", "x >= -2", "y > 0.25"]


def test_names_are_listed_with_commas_in_every_language():
    assert RU.plain(each(["x3", "y2"])) == "x₃, y₂"


def test_a_figure_names_its_problem():
    blocks = worked([issue(build(SEARCH))] * 2, RU)
    captions = [RU.text_of(block.caption) for block in blocks if isinstance(block, d.Figure)]
    assert [caption[:9] for caption in captions] == ["Задача 1.", "Задача 2."]


def test_right_hand_sides_are_ruled_off_with_or_without_ratios():
    table = {"kind": "simplex", "goal": "max", "f": "x1 + 2x2", "constraints": ["x1 + x2 <= 3"]}
    tableaux = [block for block in working(issue(build(table)), EN) if isinstance(block, d.Table)]
    assert [EN.text_of(block.head[-block.tableau].spans) for block in tableaux] == ["b", "b"]


def test_a_label_keeps_off_an_arrow():
    layers = [sketch.arrow((0, 0), (0.3, 0.3)), sketch.mark((0, 0), "D")]
    picture = svg(sketch.figure("xy", (-1, 1), (-1, 1), layers, say("line.figure-plain")), EN)
    point = float(re.search(r'<circle cx="([\d.]+)"', picture)[1])
    assert float(re.search(r'<text x="([\d.]+)"[^>]*>D<', picture)[1]) < point
