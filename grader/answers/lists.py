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
    names_only,
    read_formula,
    read_number,
)
from extremum.grader.answers.spelling import in_latin
from extremum.grader.answers.splitting import is_group, items, masked, sides, split, unwrapped
from extremum.solvers.formulas import Formula, natural_order
from extremum.solvers.formulas.vocabulary import FUNCTIONS

Row = tuple[Formula, ...]

_TRANSPOSED = re.compile(r"(?<=[)\]}]) ?(?:\^ ?[({]?[TtТт⊤][)}]?|[TТ'])$")
_POINT_NAME = re.compile(
    r"(?:array|[^\W\d_]|grad ?f|∇f)(?:_?\d+|\^?\*|_?m(?:in|ax)|_?opt|_?опт)? ?(?=[(\[{])"
)
# In "x1 = 1 x2 = 2", the space before the second label.
BEFORE_LABEL = r"(?<=[\d)\]π]) +(?=[^\W\d][\w*']*(?:\(#*\))? ?=)"
_UNIT_VECTORS = re.compile(r"(?:^|[\d) +*-])[ijk] ?(?:[-+][^;=]*)?$")
_NAMES = re.compile(r"[^\W\d]\w*(?:[,;] ?[^\W\d]\w*)+")
_SIGN_NOTED = re.compile(r"(?<=[\d)]) ?[<>]=? ?0$")  # Δ1 = 2 > 0
_AND = r"(?i),? (?:and|и|і|й|та) "


def bare_list(text: str) -> str:
    """The inside of a list, without the name, the brackets and the ^T of `x* = (1; 2)^T`."""
    *labels, last = sides(text)
    last = re.sub(r"^<([^<>]+)>$", r"(\1)", _TRANSPOSED.sub("", last))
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
        labels = [label_of(side, context) for side in names_only(sides(part)[:-1])]
        value = read(_SIGN_NOTED.sub("", part) if labels else part, replace(context, key=""))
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
        if ordered := _by_variable(values, own):
            return ordered
        stems = {label.rstrip("0123456789") for label in labels}
        if own and set(own) <= set(labels) <= {*own, *context.appended}:
            return tuple(values[name] for name in own)
        if len(own) > 1 and {*own} & {*labels} and stems == {own[0].rstrip("0123456789")}:
            raise Unreadable("coordinates", review=True, count=len(own))
        if (len(stems) == 1 and all(labels)) or set(labels) <= {"x", "y", "z"}:
            return tuple(values[label] for label in natural_order(labels))
    elif any(labels) and all(labels):
        raise Unreadable("several", review=True)
    if context.style == "labels":
        pairs = sorted(pairs, key=lambda pair: pair[0])
    return tuple(value for _, value in pairs)


def _by_variable(values: dict[str, Formula], own: list[str]) -> Row | None:
    """The values in the variables' order, if they are labelled like fx, fy or dz/dx, dz/dy."""
    stem = next((k.removesuffix(own[0]) for k in values if own and k.endswith(own[0])), None)
    if stem is None or set(values) != {stem + name for name in own}:
        return None
    return tuple(values[stem + name] for name in own)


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
    if context.size in (2, 3) and len(text) < 150 and _UNIT_VECTORS.search(text):
        spaced = re.sub(r"(?<=\d)(?=[ijk])", "*", text)
        row = _along(spaced, list("ijk"[: context.size]), replace(context, variables=()))
        return tuple(read_number(entry.text, context) for entry in row)
    if len(both := sides(text)) == 2 and _NAMES.fullmatch(both[0]):  # Δ1, Δ2 = 2, 5
        names = re.split("[,;] ?", both[0])
        values = items(unwrapped(both[1]), context, len(names), str)
        if len(values) == len(names):
            text = "; ".join(map("{} = {}".format, names, values))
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


def alternatives(text: str) -> list[str]:
    """The points of "(1, 3) and (3, 1)"; nothing if the text is no such list."""
    parts = [*map(str.strip, split(text, rf"{_AND}|,? (?:or|или|либо|або|чи) |[,;\n]"))]
    listed = all(bare_list(part) != part and re.search("[,;]", part) for part in parts)
    return parts if listed else []


def _read_point(text: str, context: Context) -> Row:
    size = len(context.variables)
    parts = split(text, r"[;,] *(?=[fFzZL][\w*]*(?:\(#*\))? ?=)")
    if len(parts) == 2 and bare_list(parts[0]) != parts[0]:  # x = (1; 2), f = 3
        text = parts[0]
    if len(alternatives(text)) > 1:
        raise Unreadable("several", review=True)
    point = read_numbers(text, replace(context, size=size or context.size))
    if size and len(point) != size:
        raise Unreadable("coordinates", review=True, count=size)
    return point


def read_formulas(text: str, context: Context) -> Row:
    steps = [f"d{name}" for name in context.variables]
    last = in_latin(sides(text)[-1], context.variables).replace("_", "")
    terms = split(last, ";")
    apart = len(terms) > 1 and all(term.endswith(tuple(steps)) for term in terms)  # y dx; x dy
    whole = any(step in last for step in steps) and ";" not in masked(text)
    if (apart or whole) and len(last) < 400:
        last = " + ".join(terms)
        row = _along(last, steps, context)
        check_names(tuple(name for entry in row for name in entry.names), context)
        return row
    pairs = _labelled(text, context, context.size, read_formula)
    named = _by_variable(dict(pairs), [*context.variables])
    if named and len(dict(pairs)) == len(pairs):
        return named
    if context.style == "labels":
        pairs.sort(key=lambda pair: pair[0])
    return tuple(value for _, value in pairs)


def read_matrix(text: str, context: Context) -> tuple[Row, ...]:
    inner = re.sub(r"(?m)^\| ?| ?\|$", "", bare_list(text))
    if not re.search(r"[;\n]", inner):
        inner = re.sub(r"(?<=\d) / (?=-?\d+ )", ";", inner)
    rows = [row for row in split(inner, r"[;\n]|(?<=[)\]}]) *,? *(?=[(\[{])") if row]
    if not all(map(is_group, rows)):
        rows = [row.rstrip(";") for row in split(inner, r"\n" if "\n" in inner else "[;|]") if row]
    matrix = tuple(read_numbers(row, context) for row in rows)
    if len(matrix) == context.size != 1 and all(len(row) == 1 for row in matrix):
        return (tuple(row[0] for row in matrix),)  # one row, written (1; 2; 3)
    if len({len(row) for row in matrix}) != 1:
        raise Unreadable("ragged")
    return matrix
