"""Goes through a student's tableaux in order, and works out what each step was."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction

from extremum.grader.tables.cells import BLANK, Cell
from extremum.grader.tables.tableaux.checking import Checked, Checker
from extremum.grader.tables.tableaux.choices import Choices, Fault
from extremum.grader.tables.tableaux.layouts import Layout, by_labels, by_position
from extremum.grader.tables.tableaux.values import RHS, Exchange, F, Number, Place, Values, W
from extremum.grader.tables.tableaux.written import Written
from extremum.solvers.linear.method import Status
from extremum.solvers.linear.standard import StandardForm
from extremum.solvers.linear.tableau import Tableau


@dataclass(frozen=True)
class Line:
    """One of the student's tableaux, understood."""

    index: int
    layout: Layout
    # The written row of each objective, the one that this phase needs first.
    objectives: dict[str, int | None]
    checked: Checked
    # The exact tableau of this basis. A slip can lead to variables that are no basis.
    tableau: Tableau | None
    exact: Values
    exchange: Exchange | None
    # Tableaux that were left out before this one.
    skipped: int
    fault: Fault | None = None
    misnamed: bool = False

    @property
    def readings(self) -> tuple[Values, ...]:
        own = self.checked.readings
        return (*own, self.exact) if self.tableau and self.exact is not own[0] else own


@dataclass
class Walk:
    lines: list[Line] = field(default_factory=list)
    # Tableaux that could not be matched to the problem.
    strange: list[int] = field(default_factory=list)
    # The first tableau past the end of the method.
    late: Line | None = None


