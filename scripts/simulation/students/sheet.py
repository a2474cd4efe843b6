"""What a student is told: the problem, the decimals and the printed conventions. Not the key."""

import re
from collections.abc import Iterator, Mapping
from functools import cached_property
from itertools import pairwise
from typing import Any

from simulation.students import formula
from simulation.students.formula import ZERO, Number, Tree

# Coefficients, one of "<=", ">=" and "=", and the right-hand side.
Constraint = tuple[list[Number], str, Number]


class Sheet:
    """Made from an entry of `problems` in class.json."""

    def __init__(self, entry: Mapping[str, Any]) -> None:
        self.problem: dict[str, Any] = entry["problem"]
        self.kind: str = self.problem["kind"]
        self.digits: int = entry.get("digits", 3)
        # The sentences of the statement, each with the values in its holes.
        self.says = dict(_sentences(entry["task"]))
        self.f = formula.parse(self.problem["f"])
        # The method minimises sign * f.
        self.sign = -1 if self.problem.get("goal") == "max" else 1
        self._floating: dict[int, Tree] = {}

    def floating(self, tree: Tree) -> Tree:
        """f or one of its derivatives, in floats."""
        if id(tree) not in self._floating:
            self._floating[id(tree)] = formula.floating(tree)
        return self._floating[id(tree)]

    def given(self, key: str, default: Number = ZERO) -> Number:
        return formula.number(self.problem[key]) if key in self.problem else default

    def listed(self, key: str) -> list[Number]:
        return [formula.number(entry) for entry in self.problem[key]]

    @cached_property
    def names(self) -> list[str]:
        text = " ".join([self.problem["f"], *self.problem.get("constraints", ())])
        found = set(re.findall(r"\b[a-z]+\d*\b", text)) - {*formula.CALCULATOR, *formula.CONSTANTS}
        return self.problem.get("vars") or sorted(found, key=lambda name: (len(name), name))

    @cached_property
    def gradient(self) -> list[Tree]:
        return [formula.derivative(self.f, name) for name in self.names]

    @cached_property
    def hessian(self) -> list[list[Tree]]:
        return [[formula.derivative(g, name) for name in self.names] for g in self.gradient]

    @cached_property
    def quadratic(self) -> bool:
        return not any(formula.words(entry) for row in self.hessian for entry in row)

    def linear(self, tree: Tree) -> tuple[list[Number], Number]:
        """The coefficients and the constant of a linear formula."""
        origin = dict.fromkeys(self.names, ZERO)
        slopes = [formula.value(formula.derivative(tree, name), origin) for name in self.names]
        return slopes, formula.value(tree, origin)

    @cached_property
    def constraints(self) -> list[Constraint]:
        """A chain is two constraints. x >= 0 goes without saying, and is left out."""
        found = []
        for text in self.problem["constraints"]:
            parts = re.split("(<=|>=|=)", text)
            for (left, right), sign in zip(pairwise(parts[::2]), parts[1::2], strict=True):
                if {left.strip(), right.strip()} not in [{"0", name} for name in self.names]:
                    row, constant = self.linear(formula.parse(f"{left} - ({right})"))
                    found.append((row, sign, -constant))
        return found


def _sentences(item: Any) -> Iterator[tuple[str, dict[str, Any]]]:
    if isinstance(item, dict):
        if "say" in item:
            yield item["say"], item.get("with", {})
        item = list(item.values())
    if isinstance(item, list):
        for part in item:
            yield from _sentences(part)
