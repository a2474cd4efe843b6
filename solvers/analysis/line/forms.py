"""Closed forms for numbers that are already known to eighty digits.

A form is only a name for the number: one that does not give the same digits is dropped.
"""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import Any

import mpmath
import sympy

from extremum.solvers.analysis.line.reals import DIGITS, HAIR, Real, numeric, to_mp
from extremum.solvers.errors import InputError, Unsolved
from extremum.solvers.formulas import Formula, Undefined, parse
from extremum.solvers.formulas import tree as t
from extremum.solvers.formulas.vocabulary import TRIGONOMETRIC

PI = Real.of(Formula(t.PI))
# A longer form says less to a reader than its decimal.
_LONGEST = 120
_SHORT = 24
_INVERSES = {
    "exp": "ln(y)",
    "ln": "exp(y)",
    "lg": "10^y",
    "sqrt": "y^2",
    "cbrt": "y^3",
    "asin": "sin(y)",
    "acos": "cos(y)",
    "atan": "tan(y)",
    "sinh": "ln(y + sqrt(y^2 + 1))",
    "tanh": "ln((1 + y)/(1 - y))/2",
}


def as_fraction(value: Fraction | float, largest_denominator: int = 10**12) -> Fraction | None:
    near = Fraction(value).limit_denominator(largest_denominator)
    return near if abs(near) < 1e15 and not Real(near).compare(Real(value)) else None


def named(value: Fraction | float, forms: Iterable[Any]) -> Real:
    """The number under the first of the forms that gives its digits."""
    for form in forms:
        try:
            real = Real.of(Formula.of(form))
        except (Undefined, InputError, Unsolved):
            continue
        if not real.compare(Real(value)) and (real.rational or len(str(real.form)) <= _LONGEST):
            return real
    return Real(value)


def simplified(value: Fraction | float, constant: Formula) -> Real:
    """The constant in the shortest form that SymPy finds for it."""
    if constant.fraction is not None or not value:
        return named(value, [constant.fraction or 0])
    plain = constant.expr
    forms = [sympy.expand(plain), plain]
    # 1 - exp(-400) has the digits of a fraction without being one.
    if not plain.has(sympy.exp, sympy.tanh, sympy.coth) and (fraction := as_fraction(value)):
        return Real.of(fraction)
    if any(power.exp.is_negative and power.base.is_Add for power in plain.atoms(sympy.Pow)):
        forms.insert(0, sympy.expand(sympy.radsimp(plain)))
    best = _shortest(value, forms)
    if best.form is None or len(best.form.text) > _SHORT:
        more = [sympy.expand(sympy.expand_trig(plain)), sympy.factor(plain), *_quadratic(value)]
        return _shortest(value, [*more, *forms])
    return best


def _shortest(value: Fraction | float, forms: list[Any]) -> Real:
    found = [real for form in dict.fromkeys(forms) if (real := named(value, [form])).form]
    return min(found, key=lambda real: len(str(real.form)), default=Real(value))


def quadratic_roots(c: Fraction, b: Fraction, a: Fraction) -> list[Formula]:
    """The real roots of a x^2 + b x + c."""
    middle = -b / (2 * a)
    square = middle * middle - c / a
    if square < 0:
        return []
    root = sympy.sqrt(sympy.Rational(square))
    return [Formula.of(sympy.Rational(middle) + side * root) for side in (-1, 1)]


def _quadratic(value: Fraction | float) -> list[Formula]:
    if not 1e-6 < abs(Fraction(value)) < 1e6:
        return []
    with mpmath.workdps(DIGITS // 2):
        x = to_mp(value)
        relation = mpmath.pslq([1, x, x * x], maxcoeff=10**7, maxsteps=300)
    return quadratic_roots(*map(Fraction, relation)) if relation and relation[2] else []


def _simple(value: Fraction | float) -> Iterator[Formula]:
    if (fraction := as_fraction(value)) is not None:
        yield Formula.of(fraction)
    if turns := as_fraction(value / PI.value, 10**4):
        yield Formula.of(sympy.pi * sympy.Rational(turns))
    yield from _quadratic(value)


def root_named(g: Formula, root: Fraction) -> Real:
    """A root of g: a simple number, or where some part of g, such as cos(x), is a simple number."""
    real = named(root, _simple(root))
    if real.form is not None:
        return real
    for part, target in _known_parts(g, root):
        if (form := _undone(part, target, root)) and (real := simplified(root, form)).form:
            return real
    symbols = list(g.expr.free_symbols)
    if symbols and g.expr.is_polynomial(*symbols):
        return named(root, sympy.roots(g.expr, *symbols, cubics=False, quartics=False))
    return real


def _known_parts(g: Formula, root: Fraction) -> Iterator[tuple[t.Node, Formula]]:
    yield g.tree, Formula.of(0)
    parts: list[t.Node] = []
    for part in t.walk(g.tree):
        if isinstance(part, t.Call) and part.function in TRIGONOMETRIC:
            parts += [t.Call(name, part.arguments) for name in ("tan", "cos", "sin")]
        elif isinstance(part, t.Call | t.Power):
            parts.append(part)
    known = []
    for part in dict.fromkeys(filter(t.names_in, parts)):
        try:
            value = numeric(Formula(part), root)
        except Undefined:
            continue
        if target := named(value, _simple(value)).form:
            known.append((part, target))
    yield from sorted(known, key=lambda pair: len(pair[1].text))


def _undone(node: t.Node, y: Formula, root: Fraction) -> Formula | None:
    """The root of node = y, if the variable stands in the node once."""
    if isinstance(node, t.Name):
        return y
    inner: list[Any] = [child for child in t.children(node) if t.names_in(child)]
    if len(inner) != 1 or isinstance(node, t.Piecewise):
        return None
    others: list[Any] = [child for child in t.children(node) if not t.names_in(child)]
    value = numeric(Formula(inner[0]), root)
    match node:
        case t.Negative():
            y = -y
        case t.Sum():
            y -= Formula(t.Sum((*others, t.ZERO)))
        case t.Product():
            y /= Formula(t.Product((*others, t.ONE)))
        case t.Quotient(top, bottom):
            y = y * Formula(bottom) if t.names_in(top) else Formula(top) / y
        case t.Power(base, exponent) if t.names_in(base):
            size = Formula(t.Call("abs", (y.tree,))) ** (1 / Formula(exponent))
            y = size if value > 0 else -size
        case t.Power(base):
            y = Formula(t.Quotient(t.Call("ln", (y.tree,)), t.Call("ln", (base,))))
        case t.Call("sin" | "cos" | "tan" as function):
            y = _angle(Formula(t.Call(f"a{function}", (y.tree,))), value)
        case t.Call(function) if function in _INVERSES:
            y = parse(_INVERSES[function]).substitute({"y": y})
        case _:
            return None
    return _undone(inner[0], y, root)


def _angle(principal: Formula, value: Fraction) -> Formula:
    """The angle ±principal + k*pi that has the value."""
    for angle in (principal, -principal):
        turns = Fraction((value - numeric(angle, 0.0)) / PI.value)
        if abs(turns - round(turns)) < HAIR:
            return angle + round(turns) * Formula(t.PI)
    return principal
