"""Intervals with open, closed or infinite ends, and the key `set` that holds one."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Annotated

from pydantic import PlainSerializer, PlainValidator, ValidationInfo

from extremum.solvers.analysis.line.reals import INFINITY, MINUS_INFINITY, Real
from extremum.solvers.formulas import Formula, Undefined
from extremum.solvers.inputs import parameters, read_formula, written
from extremum.solvers.working import Item, interval, math

_EXAMPLE = 'write an interval in quotes, such as "(0, 1]" or "(-inf, inf)"'


@dataclass(frozen=True)
class Span:
    lo: Real
    hi: Real
    closed: tuple[bool, bool] = (False, False)

    @staticmethod
    def segment(a: Formula, b: Formula) -> "Span":
        return Span(Real.of(a), Real.of(b), (True, True))

    @property
    def bounded(self) -> bool:
        return self.lo.finite and self.hi.finite

    @property
    def single(self) -> bool:
        """Whether this is one point."""
        return self.lo is self.hi

    @property
    def text(self) -> str:
        if self.single:
            return f"{{{self.lo.formula}}}"
        return f"{'(['[self.closed[0]]}{self.lo.formula}, {self.hi.formula}{')]'[self.closed[1]]}"

    @property
    def item(self) -> Item:
        if self.single:
            return math(r"\{<<x>>\}", x=self.lo.shown)
        return interval(self.lo.shown, self.hi.shown, self.closed)

    def holds(self, x: Real) -> bool:
        above, below = x.compare(self.lo), self.hi.compare(x)
        return above + self.closed[0] > 0 and below + self.closed[1] > 0


LINE = Span(MINUS_INFINITY, INFINITY)


def union(spans: Iterable[Span]) -> Item:
    holes = {f"s{n}": span.item for n, span in enumerate(spans)}
    return math(r" \cup ".join(f"<<{name}>>" for name in holes), **holes)


def _ends(text: str) -> list[str]:
    """Split at the semicolon, or else at the comma, that no bracket encloses."""
    separator, depth, parts = ";" if ";" in text else ",", 0, [""]
    for char in text:
        depth += (char == "(") - (char == ")")
        if char == separator and not depth:
            parts.append("")
        else:
            parts[-1] += char
    return [re.sub(r"(?<=\d),(?=\d)", ".", part) if separator == ";" else part for part in parts]


def _end(value: object, info: ValidationInfo) -> Real:
    end = read_formula(value, parameters(info))
    if end.names:
        raise ValueError(
            f'"{end.names[0]}" has no value. Write a number, or define it under [problem.params]'
        )
    try:
        return Real.of(end)
    except Undefined:
        raise ValueError(f"{end.text} is not a real number. Write one that is") from None


def _span(value: object, info: ValidationInfo) -> Span:
    if isinstance(value, str) and value.strip() in ("R", "ℝ"):
        return LINE
    if isinstance(value, str) and (found := re.fullmatch(r"\s*([\[(])(.*)([\])])\s*", value)):
        value, closed = _ends(found[2]), (found[1] == "[", found[3] == "]")
    else:
        closed = (True, True)
    if not isinstance(value, list | tuple) or len(value) != 2:
        raise ValueError(_EXAMPLE)
    lo, hi = (_end(end, info) for end in value)
    if lo.compare(hi) > 0:
        raise ValueError(f"the interval is reversed. Write {hi.formula} before {lo.formula}")
    if lo.compare(hi) == 0:
        raise ValueError(f"both ends are {lo.formula}. Write two different ends")
    return Span(lo, hi, (closed[0] and lo.finite, closed[1] and hi.finite))


def _written(span: Span) -> str | list[int | float | str]:
    return [written(span.lo.formula), written(span.hi.formula)] if all(span.closed) else span.text


# "(0, 1]", or a list of two ends for a closed interval.
SpanKey = Annotated[Span, PlainValidator(_span), PlainSerializer(_written)]
