"""A piece of work: one row, object or file, before it is known whose it is."""

import json
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import datetime

from extremum.files.tables import DateCell, latin
from extremum.generator.record import Sheet
from extremum.grader.work import Attempt, Typed
from extremum.solvers.errors import InputError

Step = dict[str, Typed]


@dataclass(frozen=True)
class Who:
    """What a piece says about its author."""

    id: str = ""  # or whatever else stands under "student"
    email: str = ""
    username: str = ""
    name: str = ""
    group: str = ""
    variant: str = ""

    def __str__(self) -> str:
        clues = (self.id, self.name, self.email, self.username, self.variant)
        return ", ".join(dict.fromkeys(clue[:80] for clue in clues if clue))


@dataclass
class Reading:
    """A piece, read against the sheet of the student whose it is."""

    sheet: Sheet
    attempts: dict[int, Attempt] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    # Problems whose steps are a program's trace, which ends at its result.
    traced: set[int] = field(default_factory=set)

    def has(self, number: int) -> bool:
        return 1 <= number <= len(self.sheet.problems)

    def asked(self, number: int, key: str) -> str | None:
        """The key as the sheet spells it. A problem with one box needs no key."""
        if not self.has(number):
            return None
        return spelled(key, [item.key for item in self.sheet.problems[number - 1].questions])

    def answer(self, number: int, key: str, typed: Typed) -> None:
        """Take an answer, unless it is blank or the sheet did not ask for it."""
        if is_empty(typed) or (asked := self.asked(number, key)) is None:
            return
        answers = self.attempts.setdefault(number, Attempt()).answers
        if not same(answers.setdefault(asked, typed), typed):
            raise InputError(f"there are two different answers to {number}.{asked}. Keep one.")

    def steps(self, number: int, rows: Sequence[Step]) -> None:
        kept = [{key: cell for key, cell in row.items() if not is_empty(cell)} for row in rows]
        while kept and not kept[-1]:
            kept.pop()
        if not kept or not self.has(number):
            return
        steps = self.attempts.setdefault(number, Attempt()).steps
        if steps and not same(steps, kept):
            raise InputError(f"there are two different tables for problem {number}. Keep one.")
        steps[:] = kept


@dataclass(frozen=True)
class Response:
    """When a form was answered: a moment for each way in which its dates can be read."""

    form: tuple[str, ...]
    moments: tuple[datetime, ...]


@dataclass(frozen=True)
class Refusal:
    """How to read a piece that cannot be read, but whose author may still be found."""

    reason: str

    def __call__(self, _: Reading) -> None:
        raise InputError(self.reason)


class NothingFilled(InputError):
    """A workbook as it was handed out: its student is absent."""


@dataclass(frozen=True)
class Piece:
    who: Who
    # Fills in the reading, or raises InputError.
    read: Callable[[Reading], None]
    line: int | None = None
    part: str = ""  # the sheet of a workbook
    response: Response | None = None
    # False for one row among many, of which the file's name says nothing.
    whole_file: bool = True


def spelled(key: str, keys: Sequence[str]) -> str | None:
    if not key:
        return keys[0] if len(keys) == 1 else None
    if key in keys:
        return key
    return next((known for known in keys if known.lower() == latin(key.lower())), None)


def is_empty(typed: Typed) -> bool:
    return typed is None or typed == ""


def vector(components: Sequence[Typed]) -> Typed:
    """One value from the cells of its coordinates. A date among them spoils the whole."""
    if all(map(is_empty, components)):
        return ""
    return next((cell for cell in components if isinstance(cell, DateCell)), list(components))


def same(first: Typed, second: Typed) -> bool:
    """Whether two copies say the same, as 1.5 in JSON and 1,5 in a table do."""
    return bool(_comparable(first) == _comparable(second))


def _comparable(typed: Typed) -> Typed:
    if isinstance(typed, dict):
        return {key: _comparable(value) for key, value in typed.items()}
    if isinstance(typed, list):
        return [_comparable(value) for value in typed]
    text = json.dumps(typed) if isinstance(typed, bool) else " ".join(str(typed).split())
    if re.fullmatch(r"-?\d+[.,]\d+", text):
        return text.replace(",", ".").rstrip("0").rstrip(".")
    return text
