"""Reading points, lists of numbers or formulas, and matrices."""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from extremum.grader.answers.context import Context, Unreadable
from extremum.grader.answers.functions import compare_functions
from extremum.grader.answers.scalars import (
    check_names,
    expression,
    is_label,
    read_formula,
    read_number,
)
from extremum.grader.answers.spelling import in_latin
from extremum.grader.answers.splitting import is_group, items, masked, sides, split, unwrapped
from extremum.grader.answers.words import says_no_value
from extremum.solvers.formulas import Formula, natural_order
from extremum.solvers.formulas.vocabulary import FUNCTIONS

Row = tuple[Formula, ...]

_TRANSPOSED = re.compile(r"(?<=[)\]}]) ?(?:\^ ?[({]?[TtТт⊤][)}]?|[TТ'])$")
_POINT_NAME = re.compile(r"(?:[^\W\d_]|grad ?f|∇f)(?:_?\d+|\^?\*|_?m(?:in|ax)|_?opt)? ?(?=[(\[{])")
# In "x1 = 1 x2 = 2", the space before the second label.
BEFORE_LABEL = r"(?<=[\d)\]π]) +(?=[^\W\d][\w*']*(?:\(#*\))? ?=)"
_AND = r"(?i),? (?:and|и|і|й|та) "


def bare_list(text: str) -> str:
    """The inside of a list, without the name, the brackets and the ^T of `x* = (1; 2)^T`."""
    *labels, last = sides(text)
    last = _TRANSPOSED.sub("", last)
    if (name := _POINT_NAME.match(last)) and name[0].strip() not in FUNCTIONS:
        inner = last[name.end() :]
        last = inner if is_group(inner) and re.search("[,; ]", inner) else last
    return unwrapped(last) if is_group(last) and all(map(is_label, labels)) else text


def label_of(text: str, context: Context) -> str:
    """x1 for the labels x_1, X1* and х₁."""
    return re.sub(r"[_*^ ]|\(\*?\)|\{\*?\}", "", in_latin(text, context.variables))


def _labelled(
    text: str, context: Context, size: int | None, read: Callable[[str, Context], Formula]
) -> list[tuple[str, Formula]]:
    def item(part: str) -> list[tuple[str, Formula]]:
        labels = [label_of(side, context) for side in sides(part)[:-1]]
        value = read(part, replace(context, key=""))
        shared = [label for label in labels if re.fullmatch(r"[xyz]\d*", label)]  # x1 = x2 = 0
        many = len(shared) > 1 and read is read_number
        return [(label, value) for label in (shared if many else labels[:1] or [""])]

    text = "; ".join(split(bare_list(text), f"{_AND}|{BEFORE_LABEL}"))
    if "=" in text:  # labels tell the items apart, whatever separates them
        text = "; ".join(split(text, r", *(?=[^\W\d][^=,;]*=)"))
    return [pair for pairs in items(text, context, size, item) for pair in pairs]


def _in_order(pairs: list[tuple[str, Formula]], context: Context) -> Row:
    labels, values = [label for label, _ in pairs], dict(pairs)
    own = [name.replace("_", "") for name in context.variables]
    if len(values) == len(labels):
        if own and set(own) <= set(labels) and all(n in own or n in "fz" for n in labels):
            return tuple(values[name] for name in own)
        stems = {label.rstrip("0123456789") for label in labels}
        if len(own) > 1 and {*own} & {*labels} and stems == {own[0].rstrip("0123456789")}:
            raise Unreadable("coordinates", review=True, count=len(own))
        if (len(stems) == 1 and all(labels)) or set(labels) <= {"x", "y", "z"}:
            return tuple(values[label] for label in natural_order(labels))
    elif any(labels) and all(labels):
        raise Unreadable("several", review=True)
    if context.style == "labels":
        pairs = sorted(pairs, key=lambda pair: pair[0])
    return tuple(value for _, value in pairs)


