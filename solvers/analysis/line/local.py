"""Critical points and intervals of monotonicity, by the sign of the first derivative."""

from collections.abc import Mapping, Sequence
from typing import Any

from extremum.solvers.analysis.line import telling
from extremum.solvers.analysis.line.isolation import Endless
from extremum.solvers.analysis.line.monotony import Critical, critical_sets, monotone, point_type
from extremum.solvers.analysis.line.repeating import repeating_extrema
from extremum.solvers.analysis.line.spans import LINE
from extremum.solvers.analysis.line.survey import Stop, stretches_of, survey
from extremum.solvers.errors import Unsolved
from extremum.solvers.formulas import Formula
from extremum.solvers.problem import Solution
from extremum.solvers.questions import Question
from extremum.solvers.working import Item, each, say


def local_task(f: Formula, variable: str) -> list[Item]:
    return [say("line.local-task"), telling.definition(f, variable)]


def local_conventions() -> list[Item]:
    return [say("line.local-conventions")]


def local_questions(variable: str) -> list[Question]:
    return [
        Question("points", "critical-points", say("line.points"), (variable,), weight=2),
        Question("increasing", "intervals", say("line.increasing"), (variable,)),
        Question("decreasing", "intervals", say("line.decreasing"), (variable,)),
    ]


def local_extrema(f: Formula, variable: str) -> Solution:
    try:
        stops = survey(f, LINE.lo, LINE.hi)
    except Endless:
        if solution := repeating_extrema(f, variable):
            return solution
        raise
    if not stretches_of(stops):
        raise Unsolved("f is not defined on any interval. Correct the formula.")
    found = critical_sets(stops)
    answer: dict[str, Any] = {"points": [_point(critical) for critical in found]}
    for key, direction in (("increasing", 1), ("decreasing", -1)):
        answer[key] = [[span.lo.shown, span.hi.shown] for span in monotone(stops, direction)]
    described = {}
    if not all(critical.single for critical in found):
        answer["points"] = "; ".join(critical.text(variable) for critical in found)
        described["points"] = each(critical.item(variable) for critical in found)
    return Solution(
        telling.flagged(answer),
        lambda: _working(f, variable, stops),
        work=len(found),
        described=described,
    )


def _point(critical: Critical) -> dict[str, Any]:
    return {"x": [critical.span.lo.shown], "f": critical.f.shown, "type": critical.type}


def _working(f: Formula, x: str, stops: list[Stop]) -> list[Item]:
    marks = [
        telling.mark(stop.x, stop.value, point_type(*stop.neighbours).replace("none", ""))
        for stop in stops
        if stop.critical and stop.value
    ]
    return [
        *telling.domain(stops, LINE),
        *telling.derivatives(stops, x),
        *telling.critical_points(stops, x),
        *telling.first_derivative_test(stops, x),
        *telling.graph(f, x, stops, marks, "local" if marks else "plain"),
    ]


def local_mistakes(f: Formula, variable: str) -> Mapping[str, Sequence[Mapping[str, Any]]]:
    """The lists that lack one point, all without a derivative, or all that are no extremum."""
    try:
        stops = survey(f, LINE.lo, LINE.hi)
    except Endless:
        return {}
    found = critical_sets(stops)
    if not found or not all(critical.single for critical in found):
        return {}
    kinks = [stop.x for stop in stops if stop.critical == "no-derivative"]
    lists = [[other for other in found if other is not missed] for missed in found]
    lists.append([critical for critical in found if critical.span.lo not in kinks])
    lists.append([critical for critical in found if critical.type != "none"])
    shorter = [{"points": [*map(_point, kept)]} for kept in lists if len(kept) < len(found)]
    return {"forgot-critical-point": shorter}
