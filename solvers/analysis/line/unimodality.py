"""Whether f falls strictly to one minimum and then rises strictly."""

from extremum.solvers.analysis.line import telling
from extremum.solvers.analysis.line.base import LineProblem
from extremum.solvers.analysis.line.bounds import LOW, Bound, bound, entries
from extremum.solvers.analysis.line.spans import SpanKey
from extremum.solvers.analysis.line.survey import Stop
from extremum.solvers.problem import Solution
from extremum.solvers.questions import Question
from extremum.solvers.working import Item, say


class Unimodality(LineProblem):
    kind = "unimodality"

    interval: SpanKey

    def solve(self) -> Solution:
        stops, warnings = self.surveyed_inside(self.interval, order=1)
        least = bound(stops, self.interval, LOW, self.x)
        fault = self._fault(stops, least)
        return Solution(
            {"unimodal": fault is None},
            lambda: self._working(stops, least, fault),
            warnings=warnings,
            work=sum(bool(stop.critical) for stop in stops),
        )

    def _fault(self, stops: list[Stop], least: Bound) -> Item | None:
        risen = False
        for stop in stops:
            into, out = stop.jumps if self.interval.holds(stop.x) else (0, 0)
            if stop.right and not stop.right.sign:
                return say("unimodality.flat", on=telling.open_interval(stop.right))
            for move in (-into, out, stop.right.sign if stop.right else 0):
                if risen and move < 0:
                    return say("unimodality.hump", x=telling.equals(telling.letter(self.x), stop.x))
                risen = risen or move > 0
        return None if least.attained else say("unimodality.no-minimum")

    def _working(self, stops: list[Stop], least: Bound, fault: Item | None) -> list[Item]:
        found = entries(stops, self.interval)
        if fault is None:
            at = next(e for e in found if e.reached and not e.f.compare(least.value))
            course = "valley" if at.why != "end" else "rising" if at.x is stops[0].x else "falling"
            fault = say(f"unimodality.{course}", x=least.located(self.x))
        return [
            *telling.derivatives(stops, self.x),
            *telling.critical_points(stops, self.x),
            *telling.first_derivative_test(stops, self.x),
            fault,
            *telling.graph(self.f, self.x, stops, telling.marks(found, {"min": least}), "plain"),
        ]

    def task(self) -> list[Item]:
        return [say("unimodality.task", on=self.interval.item), telling.definition(self.f, self.x)]

    def conventions(self) -> list[Item]:
        return [say("unimodality.conventions")]

    def questions(self) -> list[Question]:
        return [Question("unimodal", "yes-no", say("unimodality.unimodal"))]
