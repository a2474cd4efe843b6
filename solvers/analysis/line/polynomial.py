"""The real roots of a polynomial with rational coefficients, listed from the constant up."""

import math
from collections.abc import Iterator, Mapping
from fractions import Fraction

import sympy

from extremum.solvers.analysis.line.forms import named, quadratic_roots
from extremum.solvers.analysis.line.reals import DIGITS, Real

# Past this, listing the divisors of a coefficient is slower than factoring.
_LARGEST_TRIED = 10**7
Coefficients = list[Fraction]


def dense(table: Mapping[int, Fraction]) -> Coefficients:
    return [table.get(n, Fraction(0)) for n in range(max(table, default=-1) + 1)]


def deflated(p: Coefficients, root: Fraction) -> tuple[Coefficients, int]:
    """The polynomial without the factor x - root, and how often that factor stood in it."""
    count = 0
    while len(p) > 1:
        horner = [p[-1]]
        for c in reversed(p[:-1]):
            horner.append(horner[-1] * root + c)
        if horner.pop():
            break
        p, count = horner[::-1], count + 1
    return p, count


def _divisors(n: int) -> list[int]:
    small = [d for d in range(1, math.isqrt(n) + 1) if n % d == 0]
    return sorted({*small, *(n // d for d in small)})


def _rational_roots(p: Coefficients) -> Iterator[Fraction]:
    if not p[0]:
        yield Fraction(0)
        p = deflated(p, Fraction(0))[0]
    scale = math.lcm(*(c.denominator for c in p))
    whole = [int(c * scale) for c in p]
    common = math.gcd(*whole)
    first, last = abs(whole[0]) // common, abs(whole[-1]) // common
    if max(first, last) > _LARGEST_TRIED:
        return
    tops = [side * d for d in _divisors(first) for side in (1, -1)]
    for q in _divisors(last):
        scaled = [c * q**n for n, c in enumerate(reversed(whole))]
        for top in tops:
            total = 0
            for c in scaled:
                total = total * top + c
            if not total and math.gcd(top, q) == 1:
                yield Fraction(top, q)


def polynomial_roots(p: Coefficients) -> list[Real]:
    """In any order, and perhaps with repeats."""
    rational = list(_rational_roots(p)) if len(p) > 2 else []
    for root in rational:
        p = deflated(p, root)[0]
    return [*map(Real.of, rational), *_other_roots(p)]


def _other_roots(p: Coefficients) -> Iterator[Real]:
    if len(p) == 2:
        yield Real.of(-p[0] / p[1])
    elif len(p) == 3:
        yield from map(Real.of, quadratic_roots(*p))
    elif len(p) > 3:
        for factor, _ in sympy.Poly(p[::-1], sympy.Dummy(), domain="QQ").factor_list()[1]:
            if factor.degree() < 3:
                yield from _other_roots([Fraction(str(c)) for c in factor.all_coeffs()[::-1]])
            elif brackets := factor.intervals(eps=sympy.Rational(1, 10**DIGITS), fast=True):
                # Cardano's formula is no answer for a reader, so only binomials and the like count.
                forms = sympy.roots(factor, cubics=False, quartics=False)
                yield from (named(Fraction(str(lo)), forms) for (lo, _), _ in brackets)
