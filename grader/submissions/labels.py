"""The names of answers: 1.x, "Problem 2: f", and 1.steps.0.a for a cell of the working."""

import re
from dataclasses import dataclass

from extremum.generator.record import ClassRecord
from extremum.grader.submissions.pieces import spelled

STEPS = "steps"  # in place of a key: the whole table of working
PROBLEM_WORD = "(?:problem|task|exercise|question|задача|задание|завдання|вопрос|питання)"
ANSWER_WORD = "(?:answer|ответ|відповідь)"
# A line that is an answer whatever stands around it: 1.x = ...
LABELLED = re.compile(r"\s*[0-9]{1,3}\.[^\W\d]\S* *[=≈]")

_NUMBER = rf"(?:(?:{PROBLEM_WORD}|{ANSWER_WORD}|[pq])[ _]*)?[№#]? *([0-9]{{1,3}})"
_STEP = re.compile(
    rf"{_NUMBER}[._ ]+(?:(?:steps?|rows?)[._ \[]*)?([0-9]{{1,3}})[]._ ]+([^\W\d]\w*)",
    re.IGNORECASE,
)
_ANSWER = re.compile(rf"{_NUMBER}(?:[-.,:)_ ]*([^\W\d_]\w*)\W?.*|[.:) ]*)", re.IGNORECASE)
# Google Forms adds these columns to a quiz, under the title of each question.
_NOT_AN_ANSWER = re.compile(
    r"\[(?:score|feedback|баллы|балл|отзыв|бали|бал|оценка|оцінка|результат|відгук)\]$", re.I
)


@dataclass(frozen=True)
class Label:
    problem: int
    key: str  # empty where only the problem is named
    row: int | None = None  # of the working


def read_label(text: str) -> Label | None:
    if _NOT_AN_ANSWER.search(text):
        return None
    if step := _STEP.fullmatch(text[:300]):
        return Label(int(step[1]), step[3], int(step[2]))
    if answer := _ANSWER.fullmatch(text[:300]):
        return Label(int(answer[1]), answer[2] or "")
    return None


class Asked:
    """The answers that anyone in the class was asked for: a pool gives people different ones."""

    def __init__(self, record: ClassRecord) -> None:
        self.boxes: dict[int, dict[tuple[str, ...], None]] = {}
        self.tables: set[int] = set()
        for sheet in record.students:
            for number, issued in enumerate(sheet.problems, 1):
                keys = tuple(question.key for question in issued.questions)
                self.boxes.setdefault(number, {})[keys] = None
                if issued.form:
                    self.tables.add(number)

    def __contains__(self, label: Label | None) -> bool:
        if label is None:
            return False
        if label.row is not None or label.key.lower() == STEPS:
            return label.problem in self.tables
        return any(spelled(label.key, keys) for keys in self.boxes.get(label.problem, ()))

    def example(self) -> str:
        names = [f"{n}.{key}" for n, boxes in self.boxes.items() for key in next(iter(boxes))]
        return ", ".join(names[:3])
