"""The tree of a formula, in the author's order."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache


@dataclass(frozen=True, slots=True)
class Number:
    value: Fraction
    decimal: bool = False  # printed as 0.5, not as 1/2; never set on a whole number


@dataclass(frozen=True, slots=True)
class Name:
    name: str


@dataclass(frozen=True, slots=True)
class Constant:
    name: str  # pi, e or inf


@dataclass(frozen=True, slots=True)
class Negative:
    operand: Node


@dataclass(frozen=True, slots=True)
class Sum:
    terms: tuple[Node, ...]


@dataclass(frozen=True, slots=True)
class Product:
    factors: tuple[Node, ...]


@dataclass(frozen=True, slots=True)
class Quotient:
    top: Node
    bottom: Node


@dataclass(frozen=True, slots=True)
class Power:
    base: Node
    exponent: Node


@dataclass(frozen=True, slots=True)
class Call:
    function: str
    arguments: tuple[Node, ...]


@dataclass(frozen=True, slots=True)
class Piecewise:
    """The value of the first case whose test holds. A test of None means "otherwise"."""

    cases: tuple[tuple[Node, Test | None], ...]


@dataclass(frozen=True, slots=True)
class Chain:
    operands: tuple[Node, ...]
    ops: tuple[str, ...]

    def links(self) -> Iterator[tuple[Node, str, Node]]:
        return zip(self.operands, self.ops, self.operands[1:], strict=False)


@dataclass(frozen=True, slots=True)
class Logic:
    op: str  # and, or, not
    parts: tuple[Test, ...]


Node = Number | Name | Constant | Negative | Sum | Product | Quotient | Power | Call | Piecewise
Test = Chain | Logic

ZERO, ONE, TWO = Number(Fraction(0)), Number(Fraction(1)), Number(Fraction(2))
PI, E, INF = Constant("pi"), Constant("e"), Constant("inf")


def children(node: Node | Test) -> tuple[Node | Test, ...]:
    match node:
        case Number() | Name() | Constant():
            return ()
        case Sum(parts) | Product(parts) | Call(_, parts) | Chain(parts, _):
            return parts
        case Negative(operand):
            return (operand,)
        case Quotient(first, second) | Power(first, second):
            return first, second
        case Piecewise(cases):
            return tuple(part for case in cases for part in case if part is not None)
    return node.parts


def walk(node: Node | Test) -> Iterator[Node | Test]:
    """Every node, parents first, left to right."""
    stack = [node]
    while stack:
        current = stack.pop()
        yield current
        stack.extend(reversed(children(current)))


def summands(node: Node) -> list[Node]:
    if isinstance(node, Sum):
        return [inner for term in node.terms for inner in summands(term)]
    if isinstance(node, Negative) and isinstance(node.operand, Sum):
        return [Negative(term) for term in summands(node.operand)]
    return [node]


def names_in(node: Node | Test) -> set[str]:
    return {part.name for part in walk(node) if isinstance(part, Name)}


def map_test(test: Test, change: Callable[[Node], Node]) -> Test:
    if isinstance(test, Chain):
        return Chain(tuple(map(change, test.operands)), test.ops)
    return Logic(test.op, tuple(map_test(part, change) for part in test.parts))


def negated(node: Node) -> Node:
    if isinstance(node, Number):
        return Number(-node.value, node.decimal)
    return node.operand if isinstance(node, Negative) else Negative(node)


def split_sign(node: Node) -> tuple[bool, Node]:
    """Whether the node is written with a minus in front, and the node without it."""
    negative = False
    while isinstance(node, Negative) or (isinstance(node, Number) and node.value.numerator < 0):
        negative, node = not negative, negated(node)
    return negative, node


def natural_order(names: Iterable[str]) -> tuple[str, ...]:
    """The distinct names as x, y, z and x1, x2, ... x10."""

    def key(name: str) -> tuple[str, int, str]:
        stem, index = split_index(name)
        return stem.lower(), int(index or -1), name

    return tuple(sorted(set(names), key=key))


_INDEXED = re.compile(r"(.+?)_?([0-9]+)")


@lru_cache(maxsize=1024)
def split_index(name: str) -> tuple[str, str]:
    """Both x12 and x_12 as ("x", "12")."""
    found = _INDEXED.fullmatch(name)
    return (found[1], found[2]) if found else (name, "")
