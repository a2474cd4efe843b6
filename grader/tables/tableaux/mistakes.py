"""The named mistakes that explain a student's tableaux."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from extremum.grader.tables.tableaux.checking import Check, Checker
from extremum.grader.tables.tableaux.values import NOISE, RHS, F, Number
from extremum.grader.tables.tableaux.walk import Line, Walk, Walker
from extremum.grader.tables.tableaux.written import Written


def diagnosis(walker: Walker, walk: Walk, tableaux: Sequence[Written]) -> Iterator[str]:
    steps = [*walk.lines, *([walk.late] if walk.late else [])]
    if any(line.fault == "leaving" for line in steps):
        yield "wrong-ratio-test"
    second = [line for line in walk.lines if F in line.objectives]
    if not second:
        return
    if has_costs_negated(walker.checker, second[0]) or _climbs(walker, walk, tableaux):
        yield "maximised"
    elif _has_corners_negated(walker.checker, second):
        yield "corner-sign"


def _is_negated(checker: Checker, check: Check) -> bool:
    value = check.cell.value
    # The errors of rounding that came before are not known here, so a few units are allowed.
    return value is not None and checker.fits(
        -value[0], Number(check.expected, 10 * 0.1**checker.digits)
    )


def has_costs_negated(checker: Checker, line: Line) -> bool:
    costs = [c for c in line.checked.checks if c.place[0] == F and c.place[1] != RHS]
    return any(check.wrong for check in costs) and all(_is_negated(checker, c) for c in costs)


def _climbs(walker: Walker, walk: Walk, tableaux: Sequence[Written]) -> bool:
    """Whether the choices are wrong, but right if it is the positive costs that enter."""
    opposite = replace(walker, choices=replace(walker.choices, improving=1))
    return not walker.is_lawful(walk) and opposite.is_lawful(opposite.walk(tableaux))


def _has_corners_negated(checker: Checker, lines: list[Line]) -> bool:
    corners = [
        check._replace(expected=exact.value)
        for line in lines
        for check in line.checked.checks
        if check.place == (F, RHS) and (exact := line.exact.entries.get(check.place))
        if abs(exact.value) > NOISE
    ]
    return any(c.wrong for c in corners) and all(_is_negated(checker, c) for c in corners)
