"""Partial derivatives in a tidy form, and their exact values at a point."""

import math
import random
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

import sympy

from extremum.solvers.errors import InputError, Unsolved
from extremum.solvers.formulas import Formula, Undefined, name_latex
from extremum.solvers.formulas import tree as t
from extremum.solvers.formulas.formula import relations_of

# Beyond this length, looking for a shorter form takes longer than it is worth.
_WORTH_SIMPLIFYING = 400
_STEPPED = ("floor", "ceil", "round", "mod")


def partial(f: Formula, name: str) -> Formula:
    """The shortest form that is, at sample points, the same function as the plain derivative."""
    raw = f.diff(name)
    if len(raw.text) > _WORTH_SIMPLIFYING or any(True for _ in _seams(raw)):
        return raw
    if raw.polynomial(raw.names) is not None:
        return min(raw.expanded(), raw, key=_size)
    forms = sorted((raw, *_rewritten(raw.expr)), key=_size)
    return next(form for form in forms if form is raw or _same(raw, form))


def _size(formula: Formula) -> int:
    # A negative power costs as much as the fraction that a textbook would print for it.
    return len(formula.text.replace(" ", "")) + 3 * formula.text.count("^(-")


def _rewritten(expression: Any) -> Iterator[Formula]:
    merged = sympy.powsimp(sympy.factor(sympy.together(expression)))
    for form in (expression, sympy.factor_terms(expression), merged):
        try:
            yield Formula.of(form)
        except (InputError, Unsolved):
            continue


def _same(raw: Formula, form: Formula) -> bool:
    chance, names = random.Random(0), raw.names
    if not set(form.names) <= set(names):
        return False
    compared = 0
    for _ in range(40):
        point = [(chance.random() - 0.4) * 3 ** (chance.random() * 3) for _ in names]
        try:
            wanted = raw.function(names)(*point)
        except Undefined:
            continue
        try:
            if not math.isclose(wanted, form.function(names)(*point), rel_tol=1e-7, abs_tol=1e-9):
                return False
        except Undefined:
            return False
        compared += 1
    return compared > 0


def _seams(f: Formula) -> Iterator[Formula]:
    """Formulas that are zero where `f` switches from one expression to another."""
    for node in t.walk(f.tree):
        if isinstance(node, t.Chain):
            yield from (relation.gap for relation in relations_of(node))
        elif isinstance(node, t.Call) and t.names_in(node):
            first, *others = map(Formula, node.arguments)
            if node.function in ("abs", "sign"):
                yield first
            elif node.function in ("min", "max"):
                every = [first, *others]
                yield from (a - b for i, a in enumerate(every) for b in every[:i])
            elif node.function in _STEPPED:
                raise Unsolved(f"{node.function}(...) jumps, so it is not differentiated here")


def value_at(formula: Formula, f: Formula, point: dict[str, Formula]) -> Formula:
    """The exact value of `formula`, a derivative of `f`, at a point where `f` is smooth."""
    where = ", ".join(f"{name} = {value.text}" for name, value in point.items())
    edges = [*_seams(f), *(relation.gap for relation in f.domain())]
    try:
        numbers = [float(value) for value in point.values()]
        f.function(tuple(point))(*numbers)
        formula.function(tuple(point))(*numbers)
        smooth = all(abs(edge.function(tuple(point))(*numbers)) > 1e-12 for edge in edges)
    except Undefined:
        smooth = False
    if not smooth:
        raise Unsolved(
            f"f is undefined at {where}, or has a corner or an edge there, so the rules of "
            "differentiation give no value. Choose another point"
        )
    return exact_constant(formula.substitute(point))


def exact_constant(constant: Formula) -> Formula:
    if constant.fraction is not None:
        return Formula.of(constant.fraction)
    value = constant.expr
    forms = (value, sympy.radsimp(value), sympy.expand(value))
    return min(map(Formula.of, forms), key=_size)


def symbol_of(wrt: Sequence[str]) -> str:
    """The LaTeX of a partial derivative. The first variable to be taken stands on the right."""
    order = f"^{{{len(wrt)}}}" if len(wrt) > 1 else ""
    runs = [(name, len(list(run))) for name, run in groupby(reversed(wrt))]
    below = r"\,".join(
        rf"\partial {name_latex(name)}" + (f"^{{{count}}}" if count > 1 else "")
        for name, count in runs
    )
    return rf"\frac{{\partial{order} f}}{{{below}}}"
