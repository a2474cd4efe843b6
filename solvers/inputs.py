"""The types of a problem's keys. Each reads TOML, fills in parameters, and writes TOML back."""

import math
from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import AfterValidator, PlainSerializer, PlainValidator, ValidationInfo

from extremum.solvers.errors import InputError
from extremum.solvers.formulas import Formula, Relation, parse, parse_relations
from extremum.solvers.rounding import decimals, exact


def parameters(info: ValidationInfo) -> Mapping[str, Formula]:
    """The drawn parameters of the template that is being filled in."""
    return (info.context or {}).get("parameters", {})


def read_formula(value: object, known: Mapping[str, Formula]) -> Formula:
    if isinstance(value, Formula):
        return value
    if isinstance(value, bool) or not isinstance(value, int | float | str):
        raise ValueError('write a number, or a formula in quotes such as "pi/4"')
    formula = parse(str(value), tuple(known))
    return formula.substitute(known)


def written(formula: Formula) -> int | float | str:
    """A formula as an instructor would write it in TOML."""
    number, text = formula.fraction, formula.text
    if number is None or "/" in text or decimals(number) is None or abs(number) > 10**15:
        return text
    if number.denominator == 1:
        return int(number)
    return float(number) if exact(float(number)) == number else text


def _expression(value: object, info: ValidationInfo) -> Formula:
    return read_formula(value, parameters(info))


def _number(value: object, info: ValidationInfo) -> Formula:
    formula = _expression(value, info)
    if formula.names:
        raise ValueError(
            f'a number is needed, but "{formula.names[0]}" has no value. '
            "Write a number, or define it under [problem.params]"
        )
    try:
        finite = math.isfinite(float(formula))
    except (ArithmeticError, InputError):
        finite = False
    if not finite:
        raise ValueError(f"{formula.text} is not a finite real number. Write one that is")
    return formula


def _positive(number: Formula) -> Formula:
    if float(number) <= 0:
        raise ValueError(f"write a number greater than 0, not {number.text}")
    return number


def _count(value: object, info: ValidationInfo) -> int:
    number = _number(value, info).fraction
    if number is None or number.denominator != 1 or number < 1:
        raise ValueError(f"write a whole number from 1 up, not {value}")
    return int(number)


def _ordered(ends: tuple[Formula, ...]) -> tuple[Formula, ...]:
    if len(ends) != 2:
        raise ValueError("write the two ends with decimal points, such as [1.5, 2]")
    a, b = ends
    if float(a) > float(b):
        raise ValueError(f"the interval is reversed. Write [{b.text}, {a.text}]")
    if float(a) == float(b):
        raise ValueError(f"both ends are {a.text}. Write two different ends")
    return ends


def _constraints(value: Any, info: ValidationInfo) -> tuple[Relation, ...]:
    texts = [value] if isinstance(value, str) else value
    if not isinstance(texts, list | tuple) or not all(isinstance(t, str) for t in texts):
        raise ValueError('write a list of relations in quotes, such as ["x1 + x2 <= 4"]')
    known = parameters(info)
    relations = [r.substitute(known) for text in texts for r in parse_relations(text, tuple(known))]
    for relation in relations:
        if relation.op not in ("=", "<=", ">="):
            raise ValueError(f"in {relation.text}, use =, <= or >= instead of {relation.op}")
    return tuple(relations)


Expression = Annotated[Formula, PlainValidator(_expression), PlainSerializer(lambda f: f.text)]
Number = Annotated[Formula, PlainValidator(_number), PlainSerializer(written)]
Positive = Annotated[Number, AfterValidator(_positive)]
Count = Annotated[int, PlainValidator(_count)]
Point = tuple[Number, ...]
Interval = Annotated[Point, AfterValidator(_ordered)]
# A chain such as "0 <= x1 <= 2" becomes two relations, the left one first.
Constraints = Annotated[
    tuple[Relation, ...],
    PlainValidator(_constraints),
    PlainSerializer(lambda relations: [relation.text for relation in relations]),
]
