"""Draws a template's parameters in random order, never the same values twice."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from extremum.generator.chance import Chance
from extremum.generator.parameters import Options, Values
from extremum.generator.template import Case, Row, Template
from extremum.solvers.errors import InputError, LimitError, located
from extremum.solvers.formulas import Condition, Formula
from extremum.solvers.limits import DRAWS


@dataclass(frozen=True)
class Draw:
    case: Case
    values: Values
    # The label of the table row that it builds on, if any.
    row: str = ""


def describe(values: Values) -> str:
    return ", ".join(f"{name} = {value.text}" for name, value in values.items())


@dataclass(slots=True)
class _Branch:
    """One choice in the tree of all draws. Knowing what is used up makes counts exact."""

    count: int
    spent: set[int] = field(default_factory=set)
    children: dict[int, "_Branch"] = field(default_factory=dict)

    @property
    def exhausted(self) -> bool:
        return len(self.spent) >= self.count

    def pick(self, chance: Chance) -> int:
        index = chance.below(self.count - len(self.spent))
        for spent in sorted(self.spent):
            index += spent <= index
        return index

    def child(self, index: int, count: int) -> "_Branch":
        if index not in self.children:
            self.children[index] = _Branch(count)
        return self.children[index]


class Draws:
    """The draws that meet `require`. They end when all are used up, or at the limit."""

    def __init__(self, template: Template, chance: Chance, row: Row) -> None:
        self._cases, self._chance, self._row = template.cases, chance, row
        self._due = [self._schedule(case) for case in self._cases]
        self._root = _Branch(len(self._cases))
        # How often each condition failed, and the first values that failed it.
        self.unmet: Counter[str] = Counter()
        self.examples: dict[str, str] = {}

    @property
    def exhausted(self) -> bool:
        return self._root.exhausted

    def __iter__(self) -> Iterator[Draw]:
        misses = 0
        while not self.exhausted and misses < DRAWS.most:
            if draw := self._next():
                misses = 0
                yield draw
            else:
                misses += 1

    @staticmethod
    def _schedule(case: Case) -> dict[str | None, list[Condition]]:
        """Each condition is tested as soon as its last parameter is known."""
        due: dict[str | None, list[Condition]] = {}
        for condition in case.require:
            used = [name for name in case.parameters if name in condition.names]
            due.setdefault(used[-1] if used else None, []).append(condition)
        return due

    def _next(self) -> Draw | None:
        path = [(self._root, self._root.pick(self._chance))]
        draw = self._descend(path)
        for branch, index in reversed(path):
            branch.spent.add(index)
            branch.children.pop(index, None)
            if not branch.exhausted:
                break
        return draw

    def _descend(self, path: list[tuple[_Branch, int]]) -> Draw | None:
        case, due = self._cases[path[0][1]], self._due[path[0][1]]
        values = dict(self._row.values)
        if not self._meets(due.get(None, []), values):
            return None
        for name, parameter in case.parameters.items():
            try:
                value = self._choose(parameter.options(values), path)
            except LimitError:
                with located(f"params.{name}"):
                    raise
            except (InputError, ArithmeticError) as error:
                self._note(f"params.{name} has a value ({error})", values)
                return None
            if value is None:
                return None
            values[name] = value
            if not self._meets(due.get(name, []), values):
                return None
        return Draw(case, values, self._row.label)

    def _choose(self, options: Options, path: list[tuple[_Branch, int]]) -> Formula | None:
        if options.count <= 1:
            return options.value(0) if options.count else None
        parent, index = path[-1]
        branch = parent.child(index, options.count)
        path.append((branch, branch.pick(self._chance)))
        return options.value(path[-1][1])

    def _meets(self, conditions: list[Condition], values: Values) -> bool:
        for condition in conditions:
            if not meets(condition, values):
                self._note(condition.text, values)
                return False
        return True

    def _note(self, condition: str, values: Values) -> None:
        if not self.unmet[condition]:
            self.examples[condition] = describe(values)
        self.unmet[condition] += 1


def meets(condition: Condition, values: Values) -> bool:
    try:
        return condition.holds(values)
    except ArithmeticError:
        return False
