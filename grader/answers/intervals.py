"""Reading the intervals on which a function rises or falls."""

import re
from dataclasses import replace

from extremum.grader.answers.context import Context, Unreadable
from extremum.grader.answers.lists import Row
from extremum.grader.answers.relations import (
    AND,
    EVERYWHERE,
    INFINITY,
    OR,
    ends_of,
    parts_of,
    spans_of,
)
from extremum.grader.answers.scalars import read_number
from extremum.grader.answers.spelling import in_latin
from extremum.grader.answers.splitting import is_group, masked, split
from extremum.grader.answers.values import value_of
from extremum.grader.answers.words import says_empty

_VERBS = {
    "increasing": r"increas\w+|rises|возраста\w+|растет|зроста\w+",
    "decreasing": r"decreas\w+|falls|убыва\w+|спада\w+",
}
_FILLER = r"(?i)(?<!\w)(?:[^\W\d] ?(?:∈|є| in )|(?:on|на|при|for|функц\w+|f|it|is|does) )"
_FROM_TO = re.compile(r"(?i)(?:from|от|від) (\S+) (?:to|до) (\S+?)(?=[,;]? |$)")
_MODULUS = re.compile(r"\|(\w)\| ?([<>]=?) ?([^-+<>|,;]+(?:,\d+)?)$")


def read_intervals(text: str, context: Context) -> tuple[Row, ...]:
    """Whether an end is included makes no difference to where a function rises or falls."""
    if verb := _VERBS.get(context.key):
        text = re.sub(rf"(?i)\b(?:{verb})\b:?", "", text)
    text = re.sub(_FILLER, "", text).strip()
    if says_empty(text) or re.fullmatch(r"(?i)(?:нигде |ніде )?не|not", text):
        return ()
    if EVERYWHERE.fullmatch(text):
        return ((-INFINITY, INFINITY),)
    if modulus := _MODULUS.match(text):
        x, sign, a = modulus.groups()
        text = f"-{a} < {x} < {a}" if sign[0] == "<" else f"{x} < -{a}; {x} > {a}"
    text = _FROM_TO.sub(r"(\1; \2)", text)
    text = "; ".join(split(text, AND))
    while (
        is_group(text) and all(map(_is_span, spans_of(text[1:-1].strip()))) and text[1:-1].strip()
    ):
        text = text[1:-1].strip()
    if re.search("[<>]", masked(text)):
        parts = [part for option in split(text, f"{OR}|∪") for part in parts_of(option, context)]
        return tuple(_from_inequality(part, context) for part in parts)
    return tuple(ends_of(span, context) for span in spans_of(text))


def _is_span(text: str) -> bool:
    return is_group(text) and re.search("[,;]", text) is not None


def _from_inequality(text: str, context: Context) -> Row:
    parts = split(text, "[<>]=?")
    if ">" in text:
        parts.reverse()
    names = context.variables or ("x",)
    at = [i for i, part in enumerate(parts) if in_latin(part, names) in names]
    if ("<" in text) == (">" in text) or len(at) != 1 or at[0] > 1 or len(parts) - at[0] > 2:
        raise Unreadable("interval")
    ends = [
        read_number(part, replace(context, key="")) for i, part in enumerate(parts) if i != at[0]
    ]
    a, b = ends if len(ends) == 2 else (ends[0], INFINITY) if at[0] else (-INFINITY, ends[0])
    if value_of(a) > value_of(b):
        raise Unreadable("interval")
    return a, b
