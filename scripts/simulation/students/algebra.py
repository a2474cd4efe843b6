"""Vectors and matrices as lists."""

import math
from collections.abc import Sequence
from fractions import Fraction

from simulation.students.formula import ZERO, Number

Vector = list[Number]
Matrix = list[Vector]


def dot(u: Sequence[Number], v: Sequence[Number]) -> Number:
    return sum((a * b for a, b in zip(u, v, strict=True)), ZERO)


def norm(u: Vector) -> float:
    return math.sqrt(dot(u, u))


def scaled(t: Number, u: Vector) -> Vector:
    return [t * a for a in u]


def moved(x: Vector, t: Number, p: Vector) -> Vector:
    return [a + t * b for a, b in zip(x, p, strict=True)]


def times(matrix: Matrix, u: Vector) -> Vector:
    return [dot(row, u) for row in matrix]


def identity(n: int) -> Matrix:
    return [[Fraction(i == j) for j in range(n)] for i in range(n)]


def eliminated(matrix: Matrix, columns: Sequence[int]) -> Matrix:
    """Gauss-Jordan: row i gets the 1 of `columns[i]`. Dependent columns divide by zero."""
    rows = list(matrix)
    for i, j in enumerate(columns):
        best = max((abs(rows[k][j]), k) for k in range(i, len(rows)))[1]
        rows[i], rows[best] = rows[best], rows[i]
        lead = scaled(1 / rows[i][j], rows[i])
        rows = [lead if k == i else moved(row, -row[j], lead) for k, row in enumerate(rows)]
    return rows


def inverse(matrix: Matrix) -> Matrix:
    n = len(matrix)
    wide = [row + unit for row, unit in zip(matrix, identity(n), strict=True)]
    return [row[n:] for row in eliminated(wide, range(n))]
