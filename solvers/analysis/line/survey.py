"""How a function behaves on an interval: where it is defined, rises, falls, bends and breaks."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import Literal

from extremum.solvers.analysis.line.approach import limit
from extremum.solvers.analysis.line.branches import pieces, value_at
from extremum.solvers.analysis.line.reals import Real, TooLarge, between, numeric, sign
from extremum.solvers.analysis.line.roots import sign_at, smooth_roots
from extremum.solvers.errors import Unsolved
from extremum.solvers.formulas import Formula, Undefined

_CHECKS = 8
Reason = Literal["stationary", "no-derivative"]


@dataclass(frozen=True)
class Stretch:
    """An open interval where f is smooth and the surveyed derivative has one `sign`."""

    lo: Real
    hi: Real
    branch: Formula
    sign: int


@dataclass(frozen=True)
class Stop:
    """A point between stretches. A side is None where f is undefined or the interval ends."""

    f: Formula
    x: Real
    left: Stretch | None
    right: Stretch | None
    # Whether f is known to be smooth here, so that the point is only a root of the derivative.
    smooth: bool

    @cached_property
    def value(self) -> Real | None:
        return value_at(self.f, self.x)

    @property
    def inner(self) -> bool:
        return bool(self.left and self.right and self.value)

    @cached_property
    def limits(self) -> tuple[Real | None, Real | None]:
        """Of f, from the left and from the right."""
        return (self.value, self.value) if self.smooth else self._limits(order=0)

    @cached_property
    def slopes(self) -> tuple[Real | None, Real | None]:
        """The limits of the derivative, from the left and from the right."""
        return self._limits(order=1)

    def _limits(self, order: int) -> tuple[Real | None, Real | None]:
        left, right = self.left, self.right
        return (
            limit(derivative(left.branch, order), self.x, left.lo) if left else None,
            limit(derivative(right.branch, order), self.x, right.hi) if right else None,
        )

    @property
    def jumps(self) -> tuple[int, int]:
        """The sign of each one-sided limit minus the value."""
        if self.value is None:
            return 0, 0
        left, right = (x.compare(self.value) if x else 0 for x in self.limits)
        return left, right

    @cached_property
    def critical(self) -> Reason | None:
        """Why an inner point of the domain is critical, in a survey of the first derivative."""
        if self.smooth or not self.inner:
            return "stationary" if self.smooth else None
        if any(self.jumps):
            return "no-derivative"
        left, right = self.slopes
        assert left and right
        if left.compare(right) or not left.finite:
            return "no-derivative"
        return None if left.value else "stationary"

    @property
    def neighbours(self) -> tuple[int, int]:
        """On each side of an inner point: 1 if f is higher nearby, -1 if lower, 0 if the same."""
        assert self.left and self.right
        return self.jumps[0] or -self.left.sign, self.jumps[1] or self.right.sign


def derivative(f: Formula, order: int) -> Formula:
    for _ in range(order):
        f = f.diff(f.names[0]) if f.names else Formula.of(0)
    return f


def survey(f: Formula, lo: Real, hi: Real, order: int = 1) -> list[Stop]:
    """The ends, the seams and the roots of a derivative, each with the stretches beside it."""
    points, smooth = [lo], [False]
    stretches: list[Stretch | None] = [None]
    for piece in pieces(f, lo, hi):
        if piece.branch is None:
            points, smooth, stretches = [*points, piece.hi], [*smooth, False], [*stretches, None]
            continue
        g = derivative(piece.branch, order)
        roots = smooth_roots(g, piece.lo, piece.hi)
        for a, b in pairwise([piece.lo, *roots, piece.hi]):
            stretches.append(Stretch(a, b, piece.branch, sign_at(g, between(a, b))))
        points += [*roots, piece.hi]
        smooth += [*[True] * len(roots), False]
    for stretch in filter(None, stretches):
        _cross_check(f, stretch, order)
    sides = pairwise([*stretches, None])
    return [Stop(f, x, *pair, s) for x, pair, s in zip(points, sides, smooth, strict=True)]


def stretches_of(stops: Iterable[Stop]) -> list[Stretch]:
    return [stop.right for stop in stops if stop.right]


def _cross_check(f: Formula, stretch: Stretch, order: int) -> None:
    """Differences of f itself, which know nothing of roots and branches, must have that sign."""
    points = [between(stretch.lo, stretch.hi, Fraction(n, _CHECKS)) for n in range(1, _CHECKS)]
    try:
        values = [numeric(f, x) for x in points]
    except TooLarge:
        return
    except Undefined:
        values = []
    noise = max(map(abs, values), default=0) / Fraction(10**45)
    for _ in range(order):
        values = [b - a for a, b in pairwise(values)]
    if not values or any(abs(v) > noise and sign(v) != stretch.sign for v in values):
        raise Unsolved(
            f"a numerical check contradicts the analysis of f between {stretch.lo.shown} and "
            f"{stretch.hi.shown}, so no answer is given. Simplify the function."
        )