@dataclass(frozen=True)
class Walker:
    form: StandardForm
    start: Tableau
    checker: Checker
    choices: Choices
    # -1 reads every last row with the opposite sign, as many textbooks write it.
    sign: int = 1

    def walk(self, tableaux: Sequence[Written]) -> Walk:
        walk = Walk()
        for index, written in enumerate(tableaux):
            last = walk.lines[-1] if walk.lines else None
            line = None if written.blank else self._line(index, written, last)
            if line is None:
                walk.strange += [] if written.blank else [index]
            elif last and self._is_late(last, line):
                walk.late = line
                break
            else:
                walk.lines.append(line)
        return walk

    def endings(self, line: Line) -> Iterator[tuple[Status, Values]]:
        """Each reading in which the method may stop at this tableau."""
        for values in line.readings:
            if W in line.objectives and self.choices.is_infeasible(values):
                yield "infeasible", values
            elif F in line.objectives and (status := self.choices.ending(values)):
                yield status, values

    def is_lawful(self, walk: Walk) -> bool:
        """Whether every pivot may be taken, and the run ends where it may."""
        if not walk.lines or walk.late or any(line.fault for line in walk.lines):
            return False
        return any(self.endings(walk.lines[-1]))

    def _is_late(self, last: Line, line: Line) -> bool:
        if not (line.fault or line.skipped or line.checked.made_up):
            return False
        values = last.readings[0]
        status = next((s for s, ended in self.endings(last) if ended is values), None)
        if status == "unbounded" and line.exchange and line.fault != "entering":
            # Another column may still be worked on, rightly or not.
            return self.choices.is_open(values, line.exchange.entering)
        return status is not None

    def _line(self, index: int, written: Written, last: Line | None) -> Line | None:
        """By its labels, unless the numbers fit other ones much better."""
        if not written.rows:
            return None
        layout = by_labels(written, self.form.names)
        named = self._placed(index, written, layout, last) if layout else None
        if named and named.checked.errors < 2:
            return named
        before = last.readings[0] if last else self._exact(self.start, self.start.basis)
        layouts = by_position(written, before, self.choices.artificial)
        guesses = (self._placed(index, written, other, last) for other in layouts)
        likely = (line for line in guesses if line and not line.checked.made_up)
        best = min(likely, key=lambda line: (line.checked.errors, bool(line.fault)), default=None)
        if best is None or (named and named.checked.errors <= 2 * best.checked.errors + 1):
            return named
        return replace(best, misnamed=best.layout.contradicts(written))

    def _placed(
        self, index: int, written: Written, layout: Layout, last: Line | None
    ) -> Line | None:
        basis = tuple(layout.rows)
        old = last.exact.basis if last else self.start.basis
        entering = [name for name in basis if name not in old]
        leaving = [name for name in old if name not in basis]
        # The row of a redundant equation goes with its artificial variable.
        if len(leaving) > len(entering):
            gone = self._redundant(last, leaving)
            leaving = [name for name in leaving if name not in gone]
        if len(leaving) != len(entering):
            return None
        tableau = ((last and last.tableau) or self.start).with_basis(basis)
        if tableau and not all(name in tableau.free for name in layout.free):
            return None
        exact = Values(basis, layout.free, self._exact(tableau, basis).entries if tableau else {})
        exchange = Exchange(*entering, *leaving) if last and len(entering) == 1 else None
        fault = self._fault(last, exchange) if last and exchange else None
        skipped = max(len(entering) - bool(last), 0)
        if fault and last and index > last.index + 1:  # the blank between held the way here
            exchange, fault, skipped = None, None, 1
        before = last.checked.readings if last and not skipped else ()
        lines = (
            Line(index, layout, objectives, checked, tableau, exact, exchange, skipped, fault)
            for objectives in self._objectives(written, layout, old)
            for cells in [self._cells(written, layout, objectives)]
            if (checked := self.checker.check(cells, exact, before, exchange))
        )
        return min(lines, key=lambda line: line.checked.errors, default=None)

    def _redundant(self, last: Line | None, names: Sequence[str]) -> list[str]:
        readings = last.readings if last else (self._exact(self.start, self.start.basis),)
        return [n for n in names if any(self.choices.is_redundant(v, n) for v in readings)]

    def _fault(self, last: Line, exchange: Exchange) -> Fault | None:
        faults = [self.choices.fault(values, exchange) for values in last.readings]
        return faults[0] if all(faults) else None

    def _objectives(
        self, written: Written, layout: Layout, old: Sequence[str]
    ) -> list[dict[str, int | None]]:
        """What the last rows may be."""
        artificial, side = self.choices.artificial, layout.columns[RHS]
        first, second = (*layout.costs, None, None)[:2]
        if not any(name in artificial for name in (*old, *layout.rows)):
            return [{F: first}] if second is None else [{F: first}, {F: second}]
        sides = (written.rows[i][side].value for n, i in layout.rows.items() if n in artificial)
        unfinished = any(value and abs(value[0]) > 10 * 0.1**self.checker.digits for value in sides)
        if second is None:
            return [{W: first}] if unfinished else [{F: first}, {W: first}]
        needed, other = (W, F) if unfinished else (F, W)
        return [{needed: first, other: second}, {needed: second, other: first}]

    def _cells(
        self, written: Written, layout: Layout, objectives: dict[str, int | None]
    ) -> dict[Place, Cell]:
        cells = {}
        for name, i in {**layout.rows, **objectives}.items():
            for column, j in layout.columns.items():
                cell = BLANK if i is None else written.rows[i][j]
                if self.sign < 0 and name in objectives and cell.value:
                    cell = cell._replace(value=(-cell.value[0],))
                cells[name, column] = cell
        return cells

    def _exact(self, tableau: Tableau, basis: Sequence[str]) -> Values:
        rows = dict(zip(tableau.basis, tableau.rows, strict=False))
        if artificial := self.choices.artificial:
            rows[W] = tableau.priced(dict.fromkeys(artificial, Fraction(1))).rows[-1]
            tableau = tableau.priced(self.form.costs, self.form.constant)
        rows[F] = tableau.rows[-1]
        entries = {
            (name, column): Number(entry.numerator / entry.denominator)
            for name, row in rows.items()
            for column, entry in zip((*tableau.free, RHS), row, strict=True)
        }
        return Values(tuple(basis), tableau.free, entries)
