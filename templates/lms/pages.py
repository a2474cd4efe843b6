"""A variant's statement and feedback as HTML, with the figures that they refer to."""

import hashlib
from collections.abc import Iterator

from extremum.solvers.working import Item, each, say
from extremum.templates import document as d
from extremum.templates import solution
from extremum.templates.answers import hint
from extremum.templates.html import HtmlWriter, figure_file, tex
from extremum.templates.language import Language
from extremum.templates.lms.quiz import Variant

_WITHOUT_NUMBERS = ("choice", "yes-no", "manual", "formula", "formulas", "conditions", "curves")


class Page:
    """One field of a question. Its figures are addressed as `folder` and a file name."""

    def __init__(self, words: Language, folder: str) -> None:
        self.words, self._folder = words, folder
        self.files: dict[str, bytes] = {}
        self.html = HtmlWriter(figure_file(words, self._store), tex, own_styles=True)

    def _store(self, svg: str) -> str:
        name = f"figure-{hashlib.sha256(svg.encode()).hexdigest()[:16]}.svg"
        self.files[name] = svg.encode()
        return f"{self._folder}/{name}"

    def statement(self, variant: Variant, lms: str) -> str:
        """All that stands above the boxes. Each LMS reads decimals in its own way."""
        words = self.words
        items = _advice(variant, lms)
        advice = [span for item in items for span in (d.Text(" "), *words.inline(item))]
        blocks = solution.statement(variant.issued, words)
        return self.html.blocks([*blocks, *([d.Paragraph(tuple(advice[1:]))] if advice else [])])

    def labels(self, variant: Variant) -> str:
        """The answers to give, where there is one box for them all."""
        asked = (q for q in variant.questions if q.shape != "manual")
        lines = [(*solution.label(q, self.words), d.Text(" …")) for q in asked]
        return self.html.blocks(map(d.Paragraph, lines))

    def key(self, variant: Variant) -> str:
        lines = solution.answers(variant.issued, self.words)
        return self.html.blocks(self._headed("key.answer", [*map(d.Paragraph, lines)]))

    def feedback(self, variant: Variant) -> str:
        issued, words = variant.issued, self.words
        working = self._headed("key.working", solution.working(issued, words))
        return self.key(variant) + self.html.blocks([*solution.warnings(issued, words), *working])

    def _headed(self, phrase: str, blocks: list[d.Block]) -> list[d.Block]:
        return [d.Heading(self.words.inline(say(phrase))), *blocks] if blocks else []


def _advice(variant: Variant, lms: str) -> Iterator[Item]:
    issued, questions = variant.issued, variant.questions
    if len(questions) < len(issued.questions):
        yield say("lms.only-these")
    if any(question.shape not in _WITHOUT_NUMBERS for question in questions):
        if issued.form is not None and issued.form.layout == "rows":
            yield say("lms.work", n=issued.digits)
        yield say("lms.exact" if variant.by_hand else f"lms.decimals-{lms}", n=variant.decimals)
    if variant.by_hand:
        hints = [item for question in questions if (item := hint(question))]
        yield from (item for at, item in enumerate(hints) if item not in hints[:at])
        return
    if points := [q.variables for q in questions if q.shape == "point" and len(q.variables) > 1]:
        yield say("lms.order", names=each(points[0]))
    if variant.by_method:
        yield say("lms.by-method")
    if variant.may_not_exist:
        yield say("lms.leave-empty")


def name_of(number: int, variant: Variant, words: Language) -> str:
    """Zeros keep the variants in order in a list that is sorted as text."""
    return words.plain(say("lms.name", problem=number, variant={"text": f"{variant.number:03}"}))
