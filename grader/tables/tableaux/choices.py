"""What the sheet allows a student to do with a tableau: which pivots to take, and when to stop."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Literal

from extremum.grader.tables.tableaux.values import NOISE, RHS, Exchange, F, Number, Values, W
from extremum.solvers.linear.method import Status
from extremum.solvers.rounding import rounded_float

Fault = Literal["entering", "leaving"]


def sign(number: Number) -> int:
    """Zero for what may be only the residue of rounding."""
    if abs(number.value) <= 2 * number.error + NOISE:
        return 0
    return 1 if number.value > 0 else -1


@dataclass(frozen=True)
class Choices:
    artificial: Collection[str]
    digits: int
    # The sign of a cost that may enter in phase two; +1 replays a named mistake.
    improving: int = -1

    def _shortfalls(self, values: Values) -> tuple[bool, bool]:
        """Whether w > 0, by its corner and by its variables. After a slip the two may differ."""
        if not self.artificial:
            return False, False
        basic = (name for name in values.basis if name in self.artificial)
        return bool(sign(values.entries[W, RHS])), any(sign(values.entries[n, RHS]) for n in basic)

    def in_phase_one(self, values: Values) -> bool:
        return all(self._shortfalls(values))

    def cost_signs(self, values: Values, row: str = F) -> dict[str, int]:
        real = (name for name in values.free if name not in self.artificial)
        return {name: sign(values.entries[row, name]) for name in real}

    def is_infeasible(self, values: Values) -> bool:
        """After a slip, phase one may also be stuck in a column that has no pivot."""
        columns = [name for name, s in self.cost_signs(values, W).items() if s < 0]
        stuck = any(all(sign(values.entries[i, j]) <= 0 for i in values.basis) for j in columns)
        return any(self._shortfalls(values)) and (stuck or not columns)

    def ending(self, values: Values) -> Status | None:
        """The outcome, if phase two may stop here."""
        if self.in_phase_one(values):
            return None
        columns = [name for name, s in self.cost_signs(values).items() if s == self.improving]
        if not columns:
            return "optimal"
        return "unbounded" if any(self.is_open(values, name) for name in columns) else None

    def is_open(self, values: Values, column: str) -> bool:
        signs = ((name, sign(values.entries[name, column])) for name in values.basis)
        return not any(s > 0 or (s and name in self.artificial) for name, s in signs)

    def is_redundant(self, values: Values, name: str) -> bool:
        """Whether this is an artificial variable with a row of zeros."""
        columns = (column for column in (*values.free, RHS) if column not in self.artificial)
        return name in self.artificial and not any(sign(values.entries[name, j]) for j in columns)

    def fault(self, values: Values, exchange: Exchange) -> Fault | None:
        (entering, leaving), entries = exchange, values.entries
        if (leaving, entering) not in entries:
            return "entering"
        pivot, side = entries[leaving, entering].value, entries[leaving, RHS]
        if leaving in self.artificial and pivot and not self.in_phase_one(values):
            return None  # it is driven out at zero, which any nonzero entry can do
        if pivot < 0 and sign(side) < 0:
            return None  # an earlier error has left the feasible set, and this leads back
        if not self._may_enter(values, entering):
            return "entering"
        return None if pivot > NOISE and self._has_least_ratio(values, exchange) else "leaving"

    def _may_enter(self, values: Values, name: str) -> bool:
        entries = values.entries
        if self.artificial and entries[W, name].value < -NOISE:
            return True
        if self.in_phase_one(values) or name in self.artificial:
            return False
        cost = entries[F, name]
        if cost.value * self.improving > NOISE:
            return True
        # At an optimum, a zero cost leads to another optimal vertex.
        return not sign(cost) and self.ending(values) == "optimal"

    def _has_least_ratio(self, values: Values, exchange: Exchange) -> bool:
        (entering, leaving), entries = exchange, values.entries

        def ratio(name: str) -> float:
            quotient = entries[name, RHS].value / entries[name, entering].value
            return rounded_float(quotient, self.digits)

        rivals = [ratio(name) for name in values.basis if sign(entries[name, entering]) > 0]
        # A negative side comes from an earlier error, and its row may be passed over.
        own = ratio(leaving)
        return all(own <= rival or rival < 0 <= own for rival in rivals)
