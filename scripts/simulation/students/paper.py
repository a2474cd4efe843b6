"""A student's habits, and the paper on which they round, write and slip."""

import random
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from fractions import Fraction
from typing import Any

from simulation.students import formula
from simulation.students.formula import Number, Tree
from simulation.students.sheet import Sheet

# A row, a column, and the place inside a point or a tableau.
Place = tuple[int, str, tuple[int, ...]]
# Cells that the student gets wrong, and what they write there.
Slip = Mapping[Place, str]

_LONGEST_DENOMINATOR = 5000
_LARGEST = 1e9
_ROWS_BY_HAND, _ROWS_BY_PROGRAM = 40, 10_000
PROGRAM_DECIMALS = 12


class Stuck(Exception):
    """The student sees no way on, and hands in what they have."""


class Rounding(IntEnum):
    """How much a student rounds. Each level includes those before it."""

    DISPLAY = 0  # the calculator keeps every digit, and only the paper shows rounded values
    CELLS = 1  # the work goes on from what is written in the table
    QUANTITIES = 2  # so it does from ratios, directions, beta, inverse matrices and trial values
    TERMS = 3  # and from each term of f and of its derivatives


@dataclass(frozen=True)
class Habits:
    rounding: Rounding = Rounding.CELLS
    extra_decimals: int = 0
    fractions: bool = False
    # 0.618 as the sheet prints it, rather than the exact ratio.
    short_ratio: bool = False
    # A new probe: "formula", "mirror" (where the sheet allows it), or "both" found anew.
    probes: str = "formula"
    # Works out again what could be copied.
    recomputes: bool = False
    any_pivot: bool = False
    reorders: bool = False
    commas: bool = False
    program: bool = False
    seed: int = 0

    @classmethod
    def drawn(cls, rng: random.Random) -> "Habits":
        return cls(
            rounding=rng.choice(list(Rounding)),
            extra_decimals=rng.choice((0, 0, 0, 0, 1, 3)),
            fractions=rng.random() < 0.25,
            short_ratio=rng.random() < 0.5,
            probes=rng.choice(("formula", "mirror", "both")),
            recomputes=rng.random() < 0.5,
            any_pivot=rng.random() < 0.5,
            reorders=rng.random() < 0.3,
            commas=rng.random() < 0.2,
            seed=rng.getrandbits(32),
        )


@dataclass
class Paper:
    sheet: Sheet
    habits: Habits
    mistake: str = ""
    slip: Slip | None = None
    cells: dict[Place, str] = field(default_factory=dict)
    # Per tableau, the names of its variables.
    labels: list[dict[str, list[str]]] = field(default_factory=list)
    answers: dict[str, Any] = field(default_factory=dict)
    stuck: bool = False

    def __post_init__(self) -> None:
        habits = self.habits
        self.rng = random.Random(habits.seed)
        # The form that a mistake takes is drawn apart, so that it disturbs no other choice.
        self.erring = random.Random(habits.seed + 1)
        self.decimals = self.sheet.digits + habits.extra_decimals
        if habits.program:
            self.decimals = PROGRAM_DECIMALS
        self.unit = Fraction(1, 10**self.decimals)
        self.keys = formula.MISUSED.get(self.mistake, formula.CALCULATOR)
        self.sign = self.sheet.sign * (-1 if self.mistake == "maximised" else 1)

    def rows(self) -> range:
        """The row numbers that the student has patience for."""
        return range(_ROWS_BY_PROGRAM if self.habits.program else _ROWS_BY_HAND)

    def _is_tidy(self, x: Number) -> bool:
        exact = self.habits.fractions and isinstance(x, Fraction)
        return exact and Fraction(x).denominator <= _LONGEST_DENOMINATOR

    def rounded(self, x: Number) -> Fraction:
        """Halves go away from zero, as at school."""
        if self._is_tidy(x):
            return Fraction(x)
        (top, below), scale = x.as_integer_ratio(), self.unit.denominator
        units = (2 * abs(top) * scale + below) // (2 * below)
        return Fraction(units if top > 0 else -units, scale)

    def text(self, x: Number) -> str:
        if self._is_tidy(x):
            return str(x)
        return f"{float(self.rounded(x)):.{self.decimals}f}".rstrip("0").rstrip(".")

    def jot(self, x: Number, level: Rounding = Rounding.QUANTITIES) -> Number:
        """The value that the student goes on with, after one that is rounded at `level`."""
        if self.habits.rounding >= level:
            return self.rounded(x)
        return x if isinstance(x, Fraction) and x.denominator < 10**30 else float(x)

    def write(self, row: int, column: str, x: Number, *index: int) -> Number:
        """Fill in a cell, and return the value that the student goes on with."""
        place = (row, column, index)
        if self.slip and place in self.slip:
            self.cells[place] = self.slip[place]
            return Fraction(self.slip[place])
        if abs(x) > _LARGEST:
            raise Stuck
        self.cells[place] = self.text(x)
        return self.jot(x, Rounding.CELLS)

    def write_all(self, row: int, column: str, xs: Sequence[Number]) -> list[Number]:
        return [self.write(row, column, x, i) for i, x in enumerate(xs)]

    def evaluate(self, tree: Tree, *x: Number) -> Number:
        if not self.habits.fractions:
            tree, x = self.sheet.floating(tree), tuple(map(float, x))
        at = dict(zip(self.sheet.names, x, strict=True))
        if self.habits.rounding >= Rounding.TERMS:
            return formula.by_terms(tree, at, self.keys, self.rounded)
        return formula.value(tree, at, self.keys)

    def f(self, *x: Number) -> Number:
        return self.evaluate(self.sheet.f, *x)

    def report(self, x: Number | list[Number], f: Number) -> None:
        self.answers["x"] = list(map(self.text, x)) if isinstance(x, list) else self.text(x)
        self.answers["f"] = self.text(f)
