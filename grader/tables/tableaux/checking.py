"""Checks the entries of one tableau, against the exact ones and the student's own before."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import NamedTuple

from extremum.grader.tables.cells import Cell
from extremum.grader.tables.tableaux.values import (
    NOISE,
    RHS,
    Entries,
    Exchange,
    F,
    Number,
    Place,
    Values,
    W,
    pivoted,
    priced,
    through_new_entries,
)
from extremum.solvers.rounding import rounded_float

# A tiny rounded pivot would otherwise let any number pass.
_WIDEST = 0.1
_MOST_WRONG = 0.4


class Check(NamedTuple):
    place: Place
    cell: Cell
    expected: float
    right: bool
    # Whether it is also the entry of the exact tableau, rounding aside.
    exact: bool

    @property
    def wrong(self) -> bool:
        return self.cell.value is not None and not self.right


@dataclass(frozen=True)
class Checked:
    checks: tuple[Check, ...]
    # What the student may go on from: the numbers as written, then with their slips put right.
    readings: tuple[Values, ...]
    made_up: bool = False

    @property
    def errors(self) -> int:
        return sum(check.wrong for check in self.checks)


@dataclass(frozen=True)
class Checker:
    digits: int
    # Per last row, the cost of each variable, and minus the constant term under RHS.
    costs: Mapping[str, Mapping[str, float]]
    # The instructor's own tolerance around a right value, where there is one.
    allowance: Callable[[float], float] | None = None

    def fits(self, value: float, option: Number) -> bool:
        size, gap = abs(option.value), abs(value - option.value)
        if not size < 1e300:
            return False
        carried = min(option.error, _WIDEST * (1 + size))
        if gap <= (10.0**-self.digits + carried) * (1 + NOISE) + size * 1e-12:
            return True
        return self.allowance is not None and gap <= self.allowance(option.value)

    def check(
        self,
        cells: Mapping[Place, Cell],
        exact: Values,
        before: Sequence[Values],
        exchange: Exchange | None,
    ) -> Checked | None:
        """`exact` names the rows and columns, and has no entries if that is no basis.

        None if nothing says what the entries should be.
        """
        if all(_equal(cell, exact.entries.get(place)) for place, cell in cells.items()):
            checks = (Check(p, c, exact.entries[p].value, True, True) for p, c in cells.items())
            return Checked(tuple(checks), (exact,))
        steps = [pivoted(values, exchange) for values in before]
        expected = dict(exact.entries)
        for step in reversed(steps):
            expected |= step
        if not all(place in expected for place in cells):
            return None
        # What is not written, or was miswritten, was perhaps worked out rightly and rounded.
        rounded = {place: self._rounded(number) for place, number in expected.items()}
        own = rounded | self._own(cells, expected, exact.entries)
        if exchange and before and exchange.leaving not in exact.free:
            # The column that phase one drops may also have come from the rounded inverse.
            for place in [place for place in rounded if place[1] == exchange.leaving]:
                for number in through_new_entries(before[0], exchange, rounded, place):
                    own[place] = self._rounded(number)
        written = Values(exact.basis, exact.free, own)

        def from_before(place: Place) -> Iterator[Number]:
            return (entries[place] for entries in (exact.entries, *steps) if place in entries)

        def from_any(place: Place) -> Iterator[Number]:
            yield from from_before(place)
            if exchange:
                for values in before:
                    yield from through_new_entries(values, exchange, own, place)
                    yield from through_new_entries(values, exchange, rounded, place)
            if place[0] in self.costs:
                yield priced(written, self.costs[place[0]], place[1])

        def checked(options: Callable[[Place], Iterator[Number]]) -> tuple[Check, ...]:
            return tuple(
                self._cell(place, cell, expected[place], options(place), exact.entries.get(place))
                for place, cell in cells.items()
            )

        found = checked(from_any)
        if made_up := _is_made_up(found):
            found = checked(from_before)
        kept = {c.place: own[c.place] for c in found}
        slips = {c.place: expected[c.place] for c in found if c.wrong}
        readings = chain([] if made_up else [kept], [kept | slips] if slips else [])
        return Checked(found, tuple(self._completed(exact, e) for e in readings), made_up)

    def _rounded(self, number: Number) -> Number:
        value = rounded_float(number.value, self.digits)
        return Number(value, number.error + abs(value - number.value))

    def _own(self, cells: Mapping[Place, Cell], expected: Entries, exact: Entries) -> Entries:
        """The written numbers, each with the error of its rounding."""
        half = 10.0**-self.digits / 2
        own = {}
        for place, cell in cells.items():
            if cell.value:
                right = expected[place]
                precise = _equal(cell, exact.get(place)) or (
                    not right.error and _equal(cell, right)
                )
                own[place] = Number(cell.value[0], 0.0 if precise else half)
        return own

    def _cell(
        self,
        place: Place,
        cell: Cell,
        expected: Number,
        options: Iterator[Number],
        exact: Number | None,
    ) -> Check:
        value = cell.value[0] if cell.value else None
        fit = None if value is None else next((o for o in options if self.fits(value, o)), None)
        if value is None or fit is None:
            return Check(place, cell, expected.value, False, False)
        as_exact = exact is not None and self.fits(value, Number(exact.value, fit.error))
        return Check(place, cell, expected.value, True, as_exact)

    def _completed(self, shape: Values, entries: Entries) -> Values:
        """With the last row of the other phase too."""
        values = Values(shape.basis, shape.free, entries)
        for row, costs in self.costs.items():
            if (row, RHS) not in entries:
                entries |= {(row, j): priced(values, costs, j) for j in (*shape.free, RHS)}
        return values


def _equal(cell: Cell, right: Number | None) -> bool:
    if cell.value is None or right is None:
        return False
    return abs(cell.value[0] - right.value) <= 1e-13 * (1 + abs(right.value))


def _is_made_up(checks: Sequence[Check]) -> bool:
    """Much of it is wrong, or most of its point is, or it has false zeros that save work."""
    wrong = [check for check in checks if check.wrong]
    if len(wrong) < 2:
        return False
    sides = [check.wrong for check in checks if check.place[1] == RHS]
    zeros = sum(check.cell.value == (0,) for check in wrong)
    body = any(check.place[0] not in (W, F) for check in wrong)
    return (
        (body and len(wrong) > _MOST_WRONG * len(checks))
        or sum(sides) > max(1, len(sides) / 2)
        or zeros > 1
    )
