"""SymPy expressions as our trees, with terms and factors in textbook order."""

from collections import Counter
from fractions import Fraction
from typing import Any

import sympy

from extremum.solvers.errors import Unsolved
from extremum.solvers.formulas import tidy
from extremum.solvers.formulas import tree as t
from extremum.solvers.formulas.real_root import RealRoot
from extremum.solvers.formulas.text import to_text
from extremum.solvers.formulas.to_sympy import SYMPY_NAMES
from extremum.solvers.formulas.vocabulary import FUNCTIONS
from extremum.solvers.rounding import exact

_OURS = {name: name for name in FUNCTIONS.values()} | {v: k for k, v in SYMPY_NAMES.items()}
_CONSTANTS: dict[Any, t.Node] = {
    sympy.pi: t.PI,
    sympy.E: t.E,
    sympy.oo: t.INF,
    -sympy.oo: t.Negative(t.INF),
}


def from_sympy(expr: Any) -> t.Node:
    if expr.is_Rational:
        return t.Number(Fraction(int(expr.p), int(expr.q)))
    if expr.is_Float:
        return tidy.number(exact(float(expr)), decimal=True)
    if expr.is_Symbol:
        return t.Name(expr.name)
    if expr.is_Add:
        return _sum(expr.args)
    if expr.is_Mul or expr.is_Pow:
        return _product(expr.args if expr.is_Mul else (expr,))
    if expr in _CONSTANTS:
        return _CONSTANTS[expr]
    if expr is sympy.GoldenRatio:
        return from_sympy((1 + sympy.sqrt(5)) / 2)
    if isinstance(expr, sympy.Piecewise):
        cases = [(v, c) for v, c in expr.args if v is not sympy.nan]
        if len(cases) == len(expr.args) or expr.args[-1][0] is sympy.nan is not expr.args[0][0]:
            return t.Piecewise(tuple((from_sympy(v), _test(c)) for v, c in cases))
    if isinstance(expr, RealRoot):
        base, index = map(from_sympy, expr.args)
        return t.Call("cbrt", (base,)) if expr.args[1] == 3 else t.Call("root", (base, index))
    if isinstance(expr, sympy.acot):
        return from_sympy(sympy.atan(1 / expr.args[0], evaluate=False))
    if isinstance(expr, sympy.log) and len(expr.args) == 2:
        return from_sympy(sympy.log(expr.args[0]) / sympy.log(expr.args[1]))
    if function := _OURS.get(type(expr).__name__):
        return t.Call(function, tuple(map(from_sympy, expr.args)))
    raise _unwritable(expr)


def _unwritable(expr: Any) -> Unsolved:
    return Unsolved(
        f"the result cannot be written as a real formula (it holds {type(expr).__name__}). "
        "Try simpler coefficients."
    )


def _powers(node: t.Node) -> Counter[str]:
    """The powers of the names that are factors of a term."""
    match node:
        case t.Name(name):
            return Counter({name: 1})
        case t.Power(t.Name(name), t.Number(value)) if value.denominator == 1:
            return Counter({name: int(value)})
        case t.Negative(inner) | t.Quotient(inner, t.Number()):
            return _powers(inner)
        case t.Product(factors):
            return sum(map(_powers, factors), Counter())
    return Counter()


def _sum(arguments: tuple[Any, ...]) -> t.Node:
    terms = [*map(from_sympy, arguments)]
    names = t.natural_order(name for term in terms for name in t.names_in(term))

    def place(term: t.Node) -> tuple[object, ...]:
        powers, bare = _powers(term), t.split_sign(term)[1]
        if not t.names_in(term):  # 12 - 8*sqrt(2), but x + sqrt(2) + 1
            return 1, isinstance(term, t.Number) == bool(names), to_text(bare)
        return 0, -powers.total(), [-powers[name] for name in names], to_text(bare)

    terms.sort(key=place)
    if len(terms) == 2 and t.split_sign(terms[0])[0] and not t.split_sign(terms[1])[0]:
        terms.reverse()  # 1 - x, not -x + 1
    return t.Sum(tuple(terms))


def _factor_place(node: t.Node) -> tuple[object, ...]:
    base = node.base if isinstance(node, t.Power) else node
    if isinstance(base, t.Name):
        stem, index = t.split_index(base.name)
        return 1, stem not in ("lambda", "mu"), stem, int(index or -1)
    exponential = isinstance(base, t.Call) and base.function == "exp"
    kind = 0 if not t.names_in(node) else 2 if isinstance(base, t.Sum) else 3 if exponential else 4
    return kind, isinstance(base, t.Call), to_text(node), 0


def _product(arguments: tuple[Any, ...]) -> t.Node:
    above: list[t.Node] = []
    below: list[t.Node] = []
    coefficient = Fraction(1)
    for factor in arguments:
        if factor.is_Rational:
            coefficient *= Fraction(int(factor.p), int(factor.q))
        elif not factor.is_Pow:
            above.append(from_sympy(factor))
        elif factor.exp.is_Number and factor.exp.is_negative:
            below.append(_power(factor.base, -factor.exp))
        else:
            above.append(_power(factor.base, factor.exp))
    top = tidy.multiply(tidy.number(coefficient.numerator), *sorted(above, key=_factor_place))
    bottom = tidy.multiply(tidy.number(coefficient.denominator), *sorted(below, key=_factor_place))
    if bottom == t.ONE:
        return top
    minus, top = t.split_sign(top)
    return t.Negative(t.Quotient(top, bottom)) if minus else t.Quotient(top, bottom)


def _power(base: Any, exponent: Any) -> t.Node:
    if exponent.is_Rational and exponent.q > 1 and base.is_number and base.is_negative:
        raise _unwritable(sympy.I)  # SymPy means the complex root
    node = from_sympy(base)
    if exponent == 1:
        return node
    if exponent is sympy.S.Half:
        return t.Call("sqrt", (node,))
    if exponent.is_Rational and (exponent.p, exponent.q) == (1, 3):
        return t.Call("cbrt", (node,))
    return t.Power(node, from_sympy(exponent))


def _test(condition: Any) -> t.Test | None:
    if condition is sympy.true:
        return None
    if condition.is_Relational:
        op = "=" if condition.rel_op == "==" else condition.rel_op
        return t.Chain((from_sympy(condition.lhs), from_sympy(condition.rhs)), (op,))
    if isinstance(condition, sympy.And | sympy.Or | sympy.Not):
        parts = [test for part in condition.args if (test := _test(part))]
        return t.Logic(type(condition).__name__.lower(), tuple(parts))
    raise _unwritable(condition)
