"""The infimum and the supremum of f on a set, and whether they are attained."""

from typing import Any

from extremum.solvers.analysis.line import telling
from extremum.solvers.analysis.line.base import LineProblem
from extremum.solvers.analysis.line.bounds import Bound, entries
from extremum.solvers.analysis.line.isolation import Endless
from extremum.solvers.analysis.line.spans import Span, SpanKey
from extremum.solvers.analysis.line.waves import Range, surveyed_range, wave_range
from extremum.solvers.problem import Solution
from extremum.solvers.questions import Question
from extremum.solvers.working import Item, math, say


class InfSup(LineProblem):
    kind = "inf-sup"

    set: SpanKey

    def solve(self) -> Solution:
        found = self._range()
        answer: dict[str, Any] = {
            "inf": found.low.value.shown,
            "sup": found.high.value.shown,
            "inf_attained": found.low.attained,
            "sup_attained": found.high.attained,
            "argmin": found.low.points,
        }
        return Solution(
            telling.flagged(answer),
            lambda: self._working(found),
            work=sum(bool(stop.critical) for stop in found.stops),
            described={"argmin": found.low.described} if found.low.described else None,
        )

    def _range(self) -> Range:
        try:
            return surveyed_range(self.f, self.x, self.set)
        except Endless:
            if found := wave_range(self.f, self.x, self.set):
                return found
            raise

    def _working(self, found: Range) -> list[Item]:
        items = [
            *found.explain(),
            self._verdict("inf", found.low),
            self._verdict("sup", found.high),
        ]
        if not (stops := found.stops):
            return items
        closed = self.set.holds(stops[0].x), self.set.holds(stops[-1].x)
        seen = entries(stops, Span(stops[0].x, stops[-1].x, closed))
        marks = telling.marks(seen, {"min": found.low, "max": found.high})
        return [*items, *telling.graph(self.f, self.x, stops, marks, "plain")]

    def _verdict(self, key: str, bound: Bound) -> Item:
        if not bound.value.finite:
            return say(f"inf-sup.{key}-unbounded")
        value = telling.equals(math(rf"\{key} f"), bound.value)
        if bound.attained:
            return say(f"inf-sup.{key}-reached", value=value, where=bound.located(self.x))
        return say(f"inf-sup.{key}-missed", value=value)

    def task(self) -> list[Item]:
        return [say("inf-sup.task", on=self.set.item), telling.definition(self.f, self.x)]

    def conventions(self) -> list[Item]:
        return [say("inf-sup.conventions")]

    def questions(self) -> list[Question]:
        return [
            Question("inf", "number", math(r"\inf f"), weight=2),
            Question("sup", "number", math(r"\sup f"), weight=2),
            Question("inf_attained", "yes-no", say("inf-sup.inf-attained")),
            Question("sup_attained", "yes-no", say("inf-sup.sup-attained")),
            Question("argmin", "point-set", say("inf-sup.argmin"), self.variables),
        ]
