"""One problem's statement, answer and working as blocks, for paper and for the terminal alike."""

from extremum.generator.record import Issued
from extremum.solvers.questions import Question
from extremum.solvers.working import say
from extremum.templates.answers import shown_key
from extremum.templates.document import Block, GraphPaper, Inline, Math, Paragraph, Text
from extremum.templates.language import Language

# Shapes whose value can follow its label after an equals sign.
_QUANTITIES = frozenset({"number", "point", "numbers", "matrix", "formula", "formulas"})


def kind_name(issued: Issued, language: Language) -> str:
    return language.plain(say(f"{issued.kind}.name"))


def statement(issued: Issued, language: Language) -> list[Block]:
    blocks = language.blocks(issued.task, issued.digits)
    return [block for block in blocks if not isinstance(block, GraphPaper)]


def label(question: Question, language: Language) -> Inline:
    """The question's label with the sign that leads on to its answer."""
    spans = language.inline(question.label)
    if not spans:
        return ()
    last = spans[-1]
    if isinstance(last, Math):
        if question.shape in _QUANTITIES and (len(spans) > 1 or "=" not in last.latex[-2:]):
            return (*spans[:-1], Math(f"{last.latex} ={{}}"))
    elif last.text.endswith(("?", ":", "=")):
        return spans
    return (*spans, Text(":"))


def answers(issued: Issued, language: Language) -> list[Inline]:
    """A line for each question that has an answer."""
    lines = []
    for question in issued.questions:
        if question.key not in issued.answer:
            continue
        lead = label(question, language)
        value = language.inline(shown_key(issued, question), issued.digits)
        gap = () if not lead or isinstance(lead[-1], Math) else (Text(" "),)
        lines.append((*lead, *gap, *(value or (Text("—"),))))
    return lines


def warnings(issued: Issued, language: Language) -> list[Paragraph]:
    lead = Text(language.plain(say("key.note")) + " ", "italic")
    return [Paragraph((lead, *language.inline(say(f"warning.{code}")))) for code in issued.warnings]


def working(issued: Issued, language: Language) -> list[Block]:
    return language.blocks(issued.working, issued.digits)
