"""Interval arithmetic: bounds that a formula provably keeps on a whole interval."""

import operator
from fractions import Fraction
from functools import cached_property, lru_cache, reduce
from typing import Any

import mpmath
from mpmath import iv

from extremum.solvers.formulas import tree as t
from extremum.solvers.formulas.evaluate import rational_value

_ANYTHING = iv.mpf(["-inf", "inf"])
_SLACK = iv.mpf([1 - 1e-13, 1 + 1e-13])
_THIRD = t.Number(Fraction(1, 3))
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


class Enclosures:
    """Bounds on one interval. A formula and its derivatives share parts, which are done once."""

    def __init__(self, lo: Any, hi: Any) -> None:
        self._x = iv.mpf([lo, hi])
        # By identity, since hashing a tree costs as much as evaluating it; the node keeps its id.
        self._known: dict[int, tuple[t.Node, Any]] = {}

    def bounds(self, node: t.Node) -> tuple[Any, Any]:
        """They hold wherever in the interval the node is defined."""
        low, high = _ends(self._over(node))
        return (low, high) if low <= high else _ends(_ANYTHING)

    def keeps_sign(self, node: t.Node) -> bool:
        low, high = self.bounds(node)
        return bool(low > 0 or high < 0)

    def too_flat_to_cross(self, node: t.Node, slope: t.Node) -> bool:
        """The mean value theorem, which is far tighter on a short interval where terms cancel."""
        near = self._middle._over(node) + self._over(slope) * (self._x - self._x.mid)
        low, high = _ends(near)
        return bool(low > 0 or high < 0)

    @cached_property
    def _middle(self) -> "Enclosures":
        return Enclosures(self._x.mid, self._x.mid)

    def _over(self, node: t.Node) -> Any:
        if id(node) not in self._known:
            self._known[id(node)] = node, self._computed(node)
        return self._known[id(node)][1]

    def _computed(self, node: t.Node) -> Any:
        match node:
            case t.Number(value):
                return _number(value)
            case t.Name():
                return self._x
            case t.Constant("pi" | "e" as name):
                return +getattr(iv, name)
            case t.Negative(operand):
                return -self._over(operand)
            case t.Sum(terms):
                return reduce(operator.add, map(self._over, terms))
            case t.Product(factors):
                return reduce(operator.mul, map(self._over, factors))
            case t.Quotient(top, bottom):
                return self._over(top) / self._over(bottom)
            case t.Power(base, exponent):
                return self._power(self._over(base), exponent)
            case t.Call("cbrt", (base,)):
                return self._power(self._over(base), _THIRD)
            case t.Call("root", (base, index)):
                return self._power(self._over(base), t.Quotient(t.ONE, index))
            case t.Call(function, (argument,)):
                return _call(function, self._over(argument))
        return _ANYTHING

    def _power(self, base: Any, exponent: t.Node) -> Any:
        count = rational_value(exponent)
        if count is not None and count.denominator == 1:
            return base**count.numerator

        def positive(part: Any) -> Any:
            return _call("exp", self._over(exponent) * _call("ln", part))

        low, high = _ends(base)
        if count is None or count.denominator % 2 == 0 or low >= 0:
            return positive(base)
        parts = [positive(-base) * (-1) ** (count.numerator % 2), *([positive(base)] * (high > 0))]
        ends = [end for part in parts for end in _ends(part)]
        return iv.mpf([min(ends), max(ends)])


@lru_cache(maxsize=256)
def _number(value: Fraction) -> Any:
    return iv.mpf(value.numerator) / value.denominator


def _ends(u: Any) -> tuple[Any, Any]:
    low, high = map(mpmath.mp.make_mpf, u._mpi_)
    return low, high


def _clipped(u: Any, least: Any, most: Any) -> Any:
    return iv.mpf([min(max(end, least), most) for end in _ends(u)])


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
