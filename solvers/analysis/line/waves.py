"""The bounds of functions that oscillate without end: sin(x)^2, cos(pi/x), x sin(x), sin(x)/x."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction

import sympy

from extremum.solvers.analysis.line import telling
from extremum.solvers.analysis.line.approach import limit
from extremum.solvers.analysis.line.bounds import HIGH, LOW, Bound, bound, entries, places
from extremum.solvers.analysis.line.branches import branch_at, pieces
from extremum.solvers.analysis.line.enclosure import Enclosures
from extremum.solvers.analysis.line.isolation import trigonometric_arguments
from extremum.solvers.analysis.line.periodic import (
    common_period,
    counter,
    family,
    frozen,
    is_periodic,
    shortest_period,
    times,
    with_angle,
)
from extremum.solvers.analysis.line.reals import Real, to_mp
from extremum.solvers.analysis.line.spans import LINE, Span
from extremum.solvers.analysis.line.survey import Stop, survey
from extremum.solvers.errors import Unsolved
from extremum.solvers.formulas import Formula, symbol
from extremum.solvers.formulas import tree as t
from extremum.solvers.working import Item, each, math, say

_PHASES = tuple(Fraction(n, 16) for n in (0, 4, 12, 8, 2, 6, 10, 14, 1, 3, 5, 7, 9, 11, 13, 15))
_FAR = 100  # periods
_WINDOWS = (1, 3, 9)  # in periods


@dataclass(frozen=True)
class Range:
    """Both bounds, with the working that leads to them and the stops that a figure should show."""

    low: Bound
    high: Bound
    stops: list[Stop]
    explain: Callable[[], list[Item]]


def surveyed_range(f: Formula, x: str, span: Span) -> Range:
    stops = survey(f, span.lo, span.hi)
    low, high = (bound(stops, span, side, x) for side in (LOW, HIGH))

    def explain() -> list[Item]:
        return [
            *telling.domain(stops, span),
            *telling.derivatives(stops, x),
            *telling.critical_points(stops, x),
            say("inf-sup.compare"),
            telling.compared(entries(stops, span), x),
        ]

    return Range(low, high, stops, explain)


def wave_range(f: Formula, x: str, span: Span) -> Range | None:
    if is_periodic(f):
        return None if span.bounded else _periodic(f, Formula(t.Name(x)), x, span)
    angles = trigonometric_arguments(f.tree)
    if len(angles) == 1 and not t.names_in(with_angle(f.tree, t.E)):
        sweep = surveyed_range(Formula(angles[0]), x, span)
        if sweep.low.value.finite and sweep.high.value.finite:
            return None
        outer = Formula(with_angle(f.tree, t.Name("u" if x == "t" else "t")))
        return _periodic(outer, Formula(angles[0]), x, span)
    return None if span.bounded else _drifting(f, x, span)


def _periodic(outer: Formula, angle: Formula, x: str, span: Span) -> Range | None:
    """f is outer(angle), and the angle runs through every period on the span."""
    if (found := common_period([outer])) is None:
        return None
    period, name = shortest_period(outer, found), outer.names[0]
    first = Span(Real.of(0), period, (True, True))
    inner = surveyed_range(outer, name, first)

    def repeated(one: Bound) -> Bound:
        spans = [p for p in places(inner.stops, first, one.value) if p.lo.compare(period)]
        if len(spans) > 1 and spans[0].single and not spans[-1].hi.compare(period):
            spans = [place for place in spans if place.hi.value]  # 0 is the period's end again
        return _families(one, spans, period, angle, x, span) if spans else one

    def explain() -> list[Item]:
        values = {"period": period.shown, "on": first.item}
        if name == x:
            return [say("inf-sup.periodic", **values), *inner.explain()]
        change = math("<<t>> = <<angle>>", t=telling.letter(name), angle=angle)
        lead = say("inf-sup.substitute", change=change, name=telling.f_of(name), f=outer, **values)
        return [lead, *inner.explain()]

    stops = inner.stops if name == x and span == LINE else []
    return Range(repeated(inner.low), repeated(inner.high), stops, explain)


def _families(
    one: Bound, spans: list[Span], period: Real, angle: Formula, x: str, span: Span
) -> Bound:
    relations = []
    for place in spans:
        lo, hi = family(place.lo, period, x), family(place.hi, period, x)
        first, second = ("<=" if closed else "<" for closed in place.closed)
        chain = f"{lo} {first} {angle} {second} {hi}"
        relations.append(_solved(angle, lo, x) if place.single else chain)
    item = say("line.families", list=each(relations), k=telling.letter(counter(x)))
    if span != LINE:
        item = say("inf-sup.within", list=item, x=telling.letter(x), on=span.item)
    return replace(one, points="; ".join(relations), described=item)


def _solved(angle: Formula, value: Formula, x: str) -> str:
    """angle = value, solved for x if the angle is a ratio of linear functions."""
    if angle.text != x and all(
        part.is_polynomial() and sympy.degree(part, symbol(x)) < 2
        for part in angle.expr.as_numer_denom()
    ):
        (root,) = sympy.solve(angle.expr - value.expr, symbol(x), check=False)
        return f"{x} = {Formula.of(sympy.factor(root))}"
    return f"{angle} = {value}"


def _drifting(f: Formula, x: str, span: Span) -> Range | None:
    """Each bound is infinite along a sequence, or is taken in a window that no tail can beat."""
    if (period := common_period([f])) is None:
        return None
    bounds, steps, inner = {}, [], None
    for side in (LOW, HIGH):
        if escape := next(_escapes(f, x, span, period, side), None):
            bounds[side] = Bound(LINE.hi if side == HIGH else LINE.lo, [])
            steps.append(escape)
    for count in _WINDOWS if len(bounds) < 2 else ():
        window = _window(span, times(period, Fraction(count)))
        inner = surveyed_range(f, x, window)
        inside = {LOW: inner.low, HIGH: inner.high}
        needed = {side: one for side, one in inside.items() if side not in bounds}
        if all(_tails_stay_within(f, span, window, one.value, s) for s, one in needed.items()):
            bounds |= needed
            steps.append(say("inf-sup.window", on=window.item))
            break
    if len(bounds) < 2:
        return None
    stops = inner.stops if inner else []
    return Range(
        bounds[LOW], bounds[HIGH], stops, lambda: steps + (inner.explain() if inner else [])
    )


def _escapes(f: Formula, x: str, span: Span, period: Real, side: int) -> Iterator[Item]:
    """Sequences, a period apart, along which f tends to the infinity on that side."""
    for phase in _PHASES:
        start = times(period, phase)
        along = Formula(frozen(f.tree, start.formula))
        try:
            parts = pieces(along, span.lo, span.hi)
            tails = (parts[-1], span.hi, parts[-1].lo), (parts[0], span.lo, parts[0].hi)
            for piece, end, other in tails:
                if end.finite or piece.branch is None:
                    continue
                # A factor that is frozen at zero takes the domain of its partner with it.
                far = start.value + period.value * _FAR * end.compare(start)
                value = limit(piece.branch, end, other) if branch_at(f, far) else start
                if not value.finite and value.compare(start) == side:
                    point, k = family(start, period, x), telling.letter(counter(x))
                    to, towards = telling.shown(end), telling.shown(value)
                    yield say(
                        "inf-sup.escape",
                        x=telling.letter(x),
                        point=point,
                        k=k,
                        to=to,
                        limit=towards,
                    )
        except Unsolved:
            continue


def _window(span: Span, reach: Real) -> Span:
    """The span with each infinite end cut off at a whole number, at least `reach` further out."""
    farthest = max((abs(float(end)) for end in (span.lo, span.hi) if end.finite), default=0)
    size = Real.of(int(float(reach) + farthest) + 1)
    lo = span.lo if span.lo.finite else Real.of(-size.formula)
    hi = span.hi if span.hi.finite else size
    return Span(lo, hi, (span.closed[0] or lo is not span.lo, span.closed[1] or hi is not span.hi))


def _tails_stay_within(f: Formula, span: Span, window: Span, value: Real, side: int) -> bool:
    for lo, hi in ((span.lo, window.lo), (window.hi, span.hi)):
        if lo is not hi and value.finite:
            low, high = Enclosures(to_mp(lo.value) - 1e-6, to_mp(hi.value) + 1e-6).bounds(f.tree)
            if not side * (to_mp(value.value) - (high if side == HIGH else low)) > 1e-9:
                return False
    return True
