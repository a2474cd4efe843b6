"""How a row-by-row method tells the marker what may follow from a student's own values.

The marker walks the table cell by cell, in the order of the form's columns:

    state = rules.start()
    for each row:
        for each column:
            options = rules.options(state, column)
            state = rules.enter(state, column, entry, memo of the option that fits)
        rules.stop(state)
        state = rules.next_row(state)      # only if another row follows

The rules never see a blank or a wrong cell as such. The marker keeps several states alive: one for
each option that fits, and after a slip one with the value as written and one with the value as it
should have been. A blank cell is entered as its option. Rules may raise ArithmeticError wherever
the values lead nowhere.
"""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, Literal, NamedTuple, Protocol, TypeVar, runtime_checkable

from extremum.solvers.rounding import LARGE, SIGNIFICANT, scientific

# The content of a cell: one number, or the coordinates of a vector.
Numbers = tuple[float, ...]
# Whether the table can end after a row. "may" covers a test that rounding leaves undecided.
Stop = Literal["must-not", "may", "must"]
# All that the rules remember. Equal states are merged, so forget what no longer matters.
State = TypeVar("State", bound=Hashable)


class Entry(NamedTuple):
    """What a cell holds, and how far from it the value that the student went on with may lie."""

    value: Numbers
    error: Numbers


class Option(NamedTuple):
    """What one usual formula gives for a cell.

    `tolerance` is all that is allowed: the errors of the entries used, carried through the formula,
    and a `last_place` for the cell itself. `memo` comes back to `enter`: it holds what the choice
    implies but the table does not show, such as the branch taken or the direction.
    """

    value: Numbers
    tolerance: Numbers
    memo: Any = None


@dataclass(frozen=True)
class Results:
    """The final answers that follow from a table, and per key how far off a rounded one may be."""

    answers: tuple[dict[str, Any], ...] = ()
    tolerance: dict[str, float] = field(default_factory=dict)


class Rules(ABC, Generic[State]):
    """One problem's method, as it is worked by hand to the sheet's decimals."""

    @abstractmethod
    def start(self) -> State:
        """The state before the first cell."""

    @abstractmethod
    def options(self, state: State, column: str) -> Iterable[Option]:
        """All that the next cell may hold, the key's own way first."""

    @abstractmethod
    def enter(self, state: State, column: str, entry: Entry, memo: Any) -> State:
        """The state after the cell. A wrong entry comes with the memo of the nearest option."""

    @abstractmethod
    def stop(self, state: State) -> Stop:
        """Whether the table can end with the row just entered."""

    @abstractmethod
    def next_row(self, state: State) -> State:
        """The state before the first cell of the next row. Also called after a "must"."""

    @abstractmethod
    def results(self, state: State) -> Results:
        """The answers of a student who ends with the row just entered, rightly or not."""

    @abstractmethod
    def plausible(self, state: State, column: str, value: Numbers) -> bool:
        """Whether a wrong value can be a slip, rather than a jump that trivialises the rest.

        Nothing follows from a value that is not plausible, unless a named mistake gives it.
        """

    def forks(self, column: str) -> bool:
        """Whether a cell's options can differ in memo. If not, the first that fits is enough."""
        return True

    def unusual(self, state: State, column: str) -> Sequence[Option]:
        """Right values that are rare or slow to compute. Asked for only if no option fits."""
        return ()

    def required(self, state: State, column: str) -> bool:
        """Whether the next cell earns a mark. An optional cell can only lose one, if wrong."""
        return True

    def mistakes(self) -> Sequence["Mistake[State]"]:
        """The same method with one rule swapped. Asked for only when a table has an error."""
        return ()


@dataclass(frozen=True)
class Mistake(Generic[State]):
    """Its rules work on the states of the right ones. Several mistakes may share a code.

    A `habit`, such as a calculator set to degrees, is named only if no cell contradicts it. Any
    other mistake is named as soon as it explains one wrong cell and the rest of that row.
    """

    code: str
    rules: Rules[State]
    habit: bool = True


@runtime_checkable
class Stepwise(Protocol):
    """A problem whose `table_form` has the layout "rows"."""

    def rules(self, digits: int) -> Rules[Any]: ...


def last_place(value: float, digits: int) -> float:
    """One unit of the last digit that the sheet asks of a value."""
    if LARGE <= abs(value) < float("inf"):
        return 10.0 ** (scientific(value)[1] - SIGNIFICANT + 1)
    return 10.0**-digits
