"""Any optimal point is right, also when it is rounded or followed by its slacks."""

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from extremum.solvers.formulas import Formula, Undefined
from extremum.solvers.linear.optimum import is_feasible
from extremum.solvers.linear.program import ZERO, Constraint, Program, Vector, axis, dot
from extremum.solvers.linear.standard import StandardForm
from extremum.solvers.questions import RIGHT, WRONG, Standard, Verdict
from extremum.solvers.rounding import exact
from extremum.solvers.working import say


def typed_values(typed: Sequence[Formula]) -> Vector | None:
    """Constants as fractions, or None if one of them is not finite."""
    try:
        values = [float(c) if c.fraction is None else c.fraction for c in typed]
    except Undefined:
        return None
    if any(isinstance(value, float) and not math.isfinite(value) for value in values):
        return None
    return tuple(map(exact, values))


def _leeway(standard: Standard, value: Fraction) -> Fraction:
    return max(standard.allowance(value), exact(standard.hand.tolerance.get("x", 0)))


def _near_an_optimum(program: Program, x: Vector, standard: Standard) -> bool:
    key = tuple(map(Fraction, standard.answer["x"]))
    if all(abs(a - b) <= _leeway(standard, b) for a, b in zip(x, key, strict=True)):
        return True
    if standard.answer["unique"]:
        return False
    rows = [*program.constraints, Constraint(program.c, "=", dot(program.c, key))]
    for i, value in enumerate(x):
        a, leeway = axis(i, len(x)), _leeway(standard, value)
        rows += [Constraint(a, ">=", value - leeway), Constraint(a, "<=", value + leeway)]
    return is_feasible(replace(program, constraints=tuple(rows)))


def judge_point(form: StandardForm, typed: Sequence[Formula], standard: Standard) -> Verdict:
    size, values = len(form.program.variables), typed_values(typed)
    if values is None or len(values) < size:
        return WRONG
    x, appended = values[:size], values[size:]
    if not _near_an_optimum(form.program, x, standard):
        return WRONG
    if appended and not _are_slacks(form, x, appended, standard):
        return Verdict(ZERO, say("linear.odd-slacks"), review=True)
    return RIGHT


def _are_slacks(form: StandardForm, x: Vector, appended: Vector, standard: Standard) -> bool:
    """In any order, since a student may number them otherwise."""
    if len(appended) != len(form.slacks):
        return False
    leeway = max(_leeway(standard, value) for value in x)
    reach = leeway * (1 + max(sum(map(abs, row.a)) for row in form.program.constraints))
    pairs = zip(sorted(appended), sorted(form.slack_values(x)), strict=True)
    return all(abs(given - right) <= reach for given, right in pairs)


def judge_value(
    form: StandardForm, f: Formula, point: Sequence[Formula], standard: Standard
) -> Verdict | None:
    """The value at the student's own rounded optimum is right too."""
    size, values = len(form.program.variables), typed_values([f, *point])
    if values is None or len(values) <= size:
        return None
    x = values[1 : size + 1]
    own = form.program.value(x)
    if abs(values[0] - own) <= standard.allowance(own) and _near_an_optimum(
        form.program, x, standard
    ):
        return RIGHT
    return None
