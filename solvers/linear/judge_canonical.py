"""Whether c, A and b are a canonical form of the program, however its rows are written."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from extremum.solvers.linear.judge_optimum import typed_values
from extremum.solvers.linear.program import ONE, Vector, echelon, negated
from extremum.solvers.linear.standard import StandardForm
from extremum.solvers.questions import RIGHT, WRONG, Standard, Verdict


def judge_canonical(
    form: StandardForm, key: str, given: Mapping[str, Any], standard: Standard
) -> Verdict | None:
    typed = [typed_values(row) for row in given.get("A", ())]
    rows = [row for row in typed if row and len(row) == len(form.names)]
    if not len(rows) == len(typed) == len(form.A):
        rows = []
    order = _column_order(form, rows)
    judge = _Judge(form, standard, [tuple(row[j] for j in order) for row in rows])
    if key == "A":
        return RIGHT if judge.matrix_is_right() else WRONG
    vector = typed_values(given[key])
    if vector is None or len(vector) != len(standard.answer[key]):
        return WRONG
    if key == "c":
        return RIGHT if judge.costs_are_right(tuple(vector[j] for j in order)) else WRONG
    if not rows:
        return None
    return RIGHT if judge.sides_are_right(vector) else WRONG


def _column_order(form: StandardForm, rows: Sequence[Vector]) -> list[int]:
    """The second part of a free variable may stand anywhere; this puts it after the first."""
    order, columns = list(range(len(form.names))), list(zip(*rows, strict=True))
    for plus, _ in form.parts.values() if rows else ():
        place = form.names.index(plus)
        twin = next(
            (j for j in order[place + 1 :] if columns[j] == negated(columns[order[place]])), None
        )
        if twin is not None:
            order.remove(twin)
            order.insert(place + 1, twin)
    return order


@dataclass(frozen=True)
class _Judge:
    form: StandardForm
    standard: Standard
    rows: Sequence[Vector]

    @property
    def _given(self) -> int:
        """The number of columns before the slacks."""
        return len(self.form.names) - len(self.form.slacks)

    def _close(self, typed: Vector, right: Vector, factor: Fraction = ONE) -> bool:
        pairs = ((a, factor * b) for a, b in zip(typed, right, strict=True))
        return all(a == b or abs(a - b) <= self.standard.allowance(b) for a, b in pairs)

    def costs_are_right(self, c: Vector) -> bool:
        kept = self.form.program.maximise and self._close(c, self.form.c, -ONE)
        return kept or self._close(c, self.form.c)

    def _factor(self, typed: Vector, right: Vector) -> Fraction | None:
        """What the right row was multiplied by, if it was."""
        largest = max(range(len(right)), key=lambda j: abs(right[j]))
        guess = typed[largest] / right[largest] if right[largest] else ONE
        if guess and typed == tuple(guess * value for value in right):
            return guess
        # Rounding is allowed for, unless the row is scaled down until anything would pass.
        factors = [ONE, -ONE, *([guess] if abs(typed[largest]) >= Fraction(1, 2) else [])]
        return next((k for k in factors if self._close(typed, right, k)), None)

    def _same_row(self, typed: int, right: int, b: Vector | None, with_slack: bool) -> bool:
        cut, ours, theirs = self._given, self.form.A[right], self.rows[typed]
        sides = ((b[typed],), (self.form.b[right],)) if b else ((), ())
        factor = self._factor(theirs[:cut] + sides[0], ours[:cut] + sides[1])
        if factor is None or not with_slack:
            return factor is not None
        # A slack may have any size, since a row can be scaled before it is added.
        signs = [entry > 0 for entry in theirs[cut:] if entry]
        return signs == [factor * entry > 0 for entry in ours[cut:] if entry]

    def _row_by_row(self, b: Vector | None) -> bool:
        slacks = list(zip(*self.rows, strict=True))[self._given :]
        return all(sum(map(bool, column)) == 1 for column in slacks) and _paired(
            len(self.rows), lambda typed, right: self._same_row(typed, right, b, True)
        )

    def matrix_is_right(self) -> bool:
        if not self.rows:
            return False
        return self._row_by_row(None) or echelon(self.rows) == echelon(self.form.A)

    def sides_are_right(self, b: Vector) -> bool:
        if self.matrix_is_right():
            ours = [(*row, side) for row, side in zip(self.form.A, self.form.b, strict=True)]
            theirs = [(*row, side) for row, side in zip(self.rows, b, strict=True)]
            return self._row_by_row(b) or echelon(theirs) == echelon(ours)
        # A slip in A is not charged again: a row that is recognisable must still fit its side.
        count = len(b)
        known = [any(self._same_row(i, k, None, False) for k in range(count)) for i in range(count)]

        def fits(typed: int, right: int) -> bool:
            if self._same_row(typed, right, b, False):
                return True
            unscaled = self._close((b[typed],), (self.form.b[right],))
            return unscaled and (typed == right or not known[typed])

        return _paired(count, fits)


def _paired(count: int, fits: Callable[[int, int], bool]) -> bool:
    """Whether each typed row can have a right row of its own, by augmenting paths."""
    owner: dict[int, int] = {}

    def place(typed: int, tried: set[int]) -> bool:
        for right in (*range(typed, count), *range(typed)):
            if right not in tried and fits(typed, right):
                tried.add(right)
                if right not in owner or place(owner[right], tried):
                    owner[right] = typed
                    return True
        return False

    return all(place(typed, set()) for typed in range(count))
