"""The real roots of a polynomial in one variable."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cache, partial
from math import isqrt, lcm
from typing import Any

import mpmath
import sympy
from sympy.polys.factortools import dup_factor_list

from extremum.solvers.analysis.space.reals import DIGITS, TINY, Real, distinct
from extremum.solvers.errors import Unsolved
from extremum.solvers.formulas import Undefined

_X = sympy.Dummy("x")
_ISOLATED = sympy.Rational(1, 10**40)


def real_roots(coefficients: Sequence[Real]) -> list[Real]:
    """Each root once. The coefficients start from the highest power, whose own is not zero."""
    if len(coefficients) <= 2:
        return [-constant / coefficients[0] for constant in coefficients[1:]]
    if not all(c.is_rational for c in coefficients):
        return _with_irrational_coefficients(coefficients)
    scale = lcm(*(c.value.denominator for c in coefficients))
    whole = [int(c.value * scale) for c in coefficients]
    if len(whole) == 3:
        return _quadratic(*whole)
    factors = dup_factor_list([*map(sympy.ZZ, whole)], sympy.ZZ)[1]
    return [root for factor, _ in factors for root in _irreducible(tuple(map(int, factor)))]


def _quadratic(a: int, b: int, c: int) -> list[Real]:
    discriminant = b * b - 4 * a * c
    if discriminant < 0:
        return []
    if (root := isqrt(discriminant)) ** 2 == discriminant:
        return [Real(Fraction(-b + r, 2 * a)) for r in {root, -root}]
    near = Fraction(isqrt(discriminant * 100**DIGITS), 10**DIGITS)

    def closed(sign: int) -> Any:
        return (-b + sign * sympy.sqrt(discriminant)) / (2 * a)

    return [Real((-b + sign * near) / (2 * a), partial(closed, sign)) for sign in (1, -1)]


def _irreducible(coefficients: tuple[int, ...]) -> list[Real]:
    if len(coefficients) <= 3:
        return real_roots([*map(Real, coefficients)])
    found = []
    with mpmath.workdps(DIGITS + 20):
        for (low, high), _ in sympy.Poly(coefficients, _X).intervals(eps=_ISOLATED):
            x = mpmath.mpf((low + high).p) / (2 * (low + high).q)
            for _ in range(6):  # each of Newton's steps doubles the digits
                value, slope = mpmath.polyval(list(coefficients), x, derivative=True)
                x -= value / slope
            found.append(Real.near(x, partial(_closed, coefficients, Real.near(x))))
    return found


@cache
def _radicals(coefficients: tuple[Any, ...]) -> dict[Any, int]:
    """Cardano's and Ferrari's formulas are left out: no course prints their results."""
    polynomial = sympy.Poly(coefficients, _X)
    return dict(sympy.roots(polynomial, cubics=False, quartics=False, quintics=False))


def _closed(coefficients: tuple[Any, ...], root: Real) -> Any:
    for form in _radicals(coefficients):
        try:
            if not form.has(sympy.I) and Real.of(form) == root:
                return form
        except Undefined:
            continue
    return None


def _with_irrational_coefficients(coefficients: Sequence[Real]) -> list[Real]:
    if not coefficients[-1]:
        return [x for (x,) in distinct((x,) for x in (Real(0), *real_roots(coefficients[:-1])))]
    if len(coefficients) == 3:
        a, b, c = coefficients
        discriminant = b * b - Real(4) * a * c
        if discriminant.sign <= 0:
            return [] if discriminant else [-b / (a + a)]
        root = Real.of(sympy.sqrt(discriminant.expr))
        return [(r - b) / (a + a) for r in (root, -root)]
    with mpmath.workdps(DIGITS):
        values = [mpmath.mpf(c.value.numerator) / c.value.denominator for c in coefficients]
        try:
            roots = mpmath.polyroots(values, maxsteps=400, extraprec=4 * DIGITS)
        except mpmath.libmp.NoConvergence:
            raise Unsolved("the roots of an equation could not be told apart") from None
        near = [Real.near(mpmath.re(z)) for z in roots if abs(mpmath.im(z)) < float(TINY)]
    if any(c.form is None for c in coefficients):
        return near
    exact = tuple(c.expr for c in coefficients)
    return [Real.near(x.value, partial(_closed, exact, x)) for x in near]
