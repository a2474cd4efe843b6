"""Repeats a method's step until it stops, and notices when it never will."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from extremum.solvers.descent.iteration.method import Ending, Method, Row, Stuck
from extremum.solvers.descent.iteration.strides import Constant
from extremum.solvers.descent.iteration.vectors import Vector, minus, norm
from extremum.solvers.formulas import Undefined

_LONGEST_CYCLE = 8
# Points this many times farther out than the start, and speeding up, seem to run away.
_FAR = 1e6
# They get this many more steps to turn back, since one wild step proves nothing.
_GRACE = 200


@dataclass(frozen=True)
class Run:
    rows: tuple[Row, ...]
    ending: Ending
    # For a cycle, the row that the last one repeats.
    repeats: int = 0

    @property
    def last(self) -> Row:
        return self.rows[-1]

    @property
    def converged(self) -> bool:
        return self.ending in ("gradient", "settled")


def run(method: Method, x0: Vector, most: int | None = None) -> Run:
    """`most` cuts the run short. Raises Undefined if even the start has no row."""
    rows = [method.row(x0)]
    far, escaped = _FAR * (1 + norm(x0)), 0
    may_cycle = isinstance(method.stride, Constant)  # the other step rules always improve f
    while not (ending := method.ending(rows[-1])):
        row = rows[-1]
        if row.k == most:
            ending = "limit"
            break
        try:
            new = method.step(row)
        except Stuck as stuck:
            ending = stuck.ending
            break
        except (Undefined, OverflowError):
            ending = "undefined"
            break
        if new.x == row.x and method.stopping:
            ending = "stalled"
            break
        rows.append(new)
        if may_cycle and not method.ending(new) and (repeats := _repeated(rows)) is not None:
            return Run(tuple(rows), "cycle", repeats)
        if norm(new.x) <= far:
            escaped = 0
        elif not escaped and _speeds_up(rows):
            escaped = new.k
        elif escaped and new.k > escaped + _GRACE and _speeds_up(rows):
            break
    if escaped and ending not in ("gradient", "settled", "limit"):
        # Floats have lost digits by the far point, so it is shown only if too few rows precede it.
        return Run(tuple(rows[: max(escaped, 3)]), "runaway")
    assert ending
    return Run(tuple(rows), ending)


def _repeated(rows: Sequence[Row]) -> int | None:
    x = rows[-1].x
    near = 1e-9 * norm(minus(x, rows[-2].x))
    earlier = rows[-1 - _LONGEST_CYCLE : -2]
    return next((row.k for row in earlier if norm(minus(x, row.x)) <= near), None)


def _speeds_up(rows: Sequence[Row]) -> bool:
    lengths = [norm(minus(b.x, a.x)) for a, b in pairwise(rows[-3:])]
    return len(lengths) == 2 and lengths[0] < lengths[1]
