"""What each cell of a table with two probes may hold, given the student's earlier cells."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from extremum.solvers.interval.bracketing import Row, Scheme
from extremum.solvers.interval.objective import Objective
from extremum.solvers.interval.written import Written, by_steps, copy_of, option, value_at
from extremum.solvers.stepwise import Entry, Mistake, Numbers, Option, Results, Rules, Stop

COLUMNS = Row._fields
# A probe this close to the far end, as a share of the interval, would cut nearly all of it away.
_LEAST_PART = 0.2
# An error bound of this many eps is a row or two from the end, so no slip can save much work.
_NEARLY_DONE = 3


class State(NamedTuple):
    k: int = 0
    above: Row | None = None
    cells: tuple[Written, ...] = ()
    # Whether this row works in the left part of the interval above.
    left: bool = True
    # The scheme that the student has turned out to follow, if not the right one.
    scheme: Scheme | None = None


@dataclass(frozen=True)
class BracketRules(Rules[State]):
    objective: Objective
    scheme: Scheme
    ends: tuple[float, float]
    digits: int
    wrong_schemes: tuple[tuple[str, Scheme], ...] = ()
    # Whether `scheme` is itself a mistaken one.
    mistaken: bool = False
    _usual: dict[Scheme, Sequence[Scheme]] = field(default_factory=dict, compare=False)

    def start(self) -> State:
        return State()

    def next_row(self, state: State) -> State:
        return State(state.k + 1, _row(state), scheme=state.scheme)

    def enter(self, state: State, column: str, entry: Entry, memo: Any) -> State:
        cells = (*state.cells, Written(entry.value[0], entry.error[0]))
        left = memo if column == "a" else state.left
        scheme = self.scheme if self.mistaken else state.scheme
        return State(state.k, state.above, cells, left, scheme)

    def options(self, state: State, column: str) -> Iterator[Option]:
        above, digits, second = state.above, self.digits, column in ("b", "x2", "f2")
        if column[0] == "f":
            yield from self._values(state, second)
        elif column[0] == "x":
            for probe, error in self._probes(state, second):
                yield option(probe, error, digits)
        elif above is None:
            yield option(self.ends[second], 0, digits, True)
        else:
            for left in [state.left] if second else self._sides(above):
                yield copy_of(above.part(left)[second], digits, left)

    def forks(self, column: str) -> bool:
        return column == "a"

    def unusual(self, state: State, column: str) -> Sequence[Option]:
        if column[0] != "f":
            return ()
        return by_steps(self.objective, state.cells[2 + (column == "f2")], self.digits)

    def _scheme(self, state: State) -> Scheme:
        return self.scheme if self.mistaken else state.scheme or self.scheme

    def _sides(self, row: Row) -> list[bool]:
        """Which parts may be kept. Rounding keeps the order, so only equal values allow both."""
        lead = self.objective.sign * (row.f1.value - row.f2.value)
        if abs(lead) < (row.f1.error + row.f2.error) * (1 - 1e-3):
            return [lead <= 0, lead > 0]
        return [lead <= 0]

    def _probes(self, state: State, second: bool) -> Iterator[tuple[float, float]]:
        """Each usual formula's value for the probe, and the error carried into it."""
        scheme, (a, b, *done) = self._scheme(state), state.cells
        if scheme not in self._usual:
            self._usual[scheme] = scheme.usual(self.digits)
        for usual in self._usual[scheme]:
            yield usual.probes(state.k, a.value, b.value)[second], max(a.error, b.error)
        if second:
            yield a.value + b.value - done[0].value, a.error + b.error + done[0].error
        if state.above and scheme.keeps_probe:
            kept = state.above.part(state.left)[2]
            if second == state.left or self._closing(state) != "must-not":
                yield kept
            if not second and state.left:
                yield a.value + b.value - kept.value, a.error + b.error + kept.error
        elif not scheme.keeps_probe:
            x1, x2 = scheme.probes(state.k, a.value, b.value)
            if second:
                yield done[0].value + x2 - x1, done[0].error
            if self._closing(state) != "must-not":
                yield _middle(a, b)

    def _values(self, state: State, second: bool) -> Iterator[Option]:
        scheme, x = self._scheme(state), state.cells[2 + second]
        kept = state.above.part(state.left) if state.above and scheme.keeps_probe else None
        # A value that was copied with its probe needs no computing.
        copied = kept is not None and second == state.left and kept[2] == x
        if kept and copied:
            yield copy_of(kept[3], self.digits)
        yield value_at(self.objective, x, self.digits)
        closing = self._closing(state) != "must-not"
        if kept and not copied and (closing or second == state.left):
            yield copy_of(kept[3], self.digits)
        if closing and not scheme.keeps_probe:
            yield value_at(self.objective, _middle(*state.cells[:2]), self.digits)
        if state.cells[4:] and scheme.is_last(state.k):
            yield copy_of(state.cells[4], self.digits)

    def _small(self, state: State, a: Written, b: Written) -> Stop:
        """Whether an interval meets the stopping rule."""
        scheme = self._scheme(state)
        excess = scheme.size(a.value, b.value) - scheme.eps
        doubt = scheme.size(0, a.error + b.error) + 10.0**-self.digits / 2 + scheme.eps * 1e-4
        return "must-not" if excess > doubt else "must" if excess < -doubt else "may"

    def _closing(self, state: State) -> Stop:
        """Whether the row being entered is the closing one, in which a and b are enough."""
        if not self.scheme.closes:
            return "must" if self._scheme(state).is_last(state.k) else "must-not"
        return self._small(state, state.cells[0], state.cells[1])

    def _parts(self, state: State, row: Row) -> list[tuple[Written, ...]]:
        """The parts that may be kept, if they may be the last; otherwise all that may be kept."""
        parts = [row.part(left) for left in self._sides(row)]
        return [p for p in parts if self._small(state, p[0], p[1]) != "must-not"] or list(parts)

    def _may_end(self, state: State, row: Row) -> bool:
        a, b, *_ = self._parts(state, row)[0]
        return self.scheme.closes and self._small(state, a, b) != "must-not"

    def stop(self, state: State) -> Stop:
        closing = self._closing(state)
        if closing == "must-not" and self._may_end(state, _row(state)):
            return "may"  # the closing row is optional
        return closing

    def required(self, state: State, column: str) -> bool:
        if column in ("a", "b"):
            return not (state.above and self._may_end(state, state.above))
        # The last row of a Fibonacci search is like a closing one: both probes are the kept one.
        return len(state.cells) < 2 or self._closing(state) == "must-not"

    def plausible(self, state: State, column: str, value: Numbers) -> bool:
        if column[0] == "f":
            return True
        if column[0] == "x":
            a, b = state.cells[0].value, state.cells[1].value
        elif state.above:
            a, b = (end.value for end in state.above.part(self._side(state, column))[:2])
        else:
            a, b = self.ends
        scheme = self._scheme(state)
        bound, first = scheme.size(a, b) / scheme.eps, scheme.size(*self.ends) / scheme.eps
        if bound <= _NEARLY_DONE and bound * bound <= first:  # and half of the rows are behind
            return True
        left_over = b - value[0] if column in ("a", "x1") else value[0] - state.cells[0].value
        return left_over >= (1 if column[0] == "x" else 2) * _LEAST_PART * (b - a)

    def _side(self, state: State, column: str) -> bool:
        return self._sides(state.above)[0] if state.above and column == "a" else state.left

    def results(self, state: State) -> Results:
        row, scheme, closing = _row(state), self._scheme(state), self._closing(state)
        # Each final point, with the value that the table gives it.
        finals: list[tuple[Written, Written | None]] = []
        if not scheme.closes and closing == "must":
            finals += [(row.x1, row.f1), (row.x2, row.f2), (_middle(row.a, row.b), None)]
        elif closing != "must-not" or (state.above and self._may_end(state, state.above)):
            kept = state.above.part(state.left) if state.above and scheme.keeps_probe else None
            finals.append((kept[2], kept[3]) if kept else (_middle(row.a, row.b), None))
        if closing != "must":
            for a, b, x, f in self._parts(state, row):
                finals.append((x, f) if scheme.keeps_probe else (_middle(a, b), None))
        answers, tolerance = [], {"x": 0.0, "f": 0.0}
        for x, written in finals:
            computed = value_at(self.objective, x, self.digits)
            values = [written.value] if written else self.objective.by_steps(x.value, self.digits)
            answers += [{"x": x.value, "f": value} for value in (computed.value[0], *values)]
            tolerance["x"] = max(tolerance["x"], x.error + 10.0**-self.digits / 2)
            tolerance["f"] = max(tolerance["f"], computed.tolerance[0])
        return Results(tuple(answers), tolerance)

    def mistakes(self) -> Sequence[Mistake[State]]:
        misread = {code: replace(self, objective=f) for code, f in self.objective.misread()}
        return [
            Mistake("wrong-part", misread["maximised"], habit=False),
            *(Mistake(code, rules) for code, rules in misread.items()),
            *(
                Mistake(code, replace(self, scheme=scheme, mistaken=True))
                for code, scheme in self.wrong_schemes
            ),
        ]


def _row(state: State) -> Row:
    if len(state.cells) < len(COLUMNS):
        raise ArithmeticError("f has no value at a probe that was left blank")
    return Row(*state.cells)


def _middle(a: Written, b: Written) -> Written:
    return Written((a.value + b.value) / 2, (a.error + b.error) / 2)
