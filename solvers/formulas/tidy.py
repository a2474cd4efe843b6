"""Building trees as a person would write them: no 1*x, no + 0, no - -2."""

from collections.abc import Callable, Iterable
from fractions import Fraction

from extremum.solvers.formulas import tree as t
from extremum.solvers.formulas.arithmetic import checked
from extremum.solvers.formulas.evaluate import rational_value
from extremum.solvers.formulas.sizes import check_growth
from extremum.solvers.rounding import decimals


def number(value: Fraction | int, decimal: bool = False) -> t.Number:
    """A number, kept as a decimal if asked and if its decimals end."""
    value = Fraction(value) if isinstance(value, int) else value
    return t.Number(value, decimal and bool(decimals(value)))


def has_decimal(node: t.Node) -> bool:
    return any(isinstance(part, t.Number) and part.decimal for part in t.walk(node))


def add(*terms: t.Node) -> t.Node:
    """The sum, with its numbers added up where the first of them stood."""
    kept: list[t.Node] = []
    total, decimal, place = t.ZERO.value, False, None
    for term in terms:
        for part in term.terms if isinstance(term, t.Sum) else (term,):
            if not isinstance(part, t.Number):
                kept.append(part)
            elif part.value:
                total = part.value if place is None else total + part.value
                decimal = decimal or part.decimal
                place = len(kept) if place is None else place
    if total and place is not None:
        kept.insert(place, number(total, decimal))
    return t.Sum(tuple(kept)) if len(kept) > 1 else kept[0] if kept else t.ZERO


def subtract(left: t.Node, right: t.Node) -> t.Node:
    return add(left, *map(t.negated, right.terms if isinstance(right, t.Sum) else (right,)))


def multiply(*factors: t.Node) -> t.Node:
    """The product, with its sign and its number in front."""
    kept: list[t.Node] = []
    coefficient, decimal = t.ONE.value, False
    stack = list(reversed(factors))
    while stack:
        match factor := stack.pop():
            case t.Number(value):
                # Fractions are slow, and most products have one number.
                coefficient = value if coefficient is t.ONE.value else coefficient * value
                decimal = decimal or factor.decimal
            case t.Negative(operand):
                coefficient = -coefficient
                stack.append(operand)
            case t.Product(parts):
                stack.extend(reversed(parts))
            case _:
                _join(kept, factor)
    if not kept or (not coefficient and not any(map(_is_improper, kept))):
        return number(coefficient, decimal)
    minus = coefficient.numerator < 0
    size = number(-coefficient if minus else coefficient, decimal)
    if size.value != 1 and len(kept) == 1 and isinstance(kept[0], t.Quotient) and size.value:
        above = number(size.value.numerator) if not size.decimal else size
        below = number(size.value.denominator) if not size.decimal else t.ONE
        node = divide(multiply(above, kept[0].top), multiply(below, kept[0].bottom))
    else:
        kept = kept if size.value == 1 else [size, *kept]
        node = kept[0] if len(kept) == 1 else t.Product(tuple(kept))
    return t.negated(node) if minus else node


def _is_improper(node: t.Node) -> bool:
    """Whether even zero times this has no value."""
    return any(
        part == t.INF or (isinstance(part, t.Quotient) and part.bottom == t.ZERO)
        for part in t.walk(node)
    )


def _name_power(node: t.Node) -> tuple[t.Name, Fraction] | None:
    match node:
        case t.Name():
            return node, Fraction(1)
        case t.Power(t.Name() as name, t.Number(count)) if count.denominator == 1 and count > 0:
            return name, count
    return None


def _join(factors: list[t.Node], factor: t.Node) -> None:
    """Append the factor, making x^2 of x*x."""
    if factors and (new := _name_power(factor)):
        for i, other in enumerate(factors):
            if (old := _name_power(other)) and old[0] == new[0]:
                factors[i] = t.Power(new[0], number(old[1] + new[1]))
                return
    factors.append(factor)


def split_coefficient(node: t.Node) -> tuple[t.Number, tuple[t.Node, ...]]:
    """The number in front of a tidy, unsigned node, and its other factors."""
    factors = node.factors if isinstance(node, t.Product) else (node,)
    return (factors[0], factors[1:]) if isinstance(factors[0], t.Number) else (t.ONE, factors)


def divide(top: t.Node, bottom: t.Node) -> t.Node:
    if bottom == t.ZERO:
        return t.Quotient(top, bottom)
    if top == t.ZERO and not _is_improper(bottom):
        return top
    (minus_top, top), (minus_bottom, bottom) = t.split_sign(top), t.split_sign(bottom)
    if isinstance(top, t.Quotient) and top.bottom != t.ZERO:
        bottom = multiply(top.bottom, bottom)
        top = top.top
    (a, above), (b, below) = split_coefficient(top), split_coefficient(bottom)
    node: t.Node = t.Quotient(top, bottom)
    if b.value:
        ratio = number(a.value / b.value, a.decimal or b.decimal)
        if not below and (not above or (a.decimal and ratio.decimal)):
            node = multiply(ratio, *above)
        elif ratio.value.denominator == 1 or not (a.decimal or b.decimal):
            top = multiply(number(ratio.value.numerator), *above)
            bottom = multiply(number(ratio.value.denominator), *below)
            node = top if bottom == t.ONE else t.Quotient(top, bottom)
    return t.negated(node) if minus_top != minus_bottom else node


def power(base: t.Node, exponent: t.Node) -> t.Node:
    if exponent == t.ONE:
        return base
    if exponent == t.ZERO and not _is_improper(base):
        return t.ONE
    if isinstance(base, t.Number) and exponent == t.TWO:  # the commonest case, and a safe one
        return number(checked(base.value * base.value), base.decimal)
    node = t.Power(base, exponent)
    if isinstance(base, t.Name) and isinstance(exponent, t.Number) and abs(exponent.value) < 100:
        return node
    return _folded(node)


def call(function: str, *arguments: t.Node) -> t.Node:
    return _folded(t.Call(function, arguments))


def _folded(node: t.Power | t.Call) -> t.Node:
    check_growth(node)
    value = rational_value(node)
    if value is None:
        return node
    rounds = isinstance(node, t.Call) and node.function == "round"
    return number(value, rounds or has_decimal(node))


def rebuild(node: t.Node, change: Callable[[t.Node], t.Node]) -> t.Node:
    """The tidy node over the changed children."""

    def each(parts: Iterable[t.Node]) -> list[t.Node]:
        return [change(part) for part in parts]

    match node:
        case t.Negative(operand):
            return t.negated(change(operand))
        case t.Sum(terms):
            return add(*each(terms))
        case t.Product(factors):
            return multiply(*each(factors))
        case t.Quotient(top, bottom):
            return divide(change(top), change(bottom))
        case t.Power(base, exponent):
            return power(change(base), change(exponent))
        case t.Call(function, arguments):
            return call(function, *each(arguments))
        case t.Piecewise(cases):
            return t.Piecewise(
                tuple((change(value), test and t.map_test(test, change)) for value, test in cases)
            )
    return node
