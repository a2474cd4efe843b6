"""Cuts an interval into pieces, on each of which a formula is smooth or is undefined."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations, pairwise

from extremum.solvers.analysis.line.forms import as_fraction, simplified
from extremum.solvers.analysis.line.reals import Real, between, holds, numeric, ordered, sign
from extremum.solvers.analysis.line.roots import smooth_roots, vanishes
from extremum.solvers.errors import Unsolved
from extremum.solvers.formulas import Formula, Inexact, Undefined, tidy
from extremum.solvers.formulas import tree as t
from extremum.solvers.formulas.evaluate import rational_value
from extremum.solvers.formulas.formula import relations_of

_AT_ZERO = ("abs", "sign", "sqrt", "cbrt", "root", "ln", "lg", "coth", "csch")


@dataclass(frozen=True)
class Piece:
    """An open interval, and a formula without cases for f on it: None where f is undefined."""

    lo: Real
    hi: Real
    branch: Formula | None


def seams(node: t.Node) -> list[t.Node]:
    """What is zero wherever the node's own operation breaks, bends or stops being defined."""
    match node:
        case t.Quotient(_, u):
            return [u]
        case t.Power(u, exponent):
            count = rational_value(exponent)
            return [] if count is not None and count.denominator == 1 and count >= 0 else [u]
        case t.Call(function, (u, *_)) if function in _AT_ZERO:
            return [u]
        case t.Call("tan" | "sec" | "cot" | "csc" as function, (u,)):
            return [t.Call("cos" if function in ("tan", "sec") else "sin", (u,))]
        case t.Call("asin" | "acos" | "acosh" | "atanh" | "acoth", (u,)):
            return [tidy.subtract(u, t.ONE), tidy.add(u, t.ONE)]
        case t.Call("floor" | "ceil", (u,)):
            return [t.Call("sin", (tidy.multiply(t.PI, u),))]
        case t.Call("min" | "max", arguments):
            return [tidy.subtract(u, v) for u, v in combinations(arguments, 2)]
        case t.Call("round" | "mod" | "gcd" | "lcm" | "denominator") if t.names_in(node):
            raise Unsolved(f"{node.function}(...) cannot be analysed. Keep the variable out of it.")
        case t.Piecewise(cases):
            return [r.gap.tree for _, test in cases if test for r in relations_of(test)]
    return []


def pieces(f: Formula, lo: Real, hi: Real) -> list[Piece]:
    ends = pairwise([lo, *_cuts(f.tree, lo, hi), hi])
    return [Piece(a, b, _branch_on(f, a, b)) for a, b in ends]


def _inside(lo: Real, hi: Real) -> Fraction:
    return between(lo, hi, Fraction(4507, 10007))


def _cuts(node: t.Node, lo: Real, hi: Real) -> list[Real]:
    """Inner operations first, so that each seam is smooth where its roots are sought."""
    if not t.names_in(node):
        return []
    if isinstance(node, t.Piecewise):
        cuts = ordered([cut for seam in seams(node) for cut in _cuts_and_roots(seam, lo, hi)])
        for a, b in pairwise([lo, *cuts, hi]):
            chosen = [case for case, test in node.cases if holds(test, _inside(a, b))]
            cuts += _cuts(chosen[0], a, b) if chosen else []
        return ordered(cuts)
    children = (child for child in t.children(node) if not isinstance(child, t.Chain | t.Logic))
    cuts = ordered([cut for child in children for cut in _cuts(child, lo, hi)])
    return ordered([*cuts, *(root for u in seams(node) for root in _roots(u, [lo, *cuts, hi]))])


def _cuts_and_roots(node: t.Node, lo: Real, hi: Real) -> list[Real]:
    cuts = _cuts(node, lo, hi)
    return [*cuts, *_roots(node, [lo, *cuts, hi])]


def _roots(node: t.Node, cuts: list[Real]) -> Iterator[Real]:
    for a, b in pairwise(cuts if t.names_in(node) else ()):
        if branch := _branch_on(Formula(node), a, b):
            yield from smooth_roots(branch, a, b)


def _branch_on(f: Formula, lo: Real, hi: Real) -> Formula | None:
    branch = branch_at(f, _inside(lo, hi))

    def stuck(node: t.Node | t.Test) -> bool:
        """Whether the node stays on its seam, as sqrt(x - x) does. No rule differentiates it."""
        bent = isinstance(node, t.Call | t.Power) and t.names_in(node) and seams(node)
        return any(vanishes(Formula(seam), lo, hi) for seam in bent or ())

    def settled(node: t.Node) -> t.Node:
        value = value_at(Formula(node), Real.of(_inside(lo, hi))) if stuck(node) else None
        return value.formula.tree if value else tidy.rebuild(node, settled)

    return (
        Formula(settled(branch.tree)) if branch and any(map(stuck, t.walk(branch.tree))) else branch
    )


def branch_at(f: Formula, x: Fraction | float) -> Formula | None:
    """f with each choice between cases made as at x, or None if f is undefined at x."""
    try:
        numeric(f, x)
    except Undefined:
        return None
    return Formula(_chosen(f.tree, x)) if any(map(_is_choice, t.walk(f.tree))) else f


def _is_choice(node: t.Node | t.Test) -> bool:
    stepped = ("abs", "sign", "floor", "ceil", "min", "max")
    return isinstance(node, t.Piecewise) or (isinstance(node, t.Call) and node.function in stepped)


def _chosen(node: t.Node, x: Fraction | float) -> t.Node:
    match node:
        case t.Piecewise(cases):
            return _chosen(next(case for case, test in cases if holds(test, x)), x)
        case t.Call("sign" | "floor" | "ceil"):
            return t.Number(numeric(Formula(node), x))
        case t.Call("abs", (u,)):
            side = sign(numeric(Formula(u), x))
            return _chosen(u, x) if side >= 0 else tidy.subtract(t.ZERO, _chosen(u, x))
        case t.Call("min" | "max" as function, arguments):
            pick = min if function == "min" else max
            return _chosen(pick(arguments, key=lambda u: numeric(Formula(u), x)), x)
    return tidy.rebuild(node, lambda child: _chosen(child, x))


def value_at(f: Formula, x: Real) -> Real | None:
    """f(x), in closed form if x has one; None where f is undefined."""
    if not x.finite:
        return None
    # Fractions alone would give x^x a value at 0 and at -1.
    branch = f if f.is_rational and x.rational else branch_at(f, x.value)
    if branch is None:
        return None
    if x.rational:
        try:
            return Real.of(branch.function(f.names or ("x",), "fraction")(x.value))
        except Undefined:
            return None
        except Inexact:
            pass
    value = numeric(f, x.value)
    if x.form is None and branch.names:
        fraction = as_fraction(value)
        return Real(value) if fraction is None else Real.of(fraction)
    return simplified(value, branch.substitute(dict.fromkeys(branch.names, x.formula)))
