"""Small matrices of exact numbers or of formulas."""

from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import combinations
from operator import add
from typing import Any

from extremum.solvers.analysis.space.reals import ONE, ZERO, Point, Real, at, listed
from extremum.solvers.formulas import Formula
from extremum.solvers.working import Item, matrix

Matrix = Sequence[Sequence[Real]]
CLASSES = (
    "positive-definite",
    "negative-definite",
    "positive-semidefinite",
    "negative-semidefinite",
    "indefinite",
)


def jacobian(formulas: Sequence[Formula], variables: Sequence[str]) -> list[list[Formula]]:
    return [[formula.diff(name) for name in variables] for formula in formulas]


def matrix_at(
    rows: Sequence[Sequence[Formula]], variables: Sequence[str], point: Point
) -> list[list[Real]]:
    return [[at(entry, variables, point) for entry in row] for row in rows]


def shown(rows: Matrix) -> Item:
    return matrix(map(listed, rows))


def transposed(rows: Matrix) -> list[list[Real]]:
    return [list(column) for column in zip(*rows, strict=True)]


def dot(u: Sequence[Real], v: Sequence[Real]) -> Real:
    return sum((a * b for a, b in zip(u, v, strict=True) if a and b), ZERO)


def expansion(rows: Sequence[Sequence[Any]]) -> Any:
    """A determinant without division, for entries that are formulas or polynomials."""
    if len(rows) == 1:
        return rows[0][0]
    terms = (
        entry * expansion([[*row[:j], *row[j + 1 :]] for row in rows[1:]])
        for j, entry in enumerate(rows[0])
    )
    return reduce(add, (-term if j % 2 else term for j, term in enumerate(terms)))


def minors(rows: Sequence[Sequence[Any]], order: int) -> Iterator[Any]:
    """They all vanish exactly where the rank is below `order`."""
    for chosen in combinations(rows, order):
        for columns in combinations(range(len(rows[0])), order):
            yield expansion([[row[j] for j in columns] for row in chosen])


def echelon(rows: Matrix) -> tuple[list[list[Real]], list[int]]:
    """The nonzero rows of the reduced echelon form, and their pivot columns."""
    left = [list(row) for row in rows]
    done: list[list[Real]] = []
    pivots = []
    for j in range(len(rows[0]) if rows else 0):
        if (i := next((i for i, row in enumerate(left) if row[j]), None)) is not None:
            found = left.pop(i)
            unit = [entry / found[j] for entry in found]
            left = [_less(row, row[j], unit) for row in left]
            done = [*(_less(row, row[j], unit) for row in done), unit]
            pivots.append(j)
    return done, pivots


def _less(row: Sequence[Real], times: Real, other: Sequence[Real]) -> list[Real]:
    return [a - times * b if times and b else a for a, b in zip(row, other, strict=True)]


def rank(rows: Matrix) -> int:
    return len(echelon(rows)[1])


def kernel(rows: Matrix) -> dict[int, list[Real]]:
    """A basis, by free coordinate. The earliest coordinates are the free ones."""
    last = len(rows[0]) - 1
    reduced, pivots = echelon([row[::-1] for row in rows])
    basis = {}
    for free in range(last + 1):
        if last - free not in pivots:
            vector = [ONE if j == free else ZERO for j in range(last + 1)]
            for row, pivot in zip(reduced, pivots, strict=True):
                vector[last - pivot] = -row[last - free]
            basis[free] = vector
    return basis


def combination(vectors: Matrix, target: Sequence[Real]) -> list[Real] | None:
    """Coefficients with which the vectors add up to the target, if there are any."""
    reduced, pivots = echelon(transposed([*vectors, target]))
    if len(vectors) in pivots:
        return None
    found = {pivot: row[-1] for row, pivot in zip(reduced, pivots, strict=True)}
    return [found.get(i, ZERO) for i in range(len(vectors))]


def determinant(rows: Matrix) -> Real:
    if len(rows) <= 3:
        return expansion(rows)
    i = next((i for i, row in enumerate(rows) if row[0]), None)
    if i is None:
        return ZERO
    top = rows[i]
    rest = [_less(row, row[0] / top[0], top)[1:] for k, row in enumerate(rows) if k != i]
    return (-top[0] if i % 2 else top[0]) * determinant(rest)


def principal_minor(rows: Matrix, places: Sequence[int]) -> Real:
    return determinant([[rows[i][j] for j in places] for i in places])


def leading_minors(rows: Matrix) -> list[Real]:
    return [principal_minor(rows, range(k + 1)) for k in range(len(rows))]


def squares(rows: Matrix) -> list[tuple[Real, list[Real]]]:
    """A symmetric matrix's form as a sum of c * (linear form)^2, by Lagrange's method."""
    size, found = len(rows), []
    while any(map(any, rows)):
        cells = [(i, i) for i in range(size)] + list(combinations(range(size), 2))
        place = next((i, j) for i, j in cells if rows[i][j])
        direction = [ONE if k in place else ZERO for k in range(size)]
        image = [dot(row, direction) for row in rows]
        coefficient = dot(image, direction)
        form = [entry / coefficient for entry in image]
        rows = [_less(row, entry, form) for row, entry in zip(rows, image, strict=True)]
        found.append((coefficient, form))
    return found


def definiteness(rows: Matrix) -> str:
    """One of CLASSES. The zero matrix counts as positive semidefinite."""
    if len(rows) <= 2 and (whole := determinant(rows)):  # the usual case, done quickly
        if len(rows) == 2 and whole.sign < 0:
            return "indefinite"
        return "positive-definite" if rows[0][0].sign > 0 else "negative-definite"
    signs = [coefficient.sign for coefficient, _ in squares(rows)]
    if len(set(signs)) > 1:
        return "indefinite"
    side = "negative" if -1 in signs else "positive"
    return f"{side}-definite" if len(signs) == len(rows) else f"{side}-semidefinite"
