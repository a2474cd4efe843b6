"""Grid search: the best of equally spaced nodes."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, partial
from typing import Any, ClassVar, NamedTuple

from extremum.solvers.formulas import Formula
from extremum.solvers.inputs import Positive
from extremum.solvers.interval import explaining
from extremum.solvers.interval.objective import Objective
from extremum.solvers.interval.search import Outcome, Search
from extremum.solvers.interval.written import Written, option, value_at
from extremum.solvers.limits import GRID_NODES
from extremum.solvers.problem import Solution
from extremum.solvers.questions import Column, Hand, TableForm
from extremum.solvers.rounding import rounded_float
from extremum.solvers.stepwise import Entry, Mistake, Numbers, Option, Results, Rules, Stop
from extremum.solvers.working import Item, Value, framed, head_and_tail, say, table
from extremum.solvers.working import math as latex

_MOST_DOTS = 41
_MOST_CONTENDERS = 12
# How many steps a node may be off and still be a slip.
_LONGEST_SLIP = 3


class GridSearch(Search):
    kind: ClassVar[str] = "grid-search"

    eps: Positive

    @property
    def accuracy(self) -> Formula:
        return self.eps

    @cached_property
    def n(self) -> int:
        rough = (self.landscape.b - self.landscape.a) / float(self.eps)
        GRID_NODES.check(rough - 1, "Use a larger eps, or a method that shrinks the interval.")
        quotient = (self.ends[1] - self.ends[0]) / self.precision.of(self.eps)
        n = math.ceil(quotient)
        return n - 1 if self.precision.at_most(quotient, n - 1) else n

    @cached_property
    def used(self) -> range:
        """The numbers of the nodes at which f has a value."""
        missing = self.landscape.undefined_ends
        return range(self.landscape.a in missing, self.n + (self.landscape.b not in missing))

    @cached_property
    def nodes(self) -> list[Fraction]:
        n, (a, b) = self.n, self.ends
        return [a + (b - a) * k / n for k in range(n + 1)]

    @cached_property
    def values(self) -> dict[int, Fraction]:
        # Rounded, an irrational end could fall just outside the domain, so it is put in as written.
        ends = {0: self.interval[0], self.n: self.interval[1]}
        return {
            k: self.precision.of(self.f.substitute({self.objective.name: ends[k]}))
            if k in ends and ends[k].fraction is None
            else self.precision.of(self.f, self.nodes[k])
            for k in self.used
        }

    @cached_property
    def best(self) -> int:
        """The leftmost of the best nodes."""
        if not self.used:
            raise OverflowError("f has no value at any node")
        sign, values = self.objective.sign, self.values
        least = min(sign * value for value in values.values())
        return next(k for k in self.used if self.precision.at_most(sign * values[k], least))

    def run(self) -> Solution:
        points = all(end.fraction is not None for end in self.interval)
        steps = [{"x": self.written(x, points)} for x in self.nodes]
        for k, value in self.values.items():
            steps[k]["f"] = self.written(value, points and self.f.is_rational)
        answer = {**steps[self.best], "iterations": self.n}
        return Solution(answer, self._explain, steps, self.landscape.warnings, self.n)

    def conventions(self) -> list[Item]:
        return [self.said("grid-search.conventions", best=say(f"grid-search.{self.goal}"))]

    def _explain(self) -> list[Item]:
        (a, b), best = self.interval, self.best
        points = [(self.nodes[k], value) for k, value in self.values.items()]
        h = float(self.nodes[1] - self.nodes[0])
        name = explaining.stem(self.objective.name)
        return [
            *explaining.unimodality(self.landscape),
            say("grid-search.set-up", x=name, a=a, b=b, eps=self.eps, n=self.n, h=h),
            table([latex("k"), *(c.label for c in self.table_form().columns)], self._lines()),
            say("grid-search.conclusion", best=say(f"grid-search.{self.goal}"), k=best),
            explaining.result(self.objective, self.nodes[best], self.values[best]),
            explaining.picture(
                self.landscape,
                (self.nodes[best], self.values[best]),
                points=points if len(points) <= _MOST_DOTS else (),
            ),
        ]

    def _lines(self) -> Iterator[list[Value] | None]:
        """The head and tail of the table, and the best node with its neighbours."""
        around = range(max(self.best - 2, 0), min(self.best + 2, self.n) + 1)
        ends = {k for k in head_and_tail(self.n + 1, 12, 4) if k is not None}
        shown = sorted(ends.union(around))
        for previous, k in zip([-1, *shown], shown, strict=False):
            if k > previous + 1:
                yield None
            value = float(self.values[k]) if k in self.values else None
            yield [k, float(self.nodes[k]), framed(value) if k == self.best else value]

    def table_form(self) -> TableForm:
        name = self.objective.name
        return TableForm("rows", (Column("x", name), Column("f", latex("f(<<x>>)", x=name))))

    def rules(self, digits: int) -> "GridRules":
        a, b = self.landscape.a, self.landscape.b
        return GridRules(self.objective, a, (b - a) / self.n, self.n, self.used, digits)

    def _best_of(
        self, nodes: Sequence[float], f: Callable[[float], float], sign: int, lean: float = 0
    ) -> Outcome | None:
        """`lean` favours the runner-up, to see whether rounding could make it the best."""
        try:
            values = {k: f(nodes[k]) for k in self.used}
        except ArithmeticError:
            return None
        k = min(values, key=lambda k: sign * values[k] + lean * (k == self.best))
        return Outcome(nodes[k], values[k], (k,))

    def by_hand(self, solution: Solution) -> Hand:
        digits, f, sign = self.decimals, self.objective, self.objective.sign
        write, exact = partial(rounded_float, digits=digits), list(map(float, self.nodes))
        rounded, h = list(map(write, exact)), write(exact[1] - exact[0])
        outcomes = [
            self._best_of(exact, f, sign, 10.0**-digits),
            self._best_of(rounded, partial(f.by_terms, digits=digits), sign),
        ]
        # The step may be rounded first and then added up.
        added = [write(rounded[0] + k * h) for k in range(self.n)] + rounded[-1:]
        for nodes in (rounded, added) if h and added != rounded else (rounded,):
            outcomes.append(self._best_of(nodes, lambda x: write(f(x)), sign))
        key = Outcome(exact[self.best], float(self.values[self.best]), (self.best,))
        return self.compared(key, outcomes)

    def mistakes(self) -> Mapping[str, Sequence[Mapping[str, Any]]]:
        nodes = list(map(float, self.nodes))
        outcomes = {code: self._best_of(nodes, f, f.sign) for code, f in self.objective.misread()}
        return {code: [outcome.answer] for code, outcome in outcomes.items() if outcome}


class State(NamedTuple):
    k: int = 0
    # The node above until this row's is entered.
    x: Written | None = None
    # The nodes, with their values, that may be the best so far.
    best: tuple[tuple[Written, Written], ...] = ()


@dataclass(frozen=True)
class GridRules(Rules[State]):
    objective: Objective
    a: float
    h: float
    n: int
    used: range
    digits: int

    def start(self) -> State:
        return State()

    def next_row(self, state: State) -> State:
        return State(state.k + 1, state.x, state.best)

    def options(self, state: State, column: str) -> Sequence[Option]:
        if column == "f":
            return [value_at(self.objective, state.x, self.digits)] if state.x else []
        rounded = rounded_float(self.h, self.digits)
        nodes = [option(self.a + state.k * h, 0, self.digits) for h in (self.h, rounded)]
        if state.x:
            nodes.append(option(state.x.value + self.h, state.x.error, self.digits))
        return nodes

    def enter(self, state: State, column: str, entry: Entry, memo: Any) -> State:
        written = Written(entry.value[0], entry.error[0])
        if column == "x" or state.x is None:
            return State(state.k, written, state.best)
        sign, known = self.objective.sign, (*state.best, (state.x, written))
        bound = min([sign * f.value + f.error for _, f in known])
        best = [(x, f) for x, f in known if sign * f.value - f.error * (1 + 1e-6) <= bound]
        if len(best) > _MOST_CONTENDERS:
            del best[len(best) // 2]
        return State(state.k, state.x, tuple(best))

    def stop(self, state: State) -> Stop:
        return "must" if state.k >= self.n else "may" if state.k == self.used[-1] else "must-not"

    def required(self, state: State, column: str) -> bool:
        return state.k in self.used

    def plausible(self, state: State, column: str, value: Numbers) -> bool:
        return column == "f" or abs(value[0] - self.a - state.k * self.h) <= _LONGEST_SLIP * self.h

    def results(self, state: State) -> Results:
        half = 10.0**-self.digits / 2
        answers = tuple({"x": x.value, "f": f.value} for x, f in state.best)
        errors = [(x.error + half, f.error + half) for x, f in state.best]
        return Results(answers, dict(zip("xf", map(max, zip(*errors, strict=True)), strict=False)))

    def mistakes(self) -> Sequence[Mistake[State]]:
        # Which node is taken for the best does not show in the table.
        misread = [(code, f) for code, f in self.objective.misread() if code != "maximised"]
        return [Mistake(code, replace(self, objective=f)) for code, f in misread]
