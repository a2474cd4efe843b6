"""The limit of a smooth branch at an end of its interval."""

from fractions import Fraction
from functools import reduce

import sympy

from extremum.solvers.analysis.line.branches import value_at
from extremum.solvers.analysis.line.forms import simplified
from extremum.solvers.analysis.line.polynomial import deflated
from extremum.solvers.analysis.line.reals import (
    INFINITY,
    MINUS_INFINITY,
    Real,
    TooLarge,
    between,
    numeric,
    ordered,
)
from extremum.solvers.analysis.line.roots import coefficients, ratio, vanishes
from extremum.solvers.errors import InputError, Unsolved
from extremum.solvers.formulas import Formula, Undefined, symbol, tidy
from extremum.solvers.formulas import tree as t
from extremum.solvers.formulas.real_root import RealRoot

_DECADES = (1, 2, 3, 4, 8)
# The ways in which SymPy gives up, or gives what is no real number.
_FAILURES = (
    *(Undefined, InputError, Unsolved),
    *(sympy.PoleError, NotImplementedError, RecursionError, TypeError, ValueError),
)


def limit(g: Formula, end: Real, other: Real) -> Real:
    """The limit at `end`, from the side of `other`."""
    if (value := value_at(g, end if g.names else Real.of(0))) is not None:
        return value  # a formula without cases is continuous wherever it is defined
    side = other.compare(end)
    found = _by_leading_terms(g, end, side) or _of_constant(g, end, other)
    if found is None and (found := _by_sympy(g, end, other)) and not _nears(g, end, other, found):
        found = None
    if found is None:
        raise Unsolved(
            f"the limit of {g.text} at {end.shown} cannot be established. "
            "Choose a set that stays away from that point."
        )
    return found


def _infinity(direction: Fraction) -> Real:
    return INFINITY if direction > 0 else MINUS_INFINITY


def _by_leading_terms(g: Formula, end: Real, side: int) -> Real | None:
    """The limit of an algebraic formula, unless its leading terms cancel."""
    if end.finite and not end.rational:
        return None
    top, bottom = (_leading(part, end, side) for part in ratio(g.tree))
    if top is None or bottom is None:
        return None
    lead, order = top[0] / bottom[0], top[1] - bottom[1]
    if order:
        return Real.of(0) if order > 0 else _infinity(numeric(lead, 0.0))
    return simplified(numeric(lead, 0.0), lead)


def _leading(node: t.Node, end: Real, side: int) -> tuple[Formula, Fraction] | None:
    """(c, n) such that the node is about c*h^n, at a distance h from the end or at x = ±1/h."""
    if p := coefficients(node):
        if isinstance(at := end.value, float):
            return Formula.of(p[-1] * (-side) ** (len(p) - 1)), Fraction(1 - len(p))
        p, n = deflated(p, at)
        return Formula.of(side**n * sum(c * at**k for k, c in enumerate(p))), Fraction(n)
    match node:
        case t.Negative(inner):
            return _leading(t.Product((t.Number(Fraction(-1)), inner)), end, side)
        case t.Call("sqrt" | "cbrt" as function, (inner,)) if term := _leading(inner, end, side):
            return Formula(tidy.call(function, term[0].tree)), term[1] / (2 + (function == "cbrt"))
        case t.Power(base, t.Number(count)) if term := _leading(base, end, side):
            return term[0] ** count, term[1] * count
        case t.Sum(parts) | t.Product(parts):
            terms = [term for part in parts if (term := _leading(part, end, side))]
            if len(terms) < len(parts):
                return None
            if isinstance(node, t.Product):
                return reduce(lambda a, b: (a[0] * b[0], a[1] + b[1]), terms)
            order = min(n for _, n in terms)
            total = sum((c for c, n in terms if n == order), Formula.of(0))
            return (total, order) if numeric(total, 0.0) else None
    constant = not t.names_in(node) and numeric(Formula(node), 0.0)
    return (Formula(node), Fraction(0)) if constant else None


def _of_constant(g: Formula, end: Real, other: Real) -> Real | None:
    """A constant in disguise, such as sin(x)^2 + cos(x)^2."""
    lo, hi = ordered([end, other])
    return value_at(g, Real.of(between(lo, hi))) if vanishes(g.diff(g.names[0]), lo, hi) else None


def _by_sympy(g: Formula, end: Real, other: Real) -> Real | None:
    x, step, side = symbol(g.names[0]), sympy.Dummy(positive=True), other.compare(end)
    sample = between(end, other) if side > 0 else between(other, end)

    def real_root(base: sympy.Expr, index: sympy.Expr) -> sympy.Expr:
        way = 1 if base.subs(x, sample).evalf(30) > 0 else -1
        return way * (way * base) ** (1 / index)

    if end.form is None:  # a pole with no closed form: only an infinite limit can be confirmed
        return _infinity(numeric(g, end.value + side * Fraction(1, 10**30)))
    near = end.form.expr + side / step if end.finite else -side * step
    try:
        result = sympy.limit(g.expr.replace(RealRoot, real_root).subs(x, near), step, sympy.oo)
        found = Real.of(Formula.of(result))
    except _FAILURES:
        return None
    return simplified(found.value, found.formula) if found.finite else found


def _nears(g: Formula, end: Real, other: Real, target: Real) -> bool:
    """Whether the values bear the limit out."""
    side, values = other.compare(end), []
    for decade in _DECADES:
        if end.finite:
            x = end.value + side * Fraction(min(side * (other.value - end.value), 1)) / 10**decade
        else:
            x = -side * (10**decade + abs(Fraction(other.value if other.finite else 0)))
        try:
            values.append(numeric(g, x))
        except (TooLarge, Undefined):
            break
    if len(values) < 2:
        return not target.finite or not target.value  # nothing else leaves the range so fast
    before, last = values[-2:]
    if not target.finite:
        # Even ln(ln(x)) gains more than this over the last step.
        return (last - before) * target.compare(Real.of(0)) > abs(before) / 100
    goal = Fraction(target.value)
    return abs(last - goal) <= abs(before - goal) * Fraction(9, 10) + Fraction(1, 10**20)
