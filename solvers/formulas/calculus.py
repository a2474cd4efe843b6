"""Derivatives and domains, on the tree as it was written."""

from collections.abc import Callable, Iterator

from extremum.solvers.errors import Unsolved
from extremum.solvers.formulas import tree as t
from extremum.solvers.formulas.conditions import decide
from extremum.solvers.formulas.evaluate import rational_value
from extremum.solvers.formulas.tidy import add, call, divide, multiply, number, power, subtract
from extremum.solvers.formulas.tree import ONE, TWO, ZERO, negated


def _square(u: t.Node) -> t.Node:
    return power(u, TWO)


def _over(bottom: Callable[[t.Node], t.Node], sign: int = 1) -> Callable[..., t.Node]:
    return lambda u, du: divide(multiply(number(sign), du), bottom(u))


def _times(*functions: str, sign: int = 1) -> Callable[..., t.Node]:
    return lambda u, du: multiply(number(sign), du, *(call(name, u) for name in functions))


# The derivative of each function of u, given u and du.
_RULES: dict[str, Callable[[t.Node, t.Node], t.Node]] = {
    "sqrt": _over(lambda u: multiply(TWO, call("sqrt", u))),
    "cbrt": _over(lambda u: multiply(number(3), _square(call("cbrt", u)))),
    "abs": _times("sign"),
    "exp": _times("exp"),
    "ln": _over(lambda u: u),
    "lg": _over(lambda u: multiply(u, call("ln", number(10)))),
    "sin": _times("cos"),
    "cos": _times("sin", sign=-1),
    "tan": _over(lambda u: _square(call("cos", u))),
    "cot": _over(lambda u: _square(call("sin", u)), -1),
    "sec": _times("sec", "tan"),
    "csc": _times("csc", "cot", sign=-1),
    "asin": _over(lambda u: call("sqrt", subtract(ONE, _square(u)))),
    "acos": _over(lambda u: call("sqrt", subtract(ONE, _square(u))), -1),
    "atan": _over(lambda u: add(ONE, _square(u))),
    "acot": _over(lambda u: add(ONE, _square(u)), -1),
    "sinh": _times("cosh"),
    "cosh": _times("sinh"),
    "tanh": _over(lambda u: _square(call("cosh", u))),
    "coth": _over(lambda u: _square(call("sinh", u)), -1),
    "sech": _times("sech", "tanh", sign=-1),
    "csch": _times("csch", "coth", sign=-1),
    "asinh": _over(lambda u: call("sqrt", add(_square(u), ONE))),
    "acosh": _over(lambda u: call("sqrt", subtract(_square(u), ONE))),
    "atanh": _over(lambda u: subtract(ONE, _square(u))),
    "acoth": _over(lambda u: subtract(ONE, _square(u))),
    "expand": lambda _, du: du,
}


def derivative(node: t.Node, name: str) -> t.Node:
    """The derivative where there is one. At a kink or a jump its value means nothing."""

    def d(part: t.Node) -> t.Node:
        return derivative(part, name)

    match node:
        case t.Number() | t.Constant():
            return ZERO
        case t.Name():
            return ONE if t.split_index(node.name) == t.split_index(name) else ZERO
        case t.Negative(operand):
            return subtract(ZERO, d(operand))
        case t.Sum(terms):
            return add(*map(d, terms))
        case t.Product(fs):
            slopes = [(i, slope) for i, f in enumerate(fs) if (slope := d(f)) != ZERO]
            return add(*(multiply(*fs[:i], slope, *fs[i + 1 :]) for i, slope in slopes))
        case t.Quotient(u, v):
            if (dv := d(v)) == ZERO:
                return divide(d(u), v)
            return divide(subtract(multiply(d(u), v), multiply(u, dv)), _square(v))
        case t.Power(u, v):
            du, dv = d(u), d(v)
            by_base = ZERO if du == ZERO else multiply(v, power(u, subtract(v, ONE)), du)
            if dv == ZERO:
                return by_base
            return add(by_base, multiply(dv, node, ONE if u == t.E else call("ln", u)))
        case t.Piecewise(cases):
            return t.Piecewise(tuple((d(value), test) for value, test in cases))
    return _call_derivative(node, [*map(d, node.arguments)])


