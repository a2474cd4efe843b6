"""The step of cubic interpolation: the minimum of the cubic that fits f and f' at both ends."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from extremum.solvers.interval.bracketing import Num

# Far more points than a smooth function needs; at a kink the derivative never gets small.
MOST_POINTS = 100


class Knot(NamedTuple):
    x: Num
    f: Num
    slope: Num


class Row(NamedTuple):
    a: Knot
    b: Knot
    z: Num
    w: Num
    new: Knot


def _as_is(value: Num) -> Num:
    return value


@dataclass(frozen=True)
class Hermite:
    """One way of working the method. `write` rounds a new point, and `jot` rounds z, w and μ."""

    sign: int
    sqrt: Callable[[Num], Num] = math.sqrt
    write: Callable[[Num], Num] = _as_is
    jot: Callable[[Num], Num] = _as_is

    def vertex(self, a: Knot, b: Knot) -> tuple[Num, Num, Num]:
        """z, w and the new point. For a maximum w is the negative root."""
        z = self.jot(3 * (a.f - b.f) / (b.x - a.x) + a.slope + b.slope)
        square = z * z - a.slope * b.slope
        if square < 0:
            raise ArithmeticError("the cubic has no extremum")
        w = self.sign * self.jot(self.sqrt(square))
        share = self.jot((b.slope + w - z) / (b.slope - a.slope + 2 * w))
        return z, w, self.write(b.x - share * (b.x - a.x))

    def keeps_left(self, new: Knot) -> bool:
        return bool(self.sign * new.slope > 0)

    def run(self, knot: Callable[[Num], Knot], a: Knot, b: Knot, eps: Num) -> list[Row]:
        rows: list[Row] = []
        while len(rows) < MOST_POINTS:
            z, w, x = self.vertex(a, b)
            rows.append(Row(a, b, z, w, new := knot(x)))
            if abs(new.slope) <= eps or not float(a.x) < float(x) < float(b.x):
                break
            a, b = (a, new) if self.keeps_left(new) else (new, b)
        return rows
