"""Marking a student's table against the steps that follow from their own values."""

from collections.abc import Mapping, Sequence

from extremum.generator.record import Issued
from extremum.grader.marks import TableMarks
from extremum.grader.tables.rows import mark_rows
from extremum.grader.work import Typed
from extremum.solvers.problem import Problem

__all__ = ["mark_table"]


def mark_table(
    issued: Issued, problem: Problem, steps: Sequence[Mapping[str, Typed]]
) -> TableMarks:
    if issued.form and issued.form.layout == "tableaux":
        from extremum.grader.tables.tableaux import mark_tableaux

        return mark_tableaux(issued, problem, list(map(dict, steps)))
    return mark_rows(issued, problem, steps)
