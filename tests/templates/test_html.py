from pathlib import Path
from xml.etree import ElementTree

import pytest

from extremum.solvers.errors import InputError
from extremum.templates import document as d
from extremum.templates import solution
from extremum.templates.html import HtmlWriter, figure_file, inline_svg, mathml, tex
from extremum.templates.language import language
from support.printed import linear, search

ENGLISH = language("en")
CHILDREN = dict.fromkeys(("mfrac", "mroot", "msub", "msup", "munder", "mover"), 2)
CHILDREN |= dict.fromkeys(("msubsup", "munderover"), 3)


def tree(html):
    return ElementTree.fromstring(f"<div>{html}</div>")


@pytest.mark.parametrize(
    ("latex", "expected"),
    [
        (r"\frac{1}{x}", "<mfrac><mn>1</mn><mi>x</mi></mfrac>"),
        (r"x_1^{2}", "<msubsup><mi>x</mi><mn>1</mn><mn>2</mn></msubsup>"),
        (r"\sqrt[3]{x}", "<mroot><mi>x</mi><mn>3</mn></mroot>"),
        (r"a<-b", '<mi>a</mi><mo>&lt;</mo><mo form="prefix">−</mo><mi>b</mi>'),
        (r"\mathbb R\mathbf x", "<mi>ℝ</mi><mi>𝐱</mi>"),
        (r"\text{<b> }", "<mtext>&lt;b&gt;\u00a0</mtext>"),
    ],
)
def test_mathml(latex, expected):
    assert mathml(latex) == f"<math>{expected}</math>"


def test_every_sample_formula_is_sound_mathml():
    samples = Path(__file__).parent.parent / "data" / "latex-formulas.txt"
    lines = [
        line for line in samples.read_text(encoding="utf-8").splitlines() if line[:1] not in "#"
    ]
    assert lines
    for latex in lines:
        (root,) = tree(mathml(latex, True))
        assert root.tag == "math", latex
        assert all(len(e) == CHILDREN.get(e.tag, len(e)) for e in root.iter()), latex


def test_what_only_tex_knows_is_shown_as_typed_and_what_is_harmful_is_refused():
    assert mathml(r"a \xrightarrow{<} b") == r"<code>a \xrightarrow{&lt;} b</code>"
    assert tex(r"\tg x<1") == r"\(\operatorname{tg} x&lt;1\)"
    with pytest.raises(InputError):
        tex(r"\href{javascript:a}{b}")


@pytest.mark.parametrize("math", [mathml, tex])
def test_text_stays_text(math):
    typed = r"<script>&amp; \(x\) $$y$$ '" + '"'
    html = HtmlWriter(inline_svg(ENGLISH), math).inline([d.Text(typed + "\x00", "bold")])
    assert "".join(tree(html).itertext()) == typed + "\ufffd"
    assert math is mathml or not (r"\(" in html or "$$" in html)


def test_tables_and_figures():
    problems = search(0), search(1), linear()
    blocks = [block for issued in problems for block in solution.working(issued, ENGLISH)]
    page = tree(HtmlWriter(inline_svg(ENGLISH)).blocks(blocks))
    assert len({element.get("id") for element in page.iterfind(".//*[@id]")}) == 2
    assert page.find(".//td/span[@class='framed']").text == "1/2"
    files = []
    store = figure_file(ENGLISH, lambda svg: files.append(svg) or f"{len(files)}.svg")
    page = tree(HtmlWriter(store, tex, own_styles=True).blocks(blocks))
    assert [image.get("src") for image in page.iter("img")] == ["1.svg", "2.svg"]
    assert files[0].startswith("<svg") and "border" in page.find(".//td").get("style")
