"""Numbers in a student's table, and what the rules of all interval searches do with them."""

from typing import Any, NamedTuple

from extremum.solvers.interval.objective import Objective
from extremum.solvers.stepwise import Option, last_place


class Written(NamedTuple):
    """A number, and how far from it the one that the student went on with may lie."""

    value: float
    error: float


def option(value: float, error: float, digits: int, memo: Any = None) -> Option:
    return Option((value,), (error + last_place(value, digits),), memo)


def copy_of(written: Written, digits: int, memo: Any = None) -> Option:
    return option(written.value, written.error, digits, memo)


def value_at(objective: Objective, x: Written, digits: int) -> Option:
    value, tolerance = objective.near(x.value, x.error, digits)
    return Option((value,), (tolerance,))


def by_steps(objective: Objective, x: Written, digits: int) -> list[Option]:
    return [option(value, 0, digits) for value in objective.by_steps(x.value, digits)]
