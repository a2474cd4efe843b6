"""Formulas as trees: reading, differentiating and evaluating them."""

import ast
import math
import operator
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import cache
from typing import Any

Number = Fraction | float
# A number, a name, or a tuple of an operation and its operands.
Tree = Any
Keys = Mapping[str, Callable[..., Any]]

ZERO, ONE = Fraction(0), Fraction(1)
CONSTANTS = {"e": math.e, "pi": math.pi}
_SIGNS = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "^"}


def _power(base: Number, exponent: Number) -> Number:
    return base ** int(exponent) if exponent == int(exponent) else math.pow(base, exponent)


CALCULATOR: Keys = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": _power,
    "ln": math.log,
    "lg": math.log10,
    "abs": abs,
    **{
        name: getattr(math, name)
        for name in ("sqrt", "cbrt", "exp", "sin", "cos", "tan", "atan", "sinh", "cosh")
    },
}
# The calculator of a student who makes the mistake.
MISUSED: Mapping[str, Keys] = {
    "lg-for-ln": {**CALCULATOR, "ln": math.log10},
    "degrees": {
        **CALCULATOR,
        "sin": lambda x: math.sin(math.radians(x)),
        "cos": lambda x: math.cos(math.radians(x)),
        "tan": lambda x: math.tan(math.radians(x)),
        "atan": lambda x: math.degrees(math.atan(x)),
    },
}


@cache
def parse(text: str) -> Tree:
    return _tree(ast.parse(text.strip().replace("^", "**"), mode="eval").body)


def _tree(node: ast.expr) -> Tree:
    match node:
        case ast.Constant(int() | float() as value):
            return Fraction(repr(value))
        case ast.Name(name):
            return name
        case ast.UnaryOp(ast.USub(), operand):
            return _join("-", ZERO, _tree(operand))
        case ast.BinOp(left, sign, right) if type(sign) in _SIGNS:
            return _join(_SIGNS[type(sign)], _tree(left), _tree(right))
        case ast.Call(ast.Name(name), [argument]) if name in CALCULATOR:
            return (name, _tree(argument))
    raise NotImplementedError(f"the students cannot read {ast.unparse(node)}")


def _join(sign: str, u: Tree, v: Tree) -> Tree:
    """`u sign v`, tidied as one would on paper."""
    if isinstance(u, Fraction) and isinstance(v, Fraction) and sign != "^":
        return CALCULATOR[sign](u, v)
    if (sign in "*/" and u == 0) or (sign == "*" and v == 0):
        return ZERO
    if v == (0 if sign in "+-" else 1):
        return u
    if (sign, u) in (("+", 0), ("*", 1)):
        return v
    if sign == "*" and isinstance(u, Fraction) and isinstance(v, tuple) and v[0] == "*":
        return _join("*", _join("*", u, v[1]), v[2])
    return (sign, u, v)


def floating(tree: Tree) -> Tree:
    """With floats for fractions, as a calculator has it."""
    if isinstance(tree, tuple):
        return tuple(map(floating, tree))
    return float(tree) if isinstance(tree, Fraction) else tree


def words(tree: Tree) -> set[str]:
    """The names and operations in a formula."""
    if isinstance(tree, tuple):
        return set().union(*map(words, tree))
    return {tree} if isinstance(tree, str) else set()


def derivative(tree: Tree, name: str) -> Tree:
    if not isinstance(tree, tuple):
        return ONE if tree == name else ZERO
    sign, u, v = (*tree, ZERO)[:3]
    du, dv = derivative(u, name), derivative(v, name)
    if du == 0 and dv == 0:
        return ZERO
    match sign:
        case "+" | "-":
            return _join(sign, du, dv)
        case "*":
            return _join("+", _join("*", du, v), _join("*", u, dv))
        case "/":
            correction = _join("/", _join("*", u, dv), ("^", v, 2 * ONE))
            return _join("-", _join("/", du, v), correction)
        case "^" if u == "e":
            return _join("*", dv, tree)
        case "^" if dv == 0:
            return _join("*", _join("*", v, du), _join("^", u, _join("-", v, ONE)))
        case "ln":
            return _join("/", du, u)
        case "sqrt":
            return _join("/", _join("*", ONE / 2, du), tree)
        case "exp":
            return _join("*", du, tree)
        case "sin":
            return _join("*", du, ("cos", u))
        case "cos":
            return _join("*", _join("-", ZERO, du), ("sin", u))
        case "atan":
            return _join("/", du, ("+", ONE, ("^", u, 2 * ONE)))
    raise NotImplementedError(f"the students cannot differentiate {sign}")


def value(tree: Tree, at: Mapping[str, Number], keys: Keys = CALCULATOR) -> Number:
    if isinstance(tree, tuple):
        return keys[tree[0]](*[value(operand, at, keys) for operand in tree[1:]])
    if isinstance(tree, str):
        return at[tree] if tree in at else CONSTANTS[tree]
    return tree


def by_terms(
    tree: Tree, at: Mapping[str, Number], keys: Keys, jot: Callable[[Number], Number]
) -> Number:
    """The value, with each term of the sum jotted down before they are added."""
    if isinstance(tree, tuple) and tree[0] in "+-":
        return keys[tree[0]](*[by_terms(term, at, keys, jot) for term in tree[1:]])
    return jot(value(tree, at, keys))


def number(given: object) -> Number:
    return value(parse(str(given)), {})
