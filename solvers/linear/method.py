"""The two-phase simplex method, as the list of its tableaux."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from extremum.solvers.limits import LP_PIVOTS
from extremum.solvers.linear.standard import StandardForm
from extremum.solvers.linear.tableau import Tableau

Status = Literal["optimal", "unbounded", "infeasible"]
# From a tableau and its entering column to the leaving row.
RatioTest = Callable[[Tableau, int], int | None]


@dataclass(frozen=True)
class Step:
    """A tableau and what is done with it. A column without a row is an unbounded edge."""

    tableau: Tableau
    phase: int
    column: int | None = None
    row: int | None = None
    # "expel" drives out an artificial variable that is still basic at zero.
    rule: Literal["most-negative", "bland", "expel"] = "most-negative"


@dataclass(frozen=True)
class Run:
    form: StandardForm
    steps: tuple[Step, ...]

    @property
    def last(self) -> Tableau:
        return self.steps[-1].tableau

    @property
    def status(self) -> Status:
        if self.steps[-1].phase == 1:
            return "infeasible"
        return "optimal" if self.steps[-1].column is None else "unbounded"

    @property
    def pivots(self) -> int:
        return sum(step.row is not None for step in self.steps)


def least_ratio(tableau: Tableau, column: int) -> int | None:
    ratios = tableau.ratios(column)
    return min(ratios, key=ratios.__getitem__, default=None)


def run(form: StandardForm, start: Tableau) -> Run:
    steps: list[Step] = []
    if any(name in form.artificial for name in start.basis):
        steps += descend(form, start, phase=1)
        if steps[-1].tableau.objective > 0:
            return Run(form, tuple(steps))
        steps += _expel(form, steps.pop().tableau)
        start = steps[-1].tableau.without(form.artificial).priced(form.costs, form.constant)
    return Run(form, (*steps, *descend(form, start)))


def descend(
    form: StandardForm, tableau: Tableau, phase: int = 2, ratio_test: RatioTest = least_ratio
) -> Iterator[Step]:
    """Pivot until no cost is negative, or the entering column has no positive entry."""
    seen: set[frozenset[str]] = set()
    cycling = False
    for _ in range(LP_PIVOTS.most + 1):
        cycling = cycling or frozenset(tableau.basis) in seen
        seen.add(frozenset(tableau.basis))
        costs = tableau.costs
        negative = [j for j, cost in enumerate(costs) if cost < 0]
        if not negative:
            yield Step(tableau, phase)
            return
        if cycling:
            column, row = _bland(tableau, negative, (*form.names, *form.artificial))
        else:
            column = min(negative, key=costs.__getitem__)
            row = ratio_test(tableau, column)
        yield Step(tableau, phase, column, row, "bland" if cycling else "most-negative")
        if row is None:
            return
        tableau = _exchanged(form, tableau, row, column)
    raise LP_PIVOTS.error("Use a smaller program.")


def _bland(
    tableau: Tableau, negative: Sequence[int], order: Sequence[str]
) -> tuple[int, int | None]:
    column = min(negative, key=lambda j: order.index(tableau.free[j]))
    ratios = tableau.ratios(column)
    row = min(ratios, key=lambda i: (ratios[i], order.index(tableau.basis[i])), default=None)
    return column, row


def _exchanged(form: StandardForm, tableau: Tableau, row: int, column: int) -> Tableau:
    """An artificial variable that leaves the basis is not needed again."""
    leaving, after = tableau.basis[row], tableau.pivot(row, column)
    return after.without([leaving]) if leaving in form.artificial else after


def _expel(form: StandardForm, tableau: Tableau) -> Iterator[Step]:
    """The artificial variables that stay have rows of zeros: their equations are redundant."""
    for row, name in enumerate(tableau.basis):
        entries = tableau.rows[row][:-1]
        if name in form.artificial and any(entries):
            column = next(j for j, entry in enumerate(entries) if entry)
            yield Step(tableau, 1, column, row, "expel")
            tableau = _exchanged(form, tableau, row, column)
    yield Step(tableau, 1)
