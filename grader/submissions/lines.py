"""Answers typed one to a line, as in Moodle's online text: `1.x = 1,736`."""

import re
from collections.abc import Iterator
from functools import partial

from extremum.files.tables import Row
from extremum.grader.submissions.authors import AuthorColumns
from extremum.grader.submissions.labels import ANSWER_WORD, STEPS, Asked, Label, read_label
from extremum.grader.submissions.pasted import read_pasted
from extremum.grader.submissions.pieces import Piece, Reading

_MOST_LINES = 2_000
_ASSIGNMENT = re.compile(r"([^=≈]{1,40}?) *[=≈:](?! *[^\W\d]\w*\*? *[=≈]) *(.*)")
_PREFACE = re.compile(rf"^{ANSWER_WORD} *[:.] *(?=\S+ *[=≈])", re.IGNORECASE)
_NUMBERED = re.compile(r"([0-9]{1,3})[.):] +(\S.*)")


def line_pieces(text: str, asked: Asked) -> list[Piece] | None:
    """None if no line is an answer."""
    lines = [" ".join(line.split()) for line in text.split("\n") if line.strip()]
    if len(lines) > _MOST_LINES or not any(label in asked for label, _ in _labelled(lines, asked)):
        return None
    fields = [(name, value) for line in lines[:10] for name, _, value in [line.partition(":")]]
    authors = AuthorColumns([name for name, _ in fields])
    who = authors.who(Row(0, tuple(value for _, value in fields)))
    rest = [line for index, line in enumerate(lines) if index not in authors]
    return [Piece(who, partial(_read, rest, asked))]


def _labelled(lines: list[str], asked: Asked) -> Iterator[tuple[Label | None, str]]:
    """Each answer with its label, and each other line with none."""
    problem = 1 if len(asked.boxes) == 1 else 0
    for whole in lines:
        line = _PREFACE.sub("", whole)
        parts = _ASSIGNMENT.fullmatch(line)
        label = _whole_label(parts[1], problem, asked) if parts else None
        numbered = _NUMBERED.fullmatch(line)
        if parts and label and label in asked:
            problem = label.problem
            yield from _split(label, parts[2], asked)
        elif numbered and Label(int(numbered[1]), "") in asked:
            problem = int(numbered[1])
            yield Label(problem, ""), numbered[2]
        elif (heading := read_label(line)) and not heading.key:
            problem = heading.problem
            yield (heading, "") if heading in asked else (None, "")
        else:
            # "2. y = 5" is not an answer of ours, but what follows is no longer about problem 1.
            opening = read_label(line) if re.match(r"\d+[.)] ?[^\W\d]|[^\W\d]+ \d", line) else None
            problem = opening.problem if opening else problem
            yield None, whole


def _whole_label(text: str, problem: int, asked: Asked) -> Label | None:
    """The label before an equals sign. `x*` and `f_min` name x and f, but `x + y` names nothing."""
    name = re.sub(r"\*$|(?<=\w)\([\w*,; ]*\)$", "", text)
    if not re.fullmatch(r"[\w№#.:) ]+", name):
        return None
    label = read_label(name) or read_label(f"{problem}.{name}")
    if label is None or label.row is not None or not name.endswith(label.key):
        return None
    short = Label(label.problem, re.sub(r"(?<=[^\W_])_?(?:min|max|opt)$", "", label.key))
    return label if label in asked else short


def _split(label: Label, text: str, asked: Asked) -> Iterator[tuple[Label, str]]:
    """`x = 1,7; f = -92` on one line."""
    start = 0
    for found in re.finditer(r"[,;] *(\w[\w*()]{0,20}) *[=≈] *", text):
        other = _whole_label(found[1], label.problem, asked)
        if label.key and other and other != label and other in asked:
            yield label, text[start : found.start()]
            label, start = other, found.end()
    yield label, text[start:].rstrip(",;")


def _read(lines: list[str], asked: Asked, reading: Reading) -> None:
    answers: list[tuple[Label, list[str]]] = []
    skipped = []
    is_open = False
    for label, text in _labelled(lines, asked):
        if label is not None:
            answers.append((label, [text] if text else []))
            is_open = not text or label.key.lower() == STEPS or _takes_lines(label, reading)
        elif is_open and text:
            answers[-1][1].append(text)
        elif text:
            skipped.append(text)
        else:
            is_open = False
    for label, texts in answers:
        if label.key.lower() == STEPS:
            read_pasted("\n".join(texts), label.problem, reading)
        else:
            reading.answer(label.problem, label.key, "\n".join(texts))
    if skipped:
        shown = " / ".join(skipped)[:200]
        reading.notes.append(f'{len(skipped)} line(s) name no answer and were not read: "{shown}".')


def _takes_lines(label: Label, reading: Reading) -> bool:
    """Whether the answer is a text or a list that may run on over the next lines."""
    if (key := reading.asked(label.problem, label.key)) is None:
        return False
    questions = reading.sheet.problems[label.problem - 1].questions
    shapes = ("manual", "conditions", "curves", "critical-points", "point-set", "matrix")
    return any(question.key == key and question.shape in shapes for question in questions)
