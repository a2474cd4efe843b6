"""Points on the seam of an abs or a root, where the rules of differentiation fail."""

from collections.abc import Sequence
from fractions import Fraction
from math import isclose

from extremum.solvers.analysis.space.degenerate import Argument, by_taylor, type_of
from extremum.solvers.analysis.space.findings import equation
from extremum.solvers.analysis.space.neighbourhood import moved, rays
from extremum.solvers.analysis.space.pieces import Piece
from extremum.solvers.analysis.space.reals import Point, at
from extremum.solvers.formulas import Formula
from extremum.solvers.working import say

# A step so short that a difference quotient is as good as its limit.
_STEP = Fraction(1, 10**70)
_FLAT, _STEEP = 1e-5, 1e9


def _slope(f: Formula, variables: Sequence[str], point: Point, ray: Sequence[int]) -> float:
    """The one-sided derivative along a ray."""
    ahead = at(f, variables, moved(point, ray, _STEP))
    return float((ahead.value - at(f, variables, point).value) / _STEP)


def _axis(place: int, size: int, sign: int = 1) -> list[int]:
    return [sign * (i == place) for i in range(size)]


def gradient_at(f: Formula, variables: Sequence[str], point: Point) -> list[float] | None:
    """The gradient by its definition, or None if there is none."""
    gradient = [_slope(f, variables, point, _axis(i, len(point))) for i in range(len(point))]
    if max(map(abs, gradient)) > _STEEP:
        return None
    for ray in rays(len(point)):
        linear = sum(k * slope for k, slope in zip(ray, gradient, strict=True))
        if not isclose(_slope(f, variables, point, ray), linear, rel_tol=1e-9, abs_tol=_FLAT):
            return None
    return [slope if abs(slope) > _FLAT else 0 for slope in gradient]


def by_seam(f: Formula, piece: Piece, variables: Sequence[str], point: Point) -> Argument | None:
    """Compares the behaviour of f along one smooth seam with its slopes on leaving it."""
    seam, *others = piece.seams
    if others:
        return None
    place = next((i for i, x in enumerate(variables) if at(seam.diff(x), variables, point)), None)
    if place is None or not (along := by_taylor(piece.formulas[0], [seam], variables, point)):
        return None
    items = [say("space.on-seam", seam=equation(seam)), *along.items]
    if along.type == "none":
        return Argument("none", items)
    slopes = [_slope(f, variables, point, _axis(place, len(point), sign)) for sign in (1, -1)]
    agree = [type_of(1 if s > 0 else -1) == along.type for s in slopes if abs(s) > _FLAT]
    if not all(agree):
        return Argument("none", [*items, say("space.seam-differs", x=variables[place])])
    # With a root, a cusp that is absent at the point itself could open next to it.
    if len(agree) == 2 and f.is_rational:
        return Argument(along.type, [*items, say("space.seam-agrees", x=variables[place])])
    return None
