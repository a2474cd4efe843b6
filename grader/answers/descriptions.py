"""An infinite set can be put in too many ways for us to call a description wrong.

So a description is right when we can see that it is the key's set, and otherwise for review.
"""

import re
from contextlib import suppress
from fractions import Fraction
from typing import Any

import numpy as np

from extremum.grader.answers.context import Context, Unreadable
from extremum.grader.answers.points import TYPES, read_point_set, with_each_sign
from extremum.grader.answers.regions import compare_regions
from extremum.grader.answers.relations import read_conditions
from extremum.grader.answers.scalars import expression
from extremum.grader.answers.spelling import in_latin, normalised
from extremum.grader.answers.splitting import at_commas, sides, split
from extremum.grader.answers.values import key_value, value_of
from extremum.grader.answers.words import says_empty
from extremum.solvers.errors import LimitError
from extremum.solvers.questions import RIGHT, WRONG, Question, Verdict
from extremum.solvers.working import say

_LONGEST = 400
_ALL_POINTS = r"(?i)(?:all points|(?:все|[ув]сі) точки),? (?:with|where|где|де) "
_INTEGERS = (
    r"(?:[,;] ?| (?=\(|where|где|де))\(?(?:(?:where|где|де) )?(?:\w[,;] ?)*\w ?"
    r"(?:(?:∈|є|in) ?Z|(?:is |- )(?:any |an |любое |будь-яке )?(?:integer|целое|ціле))"
    r"(?: число)?\)?"
)
_WITHIN = r",? (?:for which|при котором|за якого|для якого) \w ?∈ ?(.+)$"
_SEGMENT = re.compile(
    r"(?i)(?:the )?(?:line )?(?:segment|отрезок|відрізок)"
    r"(?: from| between| от| від| с концами| з кінцями)? (.+) (?:to|and|до|[иій]|та) (.+)"
)
_ROUNDED = r"(?<=[\d)π]) = \(?-?\d+[.,]\d+(?:[,;] -?\d[\d.,]*\d\))?"
# Members of two families are compared for these k, and looked for among ten times as many.
_TURNS = 6


def by_description(
    typed: str, key: str, question: Question, shown: Any = None, within: str = ""
) -> Verdict:
    """`shown` is the key as it is printed, and `within` the set that the problem is posed on."""
    if says_empty(typed):
        return WRONG
    if len(typed) <= max(_LONGEST, 3 * len(key)):
        with suppress(Unreadable, LimitError, ArithmeticError):
            text = _bare(normalised(typed), within)
            if _gist(text, question) == _gist(_bare(normalised(key), ""), question):
                return RIGHT
            if question.shape == "point-set" and _same_points(text, key, question, shown):
                return RIGHT
    return Verdict(Fraction(0), say("answer.infinite"), review=True)


def _bare(text: str, within: str) -> str:
    """Without the words that the key's own string leaves out."""
    if (found := re.search(_WITHIN, text)) and _squeezed(found[1]) == _squeezed(normalised(within)):
        text = text[: found.start()]
    return re.sub(f"{_ALL_POINTS}|{_INTEGERS}", "", text)


def _squeezed(text: str) -> str:
    text = re.sub(r"\^\((\d+)\)", r"^\1", text.replace("pi", "π").replace("inf", "∞"))
    return re.sub(r"[\s*_]|\+(?=∞)", "", re.sub(r";|, | and ", "|", text))


def _gist(text: str, question: Question) -> str:
    text = TYPES.sub(lambda found: f"@{found.lastgroup}", re.sub(_ROUNDED, "", text))
    return _squeezed(re.sub(r"sqrt\((\d+)\)", r"√\1", in_latin(text, question.variables)))


def _same_points(text: str, key: str, question: Question, shown: Any) -> bool:
    context = Context(variables=question.variables)
    if ends := _SEGMENT.fullmatch(text):
        if not isinstance(shown, dict) or shown.get("say") != "space.segment":
            return False
        points = read_point_set(f"{ends[1]}; {ends[2]}", context)
        pair = {tuple(map(key_value, shown["with"][end])) for end in "ab"}
        return {tuple(map(value_of, point)) for point in points} == pair
    single = len(question.variables) == 1
    if single and "=" in key and "<" not in key:
        ours, theirs = _members(key, context), _members(text, context)
        return _among(ours[0], theirs[1]) and _among(theirs[0], ours[1])
    # Sampling would miss where a curve is cut short, so only whole curves are compared.
    if single or not re.search("[<>;]", key + text):
        given, right = read_conditions(text, context), read_conditions(key, context)
        return compare_regions(given, right) == "same"
    return False


def _members(text: str, context: Context) -> tuple[list[float], list[float]]:
    """The points of families such as x = π/2 + 2πk: for small k, and for many more."""
    near, far = [], []
    for part in (p for line in split(text, r"[;\n]") for p in at_commas(line, context)):
        *labels, last = sides(part)
        if [in_latin(label, context.variables) for label in labels] not in (
            [],
            [*context.variables],
        ):
            raise Unreadable("several")
        for each in with_each_sign(last, context):
            formula = expression(each, Context(variables=("k", "m", "n")))
            if len(formula.names) != 1 or formula.names == context.variables:
                raise Unreadable("not-a-number")
            at = formula.function(formula.names, "numpy")
            near += at(np.arange(-_TURNS, _TURNS + 1.0)).tolist()
            far += at(np.arange(-10 * _TURNS, 10 * _TURNS + 1.0)).tolist()
    return near, far


def _among(points: list[float], others: list[float]) -> bool:
    return bool(np.isclose(np.c_[points], others, rtol=1e-9, atol=1e-9).any(axis=1).all())