def _along(text: str, units: list[str], context: Context) -> Row:
    """The coefficients in 2i + 3j, or in y dx + x dy."""
    whole = expression(sides(text)[-1], replace(context, variables=(*context.variables, *units)))
    row = tuple(whole.substitute({u: int(u == one) for u in units}) for one in units)
    again = sum(
        (c * expression(u, Context(variables=(u,))) for c, u in zip(row, units, strict=True)),
        Formula.of(0),
    )
    if compare_functions(again, whole) != "same":
        raise Unreadable("bad-syntax")
    return row


def read_numbers(text: str, context: Context) -> Row:
    if says_no_value(text):
        raise Unreadable("no-value")
    if context.size in (2, 3) and re.fullmatch(r"[^;,]{,80}(?:\d,\d[^;]{,60})?[\d) +*-][jk]", text):
        row = _along(text, list("ijk"[: context.size]), replace(context, variables=()))
        return tuple(read_number(entry.text, context) for entry in row)
    # The same list may come twice, as in (1/3; 1) = (0.333; 1).
    twice = [side for side in sides(text) if is_group(side) and not re.search("[xyzху]", side)]
    if len(twice) == 2:
        exact, near = (items(unwrapped(side), context, context.size, str) for side in twice)
        if len(exact) != len(near):
            raise Unreadable("conflict", review=True)
        text = "; ".join(f"{a} = {b}" for a, b in zip(exact, near, strict=True))
    return _in_order(_labelled(text, context, context.size, read_number), context)


def read_point(text: str, context: Context) -> Row:
    """A point, without the slack variables that may follow its own."""
    size, appended = len(context.variables), context.appended
    longer = replace(context, variables=(*context.variables, *appended))
    if appended and context.style == "commas":
        with suppress(Unreadable):
            return _read_point(text, longer)[:size]
    try:
        return _read_point(text, context)
    except Unreadable as fault:
        # In (1,5,2) the commas may as well be decimal, so that stays in doubt.
        if appended and not (fault.cause == "commas" and text.count(",") < 2 * size):
            with suppress(Unreadable):
                return _read_point(text, longer)[:size]
        raise


def _read_point(text: str, context: Context) -> Row:
    size = len(context.variables)
    parts = split(text, r"[;,] *(?=[fFzZL][\w*]*(?:\(#*\))? ?=)")
    if len(parts) == 2 and bare_list(parts[0]) != parts[0]:  # x = (1; 2), f = 3
        text = parts[0]
    point = read_numbers(text, replace(context, size=size or context.size))
    if size and len(point) != size:
        raise Unreadable("coordinates", review=True, count=size)
    return point


def read_formulas(text: str, context: Context) -> Row:
    steps = [f"d{name}" for name in context.variables]
    last = in_latin(sides(text)[-1], context.variables).replace("_", "")
    if any(step in last for step in steps) and ";" not in masked(text) and len(last) < 400:
        row = _along(last, steps, context)
        check_names(tuple(name for entry in row for name in entry.names), context)
        return row
    pairs = _labelled(text, context, context.size, read_formula)
    if context.style == "labels":
        pairs.sort(key=lambda pair: pair[0])
    return tuple(value for _, value in pairs)


def read_matrix(text: str, context: Context) -> tuple[Row, ...]:
    inner = bare_list(text)
    rows = [row for row in split(inner, r"[;\n]|(?<=[)\]}]) *,? *(?=[(\[{])") if row]
    if not all(map(is_group, rows)):
        rows = [row.rstrip(";") for row in split(inner, r"\n" if "\n" in inner else "[;|]") if row]
    matrix = tuple(read_numbers(row, context) for row in rows)
    if len(matrix) == context.size != 1 and all(len(row) == 1 for row in matrix):
        return (tuple(row[0] for row in matrix),)  # one row, written (1; 2; 3)
    if len({len(row) for row in matrix}) != 1:
        raise Unreadable("ragged")
    return matrix
