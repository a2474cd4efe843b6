"""A tree as plain text that reads back to the same value."""

from extremum.solvers.formulas import tree as t
from extremum.solvers.rounding import decimals, fixed

_SUM, _PRODUCT, _POWER, _ATOM = range(4)


def digits(number: t.Number) -> str:
    return fixed(number.value, decimals(number.value) or 0) if number.decimal else str(number.value)


def _rank(node: t.Node) -> int:
    match node:
        case t.Sum() | t.Negative():
            return _SUM
        case t.Number(value, decimal):
            return _SUM if value < 0 else _ATOM if decimal or value.denominator == 1 else _PRODUCT
        case t.Product() | t.Quotient():
            return _PRODUCT
        case t.Power() | t.Call("root", (_, t.Number())):
            return _POWER
    return _ATOM


def _at_least(rank: int, node: t.Node) -> str:
    return to_text(node) if _rank(node) >= rank else f"({to_text(node)})"


def to_text(node: t.Node) -> str:
    match node:
        case t.Number():
            return digits(node)
        case t.Name(name) | t.Constant(name):
            return name
        case t.Negative(operand):
            return "-" + _at_least(_PRODUCT, operand)
        case t.Sum(terms):
            signed = [t.split_sign(term) for term in terms]
            text = "".join(f" {'+-'[minus]} {_at_least(_PRODUCT, term)}" for minus, term in signed)
            return "-" * signed[0][0] + text[3:]
        case t.Product((first, *rest)):
            return "*".join([_at_least(_PRODUCT, first), *(_at_least(_POWER, f) for f in rest)])
        case t.Quotient(top, bottom):
            return f"{_at_least(_PRODUCT, top)}/{_at_least(_POWER, bottom)}"
        case t.Power(base, exponent):
            return f"{_at_least(_ATOM, base)}^{_at_least(_ATOM, exponent)}"
        case t.Call("root", (base, t.Number() as index)) if index.value.denominator == 1:
            return f"{_at_least(_ATOM, base)}^(1/{_at_least(_ATOM, index)})"
        case t.Call(function, arguments):
            return f"{function}({', '.join(map(to_text, arguments))})"
    assert isinstance(node, t.Piecewise)
    cases = (f"({to_text(v)}, {condition_text(c) if c else 'otherwise'})" for v, c in node.cases)
    return f"piecewise({', '.join(cases)})"


def condition_text(test: t.Test) -> str:
    if isinstance(test, t.Chain):
        rest = (f" {op} {to_text(right)}" for _, op, right in test.links())
        return to_text(test.operands[0]) + "".join(rest)
    parts = [
        condition_text(part) if isinstance(part, t.Chain) else f"({condition_text(part)})"
        for part in test.parts
    ]
    return f"not {parts[0]}" if test.op == "not" else f" {test.op} ".join(parts)
