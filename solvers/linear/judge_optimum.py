"""Any optimal point is right, also when it is rounded."""

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from extremum.solvers.formulas import Formula, Undefined
from extremum.solvers.linear.optimum import is_feasible
from extremum.solvers.linear.program import Constraint, Program, Vector, axis, dot
from extremum.solvers.questions import RIGHT, WRONG, Standard, Verdict
from extremum.solvers.rounding import exact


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


def judge_point(program: Program, point: Sequence[Formula], standard: Standard) -> Verdict:
    x = typed_values(point)
    return RIGHT if x and _near_an_optimum(program, x, standard) else WRONG


def judge_value(
    program: Program, f: Formula, point: Sequence[Formula], standard: Standard
) -> Verdict | None:
    """The value at the student's own rounded optimum is right too."""
    if (values := typed_values([f, *point])) is None:
        return None
    value, x = values[0], values[1:]
    own = program.value(x)
    fits = abs(value - own) <= standard.allowance(own)
    return RIGHT if fits and _near_an_optimum(program, x, standard) else None
