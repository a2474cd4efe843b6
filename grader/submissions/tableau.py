"""A simplex tableau from the cells that it is written in."""

import re
from collections.abc import Sequence

from extremum.files.tables import Cell
from extremum.grader.submissions.pieces import Step

_VARIABLE = re.compile(r"[^\W\d]_?[0-9₀-₉]+")


def is_variable(cell: Cell) -> bool:
    return bool(_VARIABLE.fullmatch(str(cell)))


def tableau_step(top: Sequence[Cell], rows: Sequence[Sequence[Cell]]) -> Step:
    """`top` names the free variables, and each row begins with its basic one."""
    width = max((i for row in rows for i, cell in enumerate(row) if cell), default=0)
    if not width:
        return {}
    free = [str(cell) for cell in top if cell]
    basis = [str(row[0]) for row in rows]
    # The last column and the last row, the right-hand sides and the costs, name no variable.
    if len(free) == width and not is_variable(free[-1]):
        free.pop()
    if not is_variable(basis[-1]):
        basis.pop()
    return {
        "basis": basis if any(basis) else "",
        "free": free or "",
        "tableau": [[*row[1:], *[""] * width][:width] for row in rows],
    }
