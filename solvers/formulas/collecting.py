"""Collects like factors and like terms, so that a derivative reads as it would be written.

The result equals the original wherever that is defined. It may be defined in more places, so it
is for showing, not for finding a domain.
"""

from collections.abc import Iterable
from fractions import Fraction

from extremum.solvers.formulas import tidy
from extremum.solvers.formulas import tree as t

# A coefficient, and the power of each base: whole, or a half for a square root.
_Term = tuple[Fraction, dict[t.Node, Fraction]]

_ONE, _HALF = Fraction(1), Fraction(1, 2)
# Higher powers are left as they are written, so that coefficients stay short.
_HIGHEST_POWER = 12


def collected(node: t.Node) -> t.Node:
    """32x/(x^2)^2 as 32/x^3, and 2/x + 2/x - 2x/x^2 as 2/x."""
    return _Collector(tidy.has_decimal(node)).node(node)


class _Collector:
    def __init__(self, decimal: bool) -> None:
        self._decimal = decimal

    def node(self, node: t.Node) -> t.Node:
        return self._sum(self._terms(node))

    def _terms(self, node: t.Node) -> list[_Term]:
        match node:
            case t.Negative(operand):
                return [(-c, powers) for c, powers in self._terms(operand)]
            case t.Sum(parts):
                return _like_added(term for part in parts for term in self._terms(part))
        return _like_added([self._term(node)])

    def _term(self, node: t.Node) -> _Term:
        match node:
            case t.Number(value):
                return value, {}
            case t.Negative() | t.Sum():
                terms = self._terms(node) or [(Fraction(0), {})]
                return terms[0] if len(terms) == 1 else (_ONE, {self._sum(terms): _ONE})
            case t.Product(factors):
                return _product(map(self._term, factors))
            case t.Quotient(top, bottom) if (below := self._term(bottom))[0]:
                return _product([self._term(top), _raised(below, -1)])
            case t.Power(base, t.Number(n)) if n.denominator == 1 and abs(n) <= _HIGHEST_POWER:
                if (term := self._term(base))[0]:
                    return _raised(term, int(n))
            case t.Call("sqrt", (inner,)) if t.names_in(inner):
                return _ONE, {inner: _HALF}
        return _ONE, {node: _ONE}

    def _sum(self, terms: list[_Term]) -> t.Node:
        return tidy.add(*map(self._written, terms))

    def _written(self, term: _Term) -> t.Node:
        c, powers = term
        above = [_power(base, n) for base, n in powers.items() if n > 0]
        below = [_power(base, -n) for base, n in powers.items() if n < 0]
        size = tidy.number(c, self._decimal)
        if not size.decimal:
            size = tidy.number(c.numerator)
            below.insert(0, tidy.number(c.denominator))
        top, bottom = tidy.multiply(size, *above), tidy.multiply(*below)
        return top if bottom == t.ONE else tidy.divide(top, bottom)


def _like_added(terms: Iterable[_Term]) -> list[_Term]:
    totals: dict[frozenset[tuple[t.Node, Fraction]], _Term] = {}
    for c, powers in terms:
        key = frozenset(powers.items())
        total, first = totals.get(key, (Fraction(0), powers))
        totals[key] = total + c, first
    return [term for term in totals.values() if term[0]]


def _product(terms: Iterable[_Term]) -> _Term:
    coefficient = _ONE
    total: dict[t.Node, Fraction] = {}
    for c, powers in terms:
        coefficient *= c
        for base, n in powers.items():
            total[base] = total.get(base, 0) + n
    return coefficient, {base: n for base, n in total.items() if n}


def _raised(term: _Term, count: int) -> _Term:
    return term[0] ** count, {base: n * count for base, n in term[1].items() if count}


def _power(base: t.Node, n: Fraction) -> t.Node:
    whole = [base if n < 2 else t.Power(base, tidy.number(n // 1))] if n >= 1 else []
    return tidy.multiply(*whole, *([t.Call("sqrt", (base,))] if n % 1 else []))
