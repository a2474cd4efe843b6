"""Interval arithmetic: bounds that a formula provably keeps on a whole interval."""

from typing import Any

import mpmath
from mpmath import iv

from extremum.solvers.formulas import tree as t
from extremum.solvers.formulas.evaluate import rational_value

_ANYTHING = iv.mpf(["-inf", "inf"])
_SLACK = iv.mpf([1 - 1e-13, 1 + 1e-13])
_HUGE = 10**6
_RECIPROCALS = {"sec": "cos", "csc": "sin", "coth": "tanh", "sech": "cosh", "csch": "sinh"}
# The monotone functions that mpmath has no intervals for, with their domains.
_MONOTONE = {
    "atan": (-mpmath.inf, mpmath.inf),
    "tanh": (-mpmath.inf, mpmath.inf),
    "asinh": (-mpmath.inf, mpmath.inf),
    "asin": (-1, 1),
    "acos": (-1, 1),
    "atanh": (-1, 1),
    "acosh": (1, mpmath.inf),
}


def enclosure(node: t.Node, lo: Any, hi: Any) -> tuple[Any, Any]:
    """Bounds of the node wherever in [lo, hi] it is defined."""
    low, high = _ends(_over(node, iv.mpf([lo, hi])))
    return (low, high) if low <= high else _ends(_ANYTHING)


def _ends(u: Any) -> tuple[Any, Any]:
    return mpmath.mpf(u.a), mpmath.mpf(u.b)


def _clipped(u: Any, least: Any, most: Any) -> Any:
    return iv.mpf([min(max(end, least), most) for end in _ends(u)])


def _over(node: t.Node, x: Any) -> Any:
    match node:
        case t.Number(value):
            return iv.mpf(value.numerator) / value.denominator
        case t.Name():
            return x
        case t.Constant("pi" | "e" as name):
            return +getattr(iv, name)
        case t.Negative(operand):
            return -_over(operand, x)
        case t.Sum(terms):
            return sum(_over(term, x) for term in terms)
        case t.Product(factors):
            return iv.fprod(_over(factor, x) for factor in factors)
        case t.Quotient(top, bottom):
            return _over(top, x) / _over(bottom, x)
        case t.Power(base, exponent):
            return _power(_over(base, x), exponent, x)
        case t.Call("cbrt", (base,)):
            return _power(_over(base, x), t.Quotient(t.ONE, t.Sum((t.ONE, t.TWO))), x)
        case t.Call("root", (base, index)):
            return _power(_over(base, x), t.Quotient(t.ONE, index), x)
        case t.Call(function, (argument,)):
            return _call(function, _over(argument, x))
    return _ANYTHING


def _power(base: Any, exponent: t.Node, x: Any) -> Any:
    count = rational_value(exponent)
    if count is not None and count.denominator == 1:
        return base**count.numerator

    def positive(part: Any) -> Any:
        return _call("exp", _over(exponent, x) * _call("ln", part))

    low, high = _ends(base)
    if count is None or count.denominator % 2 == 0 or low >= 0:
        return positive(base)
    parts = [positive(-base) * (-1) ** (count.numerator % 2), *([positive(base)] * (high > 0))]
    ends = [end for part in parts for end in _ends(part)]
    return iv.mpf([min(ends), max(ends)])


def _call(function: str, u: Any) -> Any:
    low, high = _ends(u)
    if function in _RECIPROCALS:
        return 1 / _call(_RECIPROCALS[function], u)
    if function in _MONOTONE:
        ends = map(getattr(mpmath, function), _ends(_clipped(u, *_MONOTONE[function])))
        return iv.mpf(sorted(ends)) * _SLACK
    match function:
        case "exp":  # mpmath never overflows, and would work on exp(exp(100)) for ever
            low = -mpmath.inf if low < -_HUGE else min(low, _HUGE)
            return iv.exp(iv.mpf([low, mpmath.inf if high > _HUGE else max(high, -_HUGE)]))
        case "sin" | "cos":
            return getattr(iv, function)(u) if max(-low, high) < 1e15 else iv.mpf([-1, 1])
        case "ln" | "sqrt":
            return getattr(iv, function)(_clipped(u, 0, mpmath.inf))
        case "lg":
            return _call("ln", u) / iv.ln(10)
        case "tan":
            return _call("sin", u) / _call("cos", u)
        case "cot":
            return _call("cos", u) / _call("sin", u)
        case "acot":
            return iv.pi / 2 - _call("atan", u)
        case "acoth":
            return _call("atanh", 1 / u)
        case "sinh":
            return (_call("exp", u) - _call("exp", -u)) / 2
        case "cosh":
            return (_call("exp", u) + _call("exp", -u)) / 2
        case "abs":
            return abs(u)
    return _ANYTHING
