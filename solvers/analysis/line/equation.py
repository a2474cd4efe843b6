"""The real roots of any formula in one variable, for solvers outside this package."""

from extremum.solvers.analysis.line.branches import pieces, value_at
from extremum.solvers.analysis.line.reals import INFINITY, MINUS_INFINITY, Real
from extremum.solvers.analysis.line.roots import smooth_roots, vanishes
from extremum.solvers.errors import Unsolved
from extremum.solvers.formulas import Formula
from extremum.solvers.formulas.tidy import has_decimal


def is_decimal(root: Formula) -> bool:
    """Whether a number from `real_roots` is rounded, having no closed form."""
    return root.fraction is not None and has_decimal(root.tree)


def real_roots(
    g: Formula, variable: str, a: Formula | None = None, b: Formula | None = None
) -> list[Formula]:
    """Ascending, the ends included. Raises Unsolved if there are infinitely many."""
    lo, hi = Real.of(a) if a else MINUS_INFINITY, Real.of(b) if b else INFINITY
    points = [lo]
    for piece in pieces(g, lo, hi):
        if piece.branch and vanishes(piece.branch, piece.lo, piece.hi):
            raise Unsolved(f"{g.text} is zero on a whole interval of {variable}.")
        points += [
            *(smooth_roots(piece.branch, piece.lo, piece.hi) if piece.branch else ()),
            piece.hi,
        ]
    return [x.formula for x in points if (value := value_at(g, x)) and not value.value]
