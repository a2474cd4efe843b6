"""The words around an answer: a heading, the numbers of a list, a remark at the end."""

import re

from extremum.grader.answers.splitting import masked, split
from extremum.grader.answers.words import GOAL, is_denial
from extremum.solvers.questions import Shape

_HEADING = re.compile(r"(?=[^:?]*[^\W\d]{3})(?:[^\W\d]|[ ,;.'()])+[:?] *")
_FIRST_NUMBER = re.compile(r"[1aа]\) ?\S|1\. .*[;\n] *2\. ", re.DOTALL)
_NUMBER = r"(?:^|[ ;,\n]+)(?:\d\d?|[a-hа-з])\) *|(?:^|[;\n] *)\d\d?\. +"
_AT = r"(?:at|when|при|[ву] точ\w+|at the points?|attained at|достигается при|досягається при)"
_PLACE = r"(?:[^\W\d][\d*_]{0,3} ?= ?[-\w.,/√^*]+|[^\W\d]?\d? ?\([^()]+\))"
_PLACES = rf"{_PLACE}(?:(?:[,;] | and | [иій] | та ){_PLACE}){{0,3}}"
# "-2 at x = 1" and "-2 (x = 1)"
_WHERE = re.compile(rf"(?i)(?:,? {_AT} {_PLACES}| \((?:{_AT} |(?=\w+ ?=)){_PLACES}\))$")
_EFFORT = re.compile(r"(?i),? \(?(?:after|in|за|после|після) \d+ (?:it|st|ит|іт|ша|кр)\w+\)?$")
_WORDS = r"(?=[^()]*[^\W\d]{4})[^\W\d]+(?:[ '-][^\W\d]+){0,4}"
_REMARK = re.compile(rf"(?m) \({_WORDS}\)(?=[;,]|$)|(?<=[\d)∞])(?:,| -) {_WORDS}$")
_MEANINGFUL = re.compile(r"(?i)\b(?:or|или|либо|або|чи|minus|минус|мінус|inf\w*|беск\w*|неск\w*)\b")
_KIND_OF_EXTREMUM = re.compile(r"(?i)(?<=[\d)])[ ,:-]+\(?(?:min|max)\)?$")


def without_framing(text: str, shape: Shape) -> str:
    """Without the words that cannot change what the answer means."""
    if found := _HEADING.match(text):
        heading = found[0]
        names_goal = shape in ("formula", "critical-points") and re.search(GOAL, heading)
        if not names_goal and not is_denial(heading) and text != heading:
            text = text[found.end() :]
    if _FIRST_NUMBER.match(text) and not masked(text).startswith("("):
        text = "; ".join(part for part in split(text, _NUMBER) if part)
    if shape == "number":
        text = _WHERE.sub("", text)
    if shape in ("number", "point"):
        text = _KIND_OF_EXTREMUM.sub("", _EFFORT.sub("", text))
    return text


def without_remarks(text: str) -> str:
    """Without asides such as "(not attained)". One that offers another answer stays."""
    return _REMARK.sub(lambda found: found[0] if _MEANINGFUL.search(found[0]) else "", text)