def _call_derivative(node: t.Call, slopes: list[t.Node]) -> t.Node:
    function, arguments = node.function, node.arguments
    if all(slope == ZERO for slope in slopes) or function in ("sign", "floor", "ceil", "round"):
        return ZERO
    if function in _RULES:
        return _RULES[function](arguments[0], slopes[0])
    if function == "root" and slopes[1] == ZERO:
        return divide(slopes[0], multiply(arguments[1], power(node, subtract(arguments[1], ONE))))
    if function == "mod":
        return subtract(slopes[0], multiply(slopes[1], call("floor", divide(*arguments))))
    if function in ("min", "max"):
        op = "<=" if function == "min" else ">="
        tests = [t.Chain((argument, node), (op,)) for argument in arguments[:-1]]
        return t.Piecewise(tuple(zip(slopes, [*tests, None], strict=True)))
    raise Unsolved(f"{function}(...) has no derivative here. Keep the variables out of it.")


def domain(node: t.Node) -> list[t.Chain]:
    """The conditions that the tree needs, inner ones first, without those that always hold."""
    needed = dict.fromkeys(_conditions(node))
    return [test for test in needed if t.names_in(test) or not decide(test, {})]


def _conditions(node: t.Node) -> Iterator[t.Chain]:
    if isinstance(node, t.Piecewise):
        yield from _piecewise_conditions(node)
        return
    for child in t.children(node):
        assert not isinstance(child, t.Chain | t.Logic)
        yield from _conditions(child)
    for left, op, right in _own_conditions(node):
        yield t.Chain((left, right), (op,))


def _piecewise_conditions(node: t.Piecewise) -> Iterator[t.Chain]:
    """A case's conditions bind only where that case is in force."""
    for i, (value, _) in enumerate(node.cases):
        for test in domain(value):
            # Elsewhere the left side is replaced by something that passes.
            (left, right), op = test.operands, test.ops[0]
            passing = add(right, number(-1 if op[0] == "<" else 1))
            cases = [(left if j == i else passing, c) for j, (_, c) in enumerate(node.cases)]
            yield t.Chain((t.Piecewise(tuple(cases)), right), (op,))


def _own_conditions(node: t.Node) -> list[tuple[t.Node, str, t.Node]]:
    match node:
        case t.Quotient(_, u) | t.Call("mod", (_, u)) | t.Call("coth" | "csch", (u,)):
            return [(u, "!=", ZERO)]
        case t.Power(u, exponent):
            return _power_conditions(u, exponent)
        case t.Call("root", (u, index)):
            return _power_conditions(u, t.Quotient(ONE, index))
        case t.Call("sqrt", (u,)):
            return [(u, ">=", ZERO)]
        case t.Call("ln" | "lg", (u,)):
            return [(u, ">", ZERO)]
        case t.Call("tan" | "sec", (u,)):
            return [(t.Call("cos", (u,)), "!=", ZERO)]
        case t.Call("cot" | "csc", (u,)):
            return [(t.Call("sin", (u,)), "!=", ZERO)]
        case t.Call("asin" | "acos", (u,)):
            return [(u, ">=", negated(ONE)), (u, "<=", ONE)]
        case t.Call("atanh", (u,)):
            return [(u, ">", negated(ONE)), (u, "<", ONE)]
        case t.Call("acosh", (u,)):
            return [(u, ">=", ONE)]
        case t.Call("acoth", (u,)):
            return [(t.Call("abs", (u,)), ">", ONE)]
    return []


def _power_conditions(base: t.Node, exponent: t.Node) -> list[tuple[t.Node, str, t.Node]]:
    value = rational_value(exponent)
    if value is None:
        positive = not t.names_in(exponent) and decide(t.Chain((exponent, ZERO), (">",)), {})
        return [(base, ">=" if positive else ">", ZERO)]
    if value.denominator % 2 == 0:
        return [(base, ">=" if value > 0 else ">", ZERO)]
    return [(base, "!=", ZERO)] if value < 0 else []
