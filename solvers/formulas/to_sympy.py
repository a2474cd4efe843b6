"""Our trees as SymPy expressions."""

from functools import cache
from typing import Any

import sympy

from extremum.solvers.errors import Unsolved
from extremum.solvers.formulas import tree as t
from extremum.solvers.formulas.evaluate import rational_value
from extremum.solvers.formulas.real_root import RealRoot

SYMPY_NAMES = {
    "abs": "Abs",
    "ln": "log",
    "ceil": "ceiling",
    "min": "Min",
    "max": "Max",
    "mod": "Mod",
}
_CONSTANTS = {"pi": sympy.pi, "e": sympy.E, "inf": sympy.oo}
_RELATIONS = {
    "=": sympy.Eq,
    "!=": sympy.Ne,
    "<": sympy.Lt,
    "<=": sympy.Le,
    ">": sympy.Gt,
    ">=": sympy.Ge,
}


@cache
def real_symbol(name: str) -> Any:
    return sympy.Symbol(name, real=True)


def to_sympy(node: t.Node) -> Any:
    match node:
        case t.Number(value):
            return sympy.Rational(value.numerator, value.denominator)
        case t.Name(name):
            return real_symbol(name)
        case t.Constant(name):
            return _CONSTANTS[name]
        case t.Negative(operand):
            return -to_sympy(operand)
        case t.Sum(terms):
            return sympy.Add(*map(to_sympy, terms))
        case t.Product(factors):
            return sympy.Mul(*map(to_sympy, factors))
        case t.Quotient(top, bottom):
            return to_sympy(top) / to_sympy(bottom)
        case t.Power(base, exponent):
            return _power(to_sympy(base), to_sympy(exponent))
        case t.Piecewise(cases):
            return sympy.Piecewise(*((to_sympy(v), _test(c) if c else True) for v, c in cases))
    return _call(node)


def _power(base: Any, exponent: Any) -> Any:
    if exponent.is_Rational and exponent.q > 1 and exponent.q % 2:
        return RealRoot(base, exponent.q) ** exponent.p
    return base**exponent


def _call(node: t.Call) -> Any:
    if node.function in ("round", "gcd", "lcm", "denominator"):
        if (value := rational_value(node)) is None:
            raise Unsolved(f"{node.function}(...) takes only numbers and parameters here.")
        return to_sympy(t.Number(value))
    first, *rest = map(to_sympy, node.arguments)
    match node.function:
        case "expand":
            return first
        case "cbrt":
            return RealRoot(first, 3)
        case "root":
            return _power(first, 1 / rest[0])
        case "lg":
            return sympy.log(first, 10)
        case "acot":  # the textbook's, with values in (0, pi); SymPy's jumps at 0
            return sympy.pi / 2 - sympy.atan(first)
    return getattr(sympy, SYMPY_NAMES.get(node.function, node.function))(first, *rest)


def _test(test: t.Test) -> Any:
    if isinstance(test, t.Chain):
        return sympy.And(*(_RELATIONS[op](to_sympy(a), to_sympy(b)) for a, op, b in test.links()))
    return {"and": sympy.And, "or": sympy.Or, "not": sympy.Not}[test.op](*map(_test, test.parts))
