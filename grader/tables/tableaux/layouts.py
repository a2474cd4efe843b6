"""Which variable each row and column of a written tableau belongs to."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

from extremum.grader.tables.tableaux.values import NOISE, RHS, Exchange, Values
from extremum.grader.tables.tableaux.written import Written

_LIKELIEST = 6


@dataclass(frozen=True)
class Layout:
    """The written row of each basic variable, and the written column of each free one."""

    rows: dict[str, int]
    # The right-hand sides are the last of these.
    columns: dict[str, int]
    # One row of costs; two if phase one carries the objective along; none if it was forgotten.
    costs: tuple[int, ...]

    @property
    def free(self) -> tuple[str, ...]:
        return tuple(self.columns)[:-1]

    def contradicts(self, written: Written) -> bool:
        sides = ((self.rows, written.down), (self.columns, written.across))
        return any(labels[k] not in ("", name) for at, labels in sides for name, k in at.items())


def by_labels(written: Written, needed: Collection[str]) -> Layout | None:
    """The unit columns of a full tableau are left out, and so is a column of ratios."""
    down, across = written.down, written.across
    rows = {name: i for i, name in enumerate(down) if name}
    columns = {name: j for j, name in enumerate(across) if name and name not in rows}
    costs = tuple(i for i, name in enumerate(down) if not name)
    once = all(side.count(name) == 1 for side in (down, across) for name in side if name)
    if not once or "" not in across or len(costs) > 2:
        return None
    if not all(name in rows or name in columns for name in needed):
        return None
    return Layout(rows, {**columns, RHS: across.index("")}, costs)


def by_position(written: Written, before: Values, artificial: Collection[str]) -> Iterator[Layout]:
    """Guesses for labels that are missing or wrong: as before, or with a pair swapped in place."""
    for exchange in (None, *_likely_exchanges(written, before)):
        swap = dict(zip(exchange, reversed(exchange), strict=True)) if exchange else {}
        basis, free = ([swap.get(n, n) for n in side] for side in (before.basis, before.free))
        if len(free) >= len(written.across):
            free = [name for name in free if name not in artificial]
        if len(basis) >= len(written.down):
            basis = [name for name in basis if name not in artificial]
        if len(free) < len(written.across) and 0 < len(written.down) - len(basis) <= 2:
            yield _layout(written, basis, free)
            own = (_own_order(basis, written.down), _own_order(free, written.across))
            if own != (basis, free):
                yield _layout(written, *own)


def _layout(written: Written, basis: Sequence[str], free: Sequence[str]) -> Layout:
    rows, columns = ({name: k for k, name in enumerate(side)} for side in (basis, (*free, RHS)))
    return Layout(rows, columns, tuple(range(len(basis), len(written.down))))


def _own_order(names: list[str], labels: Sequence[str]) -> list[str]:
    written = list(labels[: len(names)])
    return written if sorted(written) == sorted(names) else names


def _likely_exchanges(written: Written, before: Values) -> list[Exchange]:
    """The pivots whose new right-hand sides and new pivot row come nearest to written numbers."""
    numbers = [cell.value[0] for row in written.rows for cell in row if cell.value]
    seen = {round(number + drift, 1) for number in numbers for drift in (-0.02, 0.02)}
    entries, found = before.entries, {}
    for leaving in before.basis:
        for entering in before.free:
            if abs(pivot := entries[leaving, entering].value) > NOISE:
                ratio = entries[leaving, RHS].value / pivot
                new = [ratio, *(entries[leaving, j].value / pivot for j in before.free)]
                new += [
                    entries[i, RHS].value - ratio * entries[i, entering].value for i in before.basis
                ]
                found[Exchange(entering, leaving)] = sum(round(v, 1) in seen for v in new)
    return sorted(found, key=lambda exchange: -found[exchange])[:_LIKELIEST]
