"""A tableau as numbers under the names of its variables, and the usual ways to get the next."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

# The last column, and the last rows of phases one and two. No variable can have these names.
RHS, W, F = "=", "+w", "+f"
NOISE = 1e-9

Place = tuple[str, str]


class Number(NamedTuple):
    value: float
    # How far the rounding of what it came from may have moved it.
    error: float = 0.0


Entries = dict[Place, Number]


@dataclass(frozen=True)
class Values:
    basis: tuple[str, ...]
    free: tuple[str, ...]
    entries: Entries


class Exchange(NamedTuple):
    entering: str
    leaving: str


_ZERO, _ONE = Number(0.0), Number(1.0)


def _minus_product(a: Number, b: Number, c: Number) -> Number:
    error = a.error + abs(b.value) * c.error + abs(c.value) * b.error
    return Number(a.value - b.value * c.value, error)


def _quotient(a: Number, b: Number) -> Number:
    value = a.value / b.value
    return Number(value, (a.error + abs(value) * b.error) / abs(b.value))


def _negated(a: Number) -> Number:
    return Number(-a.value, a.error)


def pivoted(old: Values, exchange: Exchange | None) -> Entries:
    """The rectangle rule. Empty if the pivot is zero or was not written."""
    if exchange is None:
        return dict(old.entries)
    (entering, leaving), entries = exchange, old.entries
    pivot = entries.get((leaving, entering), _ZERO)
    if abs(pivot.value) < NOISE:
        return {}
    lead = {j: _quotient(entries[leaving, j], pivot) for j in (*old.free, RHS) if j != entering}
    lead[leaving] = _quotient(_ONE, pivot)
    new = {(entering, j): number for j, number in lead.items()}
    for i in (*old.basis, W, F):
        if i != leaving and (factor := entries.get((i, entering))):
            for j, number in lead.items():
                before = _ZERO if j == leaving else entries[i, j]
                new[i, j] = _minus_product(before, factor, number)
    return new


def through_new_entries(
    old: Values, exchange: Exchange, new: Entries, place: Place
) -> Iterator[Number]:
    """An entry from the new pivot row, pivot column or inverse, as the student wrote them."""
    (entering, leaving), (i, j), entries = exchange, place, old.entries
    if place == (entering, leaving):
        return
    inverse = new.get((entering, leaving))
    before = entries.get(place)
    factor, lead = entries.get((i, entering)), entries.get((leaving, j))
    if i == entering and lead and inverse:
        yield _minus_product(_ZERO, _negated(lead), inverse)
    if j == leaving and factor and inverse:
        yield _minus_product(_ZERO, factor, inverse)
    if before and factor and (new_lead := new.get((entering, j))):
        yield _minus_product(before, factor, new_lead)
    if before and lead and (new_factor := new.get((i, leaving))):
        yield _minus_product(before, _negated(lead), new_factor)


def priced(values: Values, costs: Mapping[str, float], column: str) -> Number:
    """An entry of the last row from the costs of the basic variables."""
    total = Number(costs.get(column, 0.0))
    for name in values.basis:
        if cost := costs.get(name):
            total = _minus_product(total, Number(cost), values.entries[name, column])
    return total
