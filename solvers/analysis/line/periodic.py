"""Periods, and the families of points that repeat with them."""

import math
from collections.abc import Iterable
from fractions import Fraction

import sympy

from extremum.solvers.analysis.line.branches import pieces
from extremum.solvers.analysis.line.forms import PI, as_fraction, simplified
from extremum.solvers.analysis.line.isolation import trigonometric_arguments
from extremum.solvers.analysis.line.reals import Real, numeric
from extremum.solvers.analysis.line.survey import derivative
from extremum.solvers.formulas import Formula, Undefined, tidy
from extremum.solvers.formulas import tree as t
from extremum.solvers.formulas.vocabulary import TRIGONOMETRIC

_SAMPLES = tuple(Fraction(2 * n + 1, 103) + Fraction(1, 1009) for n in range(51))


def with_angle(node: t.Node, angle: t.Node) -> t.Node:
    """The node with this angle in every sine, cosine and tangent that holds the variable."""
    if isinstance(node, t.Call) and node.function in TRIGONOMETRIC and t.names_in(node):
        return t.Call(node.function, (angle,))
    return tidy.rebuild(node, lambda child: with_angle(child, angle))


def _rate(angle: t.Node) -> Formula | None:
    """The a of an angle a*x + b."""
    rate = derivative(Formula(angle), 1)
    stepped = any(isinstance(part, t.Call) and t.names_in(part) for part in t.walk(angle))
    return None if rate.names or stepped or not numeric(rate, 0.0) else rate


def frozen(node: t.Node, x: Formula) -> t.Node:
    """The node with every sine, cosine and tangent of a*x + b held at its value at `x`."""
    if isinstance(node, t.Call) and node.function in TRIGONOMETRIC and _rate(node.arguments[0]):
        return Formula(node).substitute(dict.fromkeys(t.names_in(node), x)).tree
    return tidy.rebuild(node, lambda child: frozen(child, x))


def is_periodic(f: Formula) -> bool:
    """Whether the variable stands only in sines, cosines and tangents of a*x + b."""

    def bound(node: t.Node | t.Test) -> bool:
        if isinstance(node, t.Call) and node.function in TRIGONOMETRIC and _rate(node.arguments[0]):
            return True
        return not isinstance(node, t.Name) and all(map(bound, t.children(node)))

    return bound(f.tree)


def common_period(formulas: Iterable[Formula]) -> Real | None:
    """A period of all the sines, cosines and tangents of a*x + b in the formulas."""
    angles = [angle for f in formulas for angle in trigonometric_arguments(f.tree)]
    rates = [rate for angle in angles if (rate := _rate(angle))]
    if not rates:
        return None
    unit = numeric(rates[0], 0.0)
    shares = [as_fraction(numeric(rate, 0.0) / unit, 100) for rate in rates]
    if None in shares:
        return None
    turns = (
        2 * math.lcm(*(share.denominator for share in shares if share)) * (1 if unit > 0 else -1)
    )
    return simplified(turns * PI.value / unit, turns * Formula(t.PI) / rates[0])


def shortest_period(f: Formula, period: Real, order: int = 0) -> Real:
    """After which the domain of f and that derivative of it repeat: sin(x)^2 does after pi."""
    g = derivative(f, order)
    # A hole or a spike is one point, which no sample would hit.
    cuts = [piece.lo.value for piece in pieces(f, times(period, Fraction(-1, 8)), period)]
    points = [*(share * period.value for share in _SAMPLES), *cuts]

    def at(formula: Formula, x: Fraction | float) -> Real | None:
        try:
            return Real(numeric(formula, x))
        except Undefined:
            return None

    def repeats(x: Fraction | float, step: Fraction | float) -> bool:
        a, b = at(g, x), at(g, x + step)
        same = not a.compare(b) if a and b else a is b
        return same and (at(f, x) is None) == (at(f, x + step) is None)

    counts = (n for n in range(12, 1, -1) if all(repeats(x, period.value / n) for x in points))
    return times(period, Fraction(1, next(counts, 1)))


def times(period: Real, share: Fraction) -> Real:
    return simplified(period.value * share, period.formula * share)


def counter(variable: str) -> str:
    """The letter for the whole number that runs through a family."""
    return "n" if variable == "k" else "k"


def family(x: Real, period: Real, variable: str) -> Formula:
    """x + period*k, with x to six decimals if it has no closed form."""
    step = Formula.of(period.formula.expr * sympy.Symbol(counter(variable)))
    return (x.form or Formula.decimal(round(Fraction(x.value), 6))) + step
