"""What lies where a run has stopped: an optimum, a saddle, or something undecided."""

from collections.abc import Callable
from itertools import combinations
from typing import Literal

from extremum.solvers.descent.iteration.objective import Objective
from extremum.solvers.descent.iteration.vectors import (
    Matrix,
    Vector,
    along,
    applied,
    floats,
    inverse,
    leading_minors,
    magnitude,
    minus,
    norm,
    scaled,
)
from extremum.solvers.formulas import Undefined

Nature = Literal["optimum", "many", "saddle", "undecided"]


def polished(objective: Objective, x: Vector) -> Vector | None:
    """The stationary point to which Newton's steps lead from x, if they shrink all the way."""
    point: Vector = floats(x)
    longest = 1 + norm(point)
    try:
        for _ in range(150):
            gradient = objective.gradient(point)
            if not any(gradient):
                return point
            if (matrix := inverse(objective.hessian(point))) is None:
                return None
            shift = applied(matrix, gradient)
            if norm(shift) > longest:
                # Beside a degenerate point, noise ends the shrinking early.
                return point if norm(shift) < 1e-4 else None
            point, longest = minus(point, shift), 2 * norm(shift)
            if norm(shift) < 1e-11 * (1 + norm(point)):
                return point
    except Undefined:
        pass
    return None


def is_definite(objective: Objective, x: Vector) -> bool:
    """Whether the Hessian at x has the sign that the goal needs."""
    return all(minor > 0 for minor in leading_minors(_signed(objective, x)))


def nature(objective: Objective, x: Vector) -> Nature:
    try:
        if objective.quadratic:
            if is_definite(objective, x):
                return "optimum"
            return "saddle" if bends_down(objective, x) else _valley(objective, x)
        point = polished(objective, x)
        if point is None:
            return "saddle" if bends_down(objective, x) else "undecided"
        # A Hessian that fades on the way to the point is singular there.
        here, there = (leading_minors(_signed(objective, p)) for p in (x, point))
        if all(b > 1e-3 * magnitude(a) for a, b in zip(here, there, strict=True)):
            return "optimum"
        return "saddle" if _has_better_neighbour(objective, point) else "undecided"
    except Undefined:
        return "undecided"


def bends_down(
    objective: Objective, x: Vector, within: Callable[[Vector], Vector] | None = None
) -> bool:
    """Whether f curves the wrong way in some direction, of those that `within` projects on."""
    matrix = _signed(objective, x)
    size = max(map(norm, matrix))
    if within:
        matrix = tuple(map(within, zip(*map(within, matrix), strict=True)))
    return _eigen(matrix)[0][0] < -1e-9 * size


def _valley(objective: Objective, x: Vector) -> Nature:
    """A semidefinite quadratic has a line of optima, unless it slopes along that line."""
    gradient, pairs = floats(objective.gradient(x)), _eigen(_signed(objective, x))
    flat = tuple(vector for value, vector in pairs if value <= 1e-9 * pairs[-1][0])
    return "many" if norm(applied(flat, gradient)) < 1e-12 * (1 + norm(x)) else "saddle"


def _has_better_neighbour(objective: Objective, x: Vector) -> bool:
    axes = [vector for _, vector in _eigen(_signed(objective, x))]
    mixed = [along(a, side, b) for a, b in combinations(axes, 2) for side in (1, -1)]
    value = objective.value(x)
    return any(
        objective.sign * (value - objective.value(along(x, radius, direction)))
        > 1e-13 * (1 + magnitude(value))
        for direction in (*axes, *mixed)
        for radius in (1e-3, -1e-3, 1e-2, -1e-2)
    )


def _signed(objective: Objective, x: Vector) -> Matrix:
    return tuple(scaled(objective.sign, row) for row in objective.hessian(x))


def _eigen(matrix: Matrix) -> list[tuple[float, Vector]]:
    """Eigenvalues with their vectors, the least first."""
    import numpy as np  # only degenerate runs come here, and the import is slow

    values, vectors = np.linalg.eigh(np.array(matrix, dtype=float))
    return list(zip(values.tolist(), map(tuple, vectors.T.tolist()), strict=True))
