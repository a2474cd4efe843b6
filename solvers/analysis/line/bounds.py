"""The infimum and the supremum on an interval, from the values and limits that could give them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal

from extremum.solvers.analysis.line.reals import Real
from extremum.solvers.analysis.line.spans import Span, union
from extremum.solvers.analysis.line.survey import Stop
from extremum.solvers.errors import Unsolved
from extremum.solvers.formulas import name_latex
from extremum.solvers.working import Item, approximately, each, math

LOW, HIGH = -1, 1
Why = Literal["end", "edge", "stationary", "no-derivative", "left-limit", "right-limit"]


@dataclass(frozen=True)
class Entry:
    """A value of f or a one-sided limit. An "edge" is an end of the domain inside the interval."""

    x: Real
    f: Real
    why: Why

    @property
    def reached(self) -> bool:
        return not self.why.endswith("limit")


@dataclass(frozen=True)
class Bound:
    value: Real
    # Where f takes that value: `points` as an answer, which is text for an infinite set.
    points: list[list[str | float]] | str
    # How to print an infinite set.
    described: Item | None = None

    @property
    def attained(self) -> bool:
        return bool(self.points)

    def located(self, x: str) -> Item:
        """The points, to follow the word "at"."""
        if self.described:
            return self.described
        name = name_latex(x)
        return each(math(f"{name} = <<x>>", x=approximately(point[0])) for point in self.points)


def entries(stops: Sequence[Stop], span: Span) -> list[Entry]:
    for first, second in pairwise(stops):
        start, end = first.limits[1], second.limits[0]
        if first.right and start and end and end.compare(start) != first.right.sign:
            raise Unsolved(
                f"the values of f at {first.x.shown} and {second.x.shown} are too close to "
                "compare. Choose a shorter interval."
            )
    found = [entry for stop in stops for entry in _entries(stop, span)]
    if not found:
        raise Unsolved(f"f is not defined anywhere on {span.text}. Choose another interval.")
    return found


def _entries(stop: Stop, span: Span) -> Iterator[Entry]:
    value = stop.value if span.holds(stop.x) else None
    left, right = (x if x and not (value and not x.compare(value)) else None for x in stop.limits)
    if left:
        yield Entry(stop.x, left, "left-limit")
    if value and not stop.inner:
        yield Entry(stop.x, value, "end" if stop.x in (span.lo, span.hi) else "edge")
    elif value and stop.critical:
        yield Entry(stop.x, value, stop.critical)
    if right:
        yield Entry(stop.x, right, "right-limit")


def extreme(values: Sequence[Real], side: int) -> Real:
    """The least or the greatest, in closed form if any of its equals has one."""
    best = max(values, key=lambda real: side * real.value)
    return next((real for real in values if real.form and not real.compare(best)), best)


def places(stops: Sequence[Stop], span: Span, value: Real) -> list[Span]:
    """Where f has a value that it cannot cross: intervals, and points as intervals of no length."""
    found: list[Span] = []
    for stop in stops:
        hit = bool(span.holds(stop.x) and stop.value and not stop.value.compare(value))
        if hit and found and found[-1].hi is stop.x:
            found[-1] = replace(found[-1], closed=(found[-1].closed[0], True))
        elif hit:
            found.append(Span(stop.x, stop.x, (True, True)))
        level = stop.limits[1]
        if stop.right and not stop.right.sign and level and not level.compare(value):
            start = found.pop() if hit else Span(stop.x, stop.x)
            found.append(Span(start.lo, stop.right.hi, (start.closed[0], False)))
    return found


def bound(stops: Sequence[Stop], span: Span, side: int, x: str) -> Bound:
    value = extreme([entry.f for entry in entries(stops, span)], side)
    found = places(stops, span, value)
    if all(place.single for place in found):
        return Bound(value, [[place.lo.shown] for place in found])
    described = math(rf"{name_latex(x)} \in <<set>>", set=union(found))
    return Bound(value, " ∪ ".join(place.text for place in found), described)
