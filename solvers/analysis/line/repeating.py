"""Local extrema where the signs of the derivative repeat with a period, as in x + 2 sin(x)."""

from fractions import Fraction
from typing import Any

from extremum.solvers.analysis.line import telling
from extremum.solvers.analysis.line.branches import pieces, seams
from extremum.solvers.analysis.line.isolation import Endless
from extremum.solvers.analysis.line.monotony import Critical, critical_sets, monotone
from extremum.solvers.analysis.line.periodic import (
    common_period,
    counter,
    family,
    frozen,
    is_periodic,
    shortest_period,
    times,
)
from extremum.solvers.analysis.line.reals import Real, numeric
from extremum.solvers.analysis.line.roots import factors, smooth_roots
from extremum.solvers.analysis.line.spans import LINE, Span
from extremum.solvers.analysis.line.survey import Stop, derivative, survey
from extremum.solvers.errors import Unsolved
from extremum.solvers.formulas import Formula
from extremum.solvers.formulas import tree as t
from extremum.solvers.problem import Solution
from extremum.solvers.working import Item, each, interval, math, say


def _period(f: Formula) -> Real | None:
    """After which the domain of f and the signs of its derivative repeat."""
    if (period := common_period([f])) is None:
        return None
    if is_periodic(f):
        return shortest_period(f, period)
    nodes = [node for node in t.walk(f.tree) if not isinstance(node, t.Chain | t.Logic)]
    if not all(is_periodic(Formula(seam)) for node in nodes for seam in seams(node)):
        return None
    if is_periodic(slope := derivative(f, 1)):
        return shortest_period(f, period, order=1)
    try:
        if len(pieces(f, LINE.lo, LINE.hi)) > 1:
            return None
        others = [g for g in factors(slope) if not is_periodic(g)]
        return None if any(smooth_roots(g, LINE.lo, LINE.hi) for g in others) else period
    except Endless:
        return None


def repeating_extrema(f: Formula, x: str) -> Solution | None:
    if (period := _period(f)) is None:
        return None
    stops = survey(f, times(period, Fraction(-9, 8)), times(period, Fraction(17, 8)))
    first = Span(Real.of(0), period, (True, False))
    found = [critical for critical in critical_sets(stops) if first.holds(critical.span.lo)]
    # The jumps of a function that drifts need not repeat.
    jumpy = not is_periodic(f) and any(any(stop.jumps) for stop in stops if stop.inner)
    if jumpy or not all(critical.single for critical in found):
        return None
    answer: dict[str, Any] = {"points": []}
    described = {}
    if found:
        texts, items = zip(*(_family(f, x, critical, period) for critical in found), strict=True)
        answer["points"], described["points"] = "; ".join(texts), _for_all_k(items, x)
    for key, direction in (("increasing", 1), ("decreasing", -1)):
        spans = monotone(stops, direction)
        if spans == [Span(stops[0].x, stops[-1].x)]:
            answer[key] = [["-inf", "inf"]]
            continue
        ends = [
            [family(end, period, x) for end in (s.lo, s.hi)] for s in spans if first.holds(s.lo)
        ]
        answer[key] = "; ".join(f"({a}, {b})" for a, b in ends) or []
        if ends:
            described[key] = _for_all_k([interval(a, b, (False, False)) for a, b in ends], x)
    if any(stop.x.form is None for stop in stops):
        answer["approximate"] = True
    return Solution(
        answer, lambda: _working(f, x, period, stops, found), work=len(found), described=described
    )


def _for_all_k(items: Any, x: str) -> Item:
    return say("line.families", list=each(items), k=telling.letter(counter(x)))


def _family(f: Formula, x: str, critical: Critical, period: Real) -> tuple[str, Item]:
    point, word = family(critical.span.lo, period, x), say(f"choice.{critical.type}")
    place = math("<<x>> = <<point>>", x=telling.letter(x), point=point)
    value = critical.f.shown if is_periodic(f) else _values(f, x, critical.span.lo, period).text
    item = say("shown.critical-point", x=place, type=word, f=math("f = <<f>>", f=value))
    return f"{x} = {point}: {critical.type}, f = {value}", item


def _values(f: Formula, x: str, start: Real, period: Real) -> Formula:
    """f along a family of points, as a formula in the family's counter."""
    point = family(start, period, x)
    along = Formula(frozen(f.tree, point.substitute({counter(x): 0}))).substitute({x: point})
    values = Formula.of(along.expr.expand(power_exp=False))
    for k in (-1, 0, 1, 2):
        right = numeric(f, start.value + k * period.value)
        if abs(numeric(values, Fraction(k)) - right) > (1 + abs(right)) / 10**4:
            raise Unsolved("the values at the critical points cannot be written as one formula.")
    return values


def _working(
    f: Formula, x: str, period: Real, stops: list[Stop], found: list[Critical]
) -> list[Item]:
    own = [stop for stop in stops if Span(Real.of(0), period, (True, False)).holds(stop.x)]
    marks = [
        telling.mark(c.span.lo, c.f, c.type.replace("none", "") if c in found else "")
        for c in critical_sets(stops)
    ]
    return [
        say("line.period", period=period.shown, on=interval(0, period.shown, (True, False))),
        *telling.derivatives(own, x),
        *telling.critical_points(own, x),
        *telling.first_derivative_test(own, x),
        *telling.graph(f, x, stops, marks, "local" if marks else "plain"),
    ]
