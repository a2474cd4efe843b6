"""The measures on tables: honest work, slips, named mistakes and made-up rows."""

import random
import traceback
from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any

from extremum.grader.marks import CellMark, ProblemMark
from simulation.classes import Class
from simulation.students import Habits, Paper, faults, work
from simulation.students.handing_in import as_json
from simulation.tally import Tally

# The share of the papers that are on the course's fixed problems, where the kind has any.
_FIXED_SHARE = 0.15
# A measure is given up when so many students in a row have no paper for it.
_PATIENCE = 300


@dataclass(frozen=True)
class _Trial:
    """One paper, and the tally in which its marks are counted."""

    group: Class
    student: str
    paper: Paper
    tally: Tally

    def mark(self, rows: int | None = None) -> ProblemMark:
        return self.group.mark(self.student, as_json(self.paper, rows))

    def count(self, measure: str, met: bool, mark: ProblemMark) -> None:
        self.tally.count(self.paper.sheet.kind, measure, met, {} if met else self._case(mark))

    def run(self, measure: Callable[["_Trial"], None]) -> None:
        try:
            measure(self)
        except Exception:
            case = {**self._work(), "traceback": traceback.format_exc(-3)}
            self.tally.count(self.paper.sheet.kind, "no crash", False, case)
        else:
            self.tally.count(self.paper.sheet.kind, "no crash", True, {})

    def _work(self) -> dict[str, Any]:
        paper = self.paper
        return {
            "problem": paper.sheet.problem,
            "digits": paper.sheet.digits,
            "habits": asdict(paper.habits),
            "mistake": paper.mistake,
            "slip": list((paper.slip or {}).items()),
            "handed_in": as_json(paper),
        }

    def _case(self, mark: ProblemMark) -> dict[str, Any]:
        return {
            **self._work(),
            "score": float(mark.score),
            "fields": {key: field.status for key, field in mark.fields.items()},
            "faults": [(c.row, c.column, c.entry, c.message) for c in _faults(mark)[:6]],
            "diagnosis": mark.diagnosis,
        }


def _faults(mark: ProblemMark) -> list[CellMark]:
    return mark.table.faults if mark.table else []


def _answers_earn_all(mark: ProblemMark, paper: Paper) -> bool:
    return all(mark.fields[key].credit == 1 for key in paper.answers if key in mark.fields)


def _honest(trial: _Trial) -> None:
    mark = trial.mark()
    trial.count("honest", mark.score == mark.max_score and not _faults(mark), mark)
    alone = trial.mark(rows=0)
    # The answers of simplex are exact, and only a table shows why decimals have drifted from them.
    drifts = trial.paper.sheet.kind == "simplex" and not trial.paper.habits.fractions
    measure = "decimal simplex alone" if drifts else "answer alone"
    trial.count(measure, _answers_earn_all(alone, trial.paper), alone)


def _slip(trial: _Trial) -> None:
    mark, paper = trial.mark(), trial.paper
    ((row, column, index),) = paper.slip or ()
    first = mark.table and mark.table.first_error
    place = (row, column, index if column == "tableau" else None)
    located = bool(first and (first.row, first.column, first.entry) == place)
    trial.count("located of all", located, mark)
    if located or not faults.is_within_rounding(paper):
        trial.count("located", located, mark)
    # A step with the wrong sign is a step along the gradient, and is rightly named so.
    backwards = column == "step" and paper.cells[row, column, index].startswith("-")
    deserved = {"along-gradient"} if backwards else set()
    trial.count("no diagnosis", set(mark.diagnosis) <= deserved, mark)
    if not paper.stuck:
        trial.count("one cell", len(_faults(mark)) <= 1, mark)
        trial.count("follow-through", _answers_earn_all(mark, paper), mark)


def _mistake(trial: _Trial) -> None:
    mark = trial.mark()
    trial.count("named", trial.paper.mistake in mark.diagnosis, mark)


def _earning(mark: ProblemMark) -> set[tuple[int, str, object]]:
    cells = mark.table.cells if mark.table else ()
    return {(c.row, c.column, c.entry) for c in cells if c not in _faults(mark)}


def _gaming(trial: _Trial) -> None:
    """No other cell earns more than with the made-up ones blank, and no answer more than alone."""
    paper, made_up = trial.paper, trial.paper.slip or {}
    rest = {place: text for place, text in paper.cells.items() if place not in made_up}
    blank = replace(trial, paper=replace(paper, cells=rest)).mark()
    mark, alone = trial.mark(), trial.mark(rows=0)
    own = {place[:2] for place in made_up}
    gains = [place[:2] not in own for place in _earning(mark) - _earning(blank)]
    gains += [field.credit > alone.fields[key].credit for key, field in mark.fields.items()]
    trial.count("no gain", not any(gains), mark)


Spoiler = Callable[[Paper, random.Random], Paper | None]
_EXPERIMENTS: dict[str, tuple[Spoiler, Callable[[_Trial], None]]] = {
    "honest": (lambda paper, _: paper, _honest),
    "slips": (faults.slipped, _slip),
    "mistakes": (faults.mistaken, _mistake),
    "gaming": (faults.gamed, _gaming),
}
EXPERIMENTS = tuple(_EXPERIMENTS)


def run(
    experiment: str, drawn: Sequence[Class], fixed: Sequence[Class], count: int, rng: random.Random
) -> Tally:
    """Mark `count` papers on the problems of one kind."""
    spoil, measure = _EXPERIMENTS[experiment]
    tally = Tally()
    for _ in range(count):
        for _ in range(_PATIENCE):
            group = rng.choice(fixed if fixed and rng.random() < _FIXED_SHARE else drawn)
            student = rng.choice(list(group.sheets))
            right = work(group.sheets[student], habits_for(group, rng))
            if experiment == "honest":
                case = {"problem": right.sheet.problem, "habits": asdict(right.habits)}
                tally.count(right.sheet.kind, "finished", not right.stuck, case)
            if not right.stuck and (paper := spoil(right, rng)):
                _Trial(group, student, paper, tally).run(measure)
                break
        else:
            break
    return tally


def habits_for(group: Class, rng: random.Random) -> Habits:
    habits = Habits.drawn(rng)
    if group.record.students[0].problems[0].kind == "simplex":  # the sheet advises fractions
        return replace(habits, fractions=rng.random() < 0.6)
    return habits
