"""Small vectors and matrices whose entries are fractions or floats alike."""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from operator import mul

Num = Fraction | float
Vector = tuple[Num, ...]
Matrix = tuple[Vector, ...]

# Longer fractions become floats. The bound is far above what is printed, since a long
# intermediate fraction often cancels into a short answer.
_LONGEST = 10**30
# A float pivot this small beside the terms that gave it is the noise of a zero.
_NOISE = 1e-13


def dot(a: Sequence[Num], b: Sequence[Num]) -> Num:
    if len(a) == 2:  # nearly every exercise, and the inner loop of marking
        return a[0] * b[0] + a[1] * b[1]
    total: Num = 0
    # Not sum(), which adds floats differently from Python 3.12 on.
    for term in map(mul, a, b):
        total = total + term
    return total


def norm(a: Sequence[Num]) -> float:
    return math.hypot(*a)


def magnitude(value: Num) -> Num:
    """abs(), whose type the checker loses on a union."""
    return -value if value < 0 else value


def largest(a: Iterable[Num]) -> Num:
    return max(map(magnitude, a))


def scaled(factor: Num | int, a: Sequence[Num]) -> Vector:
    return tuple([factor * c for c in a])


def minus(a: Sequence[Num], b: Sequence[Num]) -> Vector:
    return tuple([p - q for p, q in zip(a, b, strict=True)])


def along(x: Sequence[Num], step: Num | int, direction: Sequence[Num]) -> Vector:
    return tuple([c + step * d for c, d in zip(x, direction, strict=True)])


def applied(matrix: Matrix, a: Sequence[Num]) -> Vector:
    return tuple([dot(row, a) for row in matrix])


def floats(a: Iterable[Num]) -> tuple[float, ...]:
    return tuple(map(float, a))


def is_exact(a: Iterable[Num]) -> bool:
    return float not in map(type, a)


def settled(a: Vector) -> Vector:
    """All fractions while they stay manageable, else all floats."""
    for c in a:
        if isinstance(c, float) or c.denominator > _LONGEST or abs(c.numerator) > _LONGEST:
            return floats(a)
    return a


def identity(size: int, exact: bool = True) -> Matrix:
    number = Fraction if exact else float
    return tuple(tuple(number(i == j) for j in range(size)) for i in range(size))


def inverse(matrix: Matrix) -> Matrix | None:
    """By Gauss-Jordan elimination; None for a singular matrix."""
    size = len(matrix)
    unit = identity(size, all(map(is_exact, matrix)))
    rows = [(*row, *extra) for row, extra in zip(matrix, unit, strict=True)]
    for j in range(size):
        best = max(range(j, size), key=lambda i: magnitude(rows[i][j]))
        rows[j], rows[best] = rows[best], rows[j]
        if not (pivot := rows[j][j]):
            return None
        rows[j] = tuple([c / pivot for c in rows[j]])
        for i in range(size):
            if i != j and rows[i][j]:
                rows[i] = _eliminated(rows[i], rows[j], j)
    return tuple(row[size:] for row in rows)


def _eliminated(row: Vector, by: Vector, column: int) -> Vector:
    new = along(row, -row[column] / by[column], by)
    if is_exact(new):
        return new
    return tuple(
        [
            c if magnitude(c) > _NOISE * magnitude(old) else 0.0
            for c, old in zip(new, row, strict=True)
        ]
    )


def determinant(matrix: Matrix) -> Num:
    rows = list(matrix)
    result: Num = Fraction(1)
    for j in range(len(rows)):
        best = max(range(j, len(rows)), key=lambda i: magnitude(rows[i][j]))
        rows[j], rows[best] = rows[best], rows[j]
        result *= rows[j][j] if best == j else -rows[j][j]
        if not result:
            break
        rows[j + 1 :] = [_eliminated(row, rows[j], j) for row in rows[j + 1 :]]
    return result


def leading_minors(matrix: Matrix) -> Vector:
    sizes = range(1, len(matrix) + 1)
    return tuple(determinant(tuple(row[:size] for row in matrix[:size])) for size in sizes)
