"""Tableaux as they were handed in: their cells as numbers, and their labels as variables."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

from extremum.grader.answers import Unreadable, as_text, is_blank
from extremum.grader.tables.cells import BLANK, Cell, Row, read_row
from extremum.grader.work import Typed
from extremum.solvers.formulas import natural_order
from extremum.solvers.questions import Column

_FRACTION = re.compile(r"(-?[0-9]{1,15})/([1-9][0-9]{0,14})")
_NUMBERED = re.compile(r"[^\W\d][0-9]{1,3}")
_LOOK_ALIKES = str.maketrans("хуХУ", "xyXY")
_ONE_NUMBER = (Column("entry", None),)
_LONGEST_ENTRY = 80
# Rows and columns beyond one per variable: for costs, right-hand sides, ratios and remarks.
_SPARE = 6


@dataclass(frozen=True)
class Written:
    """A label that names no variable is empty. A tableau that is no table has no rows."""

    down: tuple[str, ...] = ()
    across: tuple[str, ...] = ()
    rows: tuple[Row, ...] = ()
    blank: bool = False


def read_tableaux(steps: Sequence[object], names: Sequence[str]) -> list[Written]:
    """`names` are the problem's variables, with the slack and artificial ones last."""
    most = len(names) + _SPARE
    parts = [step if isinstance(step, Mapping) else {} for step in steps]
    labels = [[_labels(part.get(side), most) for side in ("basis", "free")] for part in parts]
    known = _spellings({label for sides in labels for side in sides for label in side}, names)
    tableaux = []
    for part, sides in zip(parts, labels, strict=True):
        down, across = (tuple(known.get(label, "") for label in side) for side in sides)
        tableaux.append(_written(down, across, part.get("tableau"), most))
    return tableaux


def _labels(typed: Typed, most: int) -> list[str]:
    if isinstance(typed, str):
        typed = re.findall(r"[^\s,;]+", typed[: 20 * most])
    if not isinstance(typed, list | tuple):
        return []
    return [_spelt(label[:20]) if isinstance(label, str) else "" for label in typed[:most]]


@lru_cache(maxsize=512)
def _spelt(label: str) -> str:
    """x1 for x_1, x₁, a Cyrillic х1, and the -x1 that some books put above a column."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", label).translate(_LOOK_ALIKES))


def _spellings(labels: set[str], names: Sequence[str]) -> dict[str, str]:
    """The variable that each label means. A student may have named the added ones otherwise."""
    ours = {_spelt(name).lower(): name for name in names} | {_spelt(name): name for name in names}
    known = {label: name for label in labels if (name := ours.get(label, ours.get(label.lower())))}
    strangers = [label for label in labels - known.keys() if _NUMBERED.fullmatch(label)]
    unused = [name for name in names if name not in known.values()]
    if len(strangers) == len(unused):
        slacks_first = sorted(natural_order(strangers), key=lambda label: label[0] not in "sx")
        known |= dict(zip(slacks_first, unused, strict=True))
    return known


def _written(down: tuple[str, ...], across: tuple[str, ...], grid: Typed, most: int) -> Written:
    if not isinstance(grid, list | tuple):
        return Written(blank=is_blank(grid))
    if len(grid) > most:
        return Written()
    lines = [line if isinstance(line, list | tuple) else [line] for line in grid]
    width = max(map(len, lines), default=0)
    if width > most:
        return Written()
    rows = [(*map(_cell, line), *[BLANK] * (width - len(line))) for line in lines]
    used = [j for j in range(width) if _filled(row[j] for row in rows)]
    if not used:
        return Written(blank=True)
    # The form has room for columns that phase one has since dropped.
    if len(used) < width and sum(map(bool, across)) + 1 == len(used):
        across = tuple(filter(None, across))
        rows = [tuple(row[j] for j in used) for row in rows]
    while not _filled(rows[-1]) and not any(down[len(rows) - 1 :]):
        rows.pop()
    return Written(_padded(down, len(rows)), _padded(across, len(rows[0])), tuple(rows))


def _filled(cells: Iterable[Cell]) -> bool:
    return any(cell is not BLANK for cell in cells)


def _padded(labels: tuple[str, ...], length: int) -> tuple[str, ...]:
    return (*labels, *[""] * length)[:length]


def _cell(typed: Typed) -> Cell:
    if type(typed) is str and len(typed) <= _LONGEST_ENTRY:
        return _short_text(typed)
    if len(as_text(typed)) > _LONGEST_ENTRY:
        return Cell(typed, None, Unreadable("bad-limit"))
    return _number(typed)


@lru_cache(maxsize=4096)
def _short_text(text: str) -> Cell:
    """A class writes the same few numbers over and over."""
    if fraction := _FRACTION.fullmatch(text):
        return Cell(text, (int(fraction[1]) / int(fraction[2]),))
    return _number(text)


def _number(typed: Typed) -> Cell:
    return read_row({"entry": typed}, _ONE_NUMBER, ())[0]
