"""A problem with one box of any shape, for testing how answers are read and marked."""

from extremum.generator.record import Issued
from extremum.grader.score import mark_problem
from extremum.grader.work import Attempt
from extremum.solvers.questions import Question
from extremum.templates.language import language

LP = ("optimal", "unbounded", "infeasible")
FLAGGED = ("unreadable", "review")
# This kind has no rules of its own, so the marks come from the shape alone.
PLAIN = {"kind": "formula", "statement": "Find it.", "answer": 0}


def box(shape, key, variables="", choices=(), name="value", **fields):
    question = Question(name, shape, "x", tuple(variables.split()), choices)
    fields = {"problem": PLAIN, **fields}
    return Issued(answer={name: key}, task=[], working=[], questions=[question], **fields)


def field(issued, typed, name=None):
    """The mark of one box, by default the first. Its message must print in every language."""
    name = name or issued.questions[0].key
    mark = mark_problem(issued, Attempt({name: typed})).fields[name]
    for code in ("en", "ru", "uk") if mark.message else ():
        assert language(code).plain(mark.message)
    return mark


def outcome(issued, typed, name=None):
    mark = field(issued, typed, name)
    if mark.status in FLAGGED:
        assert mark.message, "a flag names its cause"
        return "flagged"
    if mark.status == "incorrect":
        return "partly" if mark.credit else "wrong"
    return "right" if mark.status == "correct" else mark.status
