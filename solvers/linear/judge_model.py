"""A model is right when it has the same feasible set and the same objective, however written."""

from collections.abc import Sequence
from dataclasses import replace

from extremum.solvers.formulas import Formula, Relation
from extremum.solvers.limits import LP_CONSTRAINTS
from extremum.solvers.linear.optimum import is_feasible, point_of, solved
from extremum.solvers.linear.program import (
    REVERSED,
    ZERO,
    Constraint,
    NotLinear,
    Program,
    Vector,
    axis,
    coefficients,
    dot,
    echelon,
    eliminated,
    negated,
)
from extremum.solvers.questions import RIGHT, WRONG, Verdict
from extremum.solvers.working import say

# A share such as x1/(x1 + x2) >= 0.3 may well be right, so a person decides.
_NOT_LINEAR = Verdict(ZERO, say("lp-model.not-linear"), review=True)


def _direction(vector: Vector) -> Vector:
    """The same for all positive multiples."""
    size = next((abs(entry) for entry in vector if entry), None)
    return tuple(entry / size for entry in vector) if size else vector


def judge_objective(program: Program, typed: Formula) -> Verdict:
    """Right if it ranks the feasible points alike: scaled, shifted, or changed by the equations."""
    try:
        theirs, ours = coefficients(typed, program.variables)[0], program.c
    except NotLinear:
        return Verdict(ZERO, say("lp-model.not-linear"))
    for column, lead in echelon(row.a for row in program.constraints if row.op == "=").items():
        theirs, ours = eliminated(theirs, lead, column), eliminated(ours, lead, column)
    return RIGHT if _direction(theirs) == _direction(ours) else WRONG


def judge_constraints(program: Program, typed: Sequence[Relation]) -> Verdict:
    if len(typed) > LP_CONSTRAINTS.most + len(program.variables):
        return Verdict(ZERO, say("answer.bad-limit"), review=True)
    try:
        rows = [Constraint.of(r, program.variables) for r in typed if r.op in REVERSED]
    except NotLinear:
        return _NOT_LINEAR
    if len(rows) < len(typed):
        return Verdict(ZERO, say("lp-model.strict"))
    theirs = program.subject_to(rows)
    ours_halves, their_halves = _half_spaces(program), _half_spaces(theirs)
    missing = [half for half in ours_halves if half not in their_halves]
    extra = [half for half in their_halves if half not in ours_halves]
    if not missing and not extra:
        return RIGHT
    if not is_feasible(program):
        # All contradictions have the same feasible set, which says nothing of the model.
        return WRONG if is_feasible(theirs) else Verdict(ZERO, say("answer.unsure"), review=True)
    if not all(_implies(program, half) for half in extra):
        return Verdict(ZERO, say("lp-model.too-tight"))
    if not all(_implies(theirs, half) for half in missing):
        return Verdict(ZERO, say("lp-model.too-loose"))
    return RIGHT


def _half_spaces(program: Program) -> list[Vector]:
    """Each condition as a·x <= b, written (a, b) and scaled in one way."""
    size = len(program.variables)
    halves = [negated(axis(program.variables.index(name), size + 1)) for name in program.signed]
    for row in program.constraints:
        half = _direction((*row.a, row.b))
        halves += [half] * (row.op != ">=") + [negated(half)] * (row.op != "<=")
    return list(dict.fromkeys(halves))


def _implies(program: Program, half: Vector) -> bool:
    finished = solved(replace(program, c=half[:-1], maximise=True))
    if finished.status == "optimal":
        return dot(half[:-1], point_of(finished)) <= half[-1]
    return finished.status == "infeasible"
