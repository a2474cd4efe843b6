"""The least and the greatest value on a segment, by comparing the candidates."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal

from extremum.solvers.analysis.line import telling
from extremum.solvers.analysis.line.bounds import HIGH, LOW, Bound, Entry, bound, entries, extreme
from extremum.solvers.analysis.line.spans import Span
from extremum.solvers.analysis.line.survey import Stop, survey
from extremum.solvers.errors import Unsolved
from extremum.solvers.formulas import Formula
from extremum.solvers.problem import Solution
from extremum.solvers.working import Item, say

Goal = Literal["min", "max"] | None
_SIDES = {"min": LOW, "max": HIGH}
_WORDS = {"min": "least", "max": "greatest"}


def _surveyed(f: Formula, span: Span) -> list[Stop]:
    stops = survey(f, span.lo, span.hi)
    if gap := next((stop for stop in stops[:-1] if not stop.right), None):
        raise Unsolved(
            f"f is not defined just to the right of {gap.x.shown}. "
            'Choose an interval inside its domain, or use kind = "inf-sup".'
        )
    return stops


def global_extrema(f: Formula, variable: str, a: Formula, b: Formula, goal: Goal) -> Solution:
    """With a goal, the other side is left out of the answer if f has no such value."""
    span = Span.segment(a, b)
    stops = _surveyed(f, span)
    bounds = {key: bound(stops, span, side, variable) for key, side in _SIDES.items()}
    asked = {key: found for key, found in bounds.items() if goal in (None, key)}
    for key, found in asked.items():
        if not found.attained:
            raise Unsolved(
                f"f has no {_WORDS[key]} value on {span.text}: it only tends to "
                f'{found.value.shown}. Choose another interval, or use kind = "inf-sup".'
            )
    reached = {key: found for key, found in bounds.items() if found.attained}
    answer: dict[str, Any] = {key: found.value.shown for key, found in reached.items()}
    answer |= {f"arg{key}": found.points for key, found in reached.items()}
    return Solution(
        telling.flagged(answer),
        lambda: _working(f, variable, span, stops, asked),
        work=sum(bool(stop.critical) for stop in stops),
        described={f"arg{key}": b.described for key, b in reached.items() if b.described},
    )


def _working(
    f: Formula, x: str, span: Span, stops: list[Stop], asked: Mapping[str, Bound]
) -> list[Item]:
    found = entries(stops, span)
    return [
        say("line.continuous" if all(e.reached for e in found) else "line.broken", on=span.item),
        *telling.derivatives(stops, x),
        *telling.critical_points(stops, x),
        say("line.compare"),
        telling.compared(found, x),
        *(
            say(f"line.{_WORDS[key]}", f=telling.shown(b.value), where=b.located(x))
            for key, b in asked.items()
        ),
        *telling.graph(f, x, stops, telling.marks(found, asked), "candidates"),
    ]


def global_mistakes(
    f: Formula, variable: str, a: Formula, b: Formula, goal: Goal
) -> Mapping[str, Sequence[Mapping[str, Any]]]:
    span = Span.segment(a, b)
    found = [e for e in entries(_surveyed(f, span), span) if e.reached]
    ends = [entry for entry in found if entry.why == "end"]
    inner = [entry for entry in found if entry.why != "end"]
    kinks = [entry for entry in inner if entry.why == "no-derivative"]

    def answer(kept: list[Entry]) -> dict[str, Any]:
        result: dict[str, Any] = {}
        for key in [goal] if goal else _SIDES:
            best = extreme([entry.f for entry in kept], _SIDES[key])
            points = [[entry.x.shown] for entry in kept if not entry.f.compare(best)]
            result |= {key: best.shown, f"arg{key}": points}
        return result

    def without(*groups: list[Entry]) -> list[dict[str, Any]]:
        lists = ([entry for entry in found if entry not in group] for group in groups)
        return [answer(kept) for kept in lists if kept and answer(kept) != answer(found)]

    return {
        "forgot-boundary": without(ends, *([end] for end in ends)),
        "forgot-critical-point": without(inner, kinks, *([point] for point in inner)),
    }
