"""Figures about a graded class. Absent and withheld students count in none of them."""

import statistics
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

from extremum.grader.results import Results, StudentResult

BANDS = 10
# With fewer students a correlation is noise, and with fewer than ENOUGH it is rough.
FEWEST, ENOUGH = 10, 30
# The usual bounds of classical test theory.
_HARD, _EASY, _WEAK = 0.3, 0.9, 0.2

Remark = Literal["hard", "easy", "weak", "negative"]


@dataclass(frozen=True)
class Totals:
    """In percent. `deviation` is the sample standard deviation."""

    count: int
    mean: float
    median: float
    deviation: float | None
    lowest: float
    highest: float
    # Students from 0 up to 10%, from 10% up to 20%, and so on. The last band includes 100%.
    bands: tuple[int, ...]
    # Students by grade, best first.
    grades: dict[str, int]


@dataclass(frozen=True)
class ProblemFigures:
    """Over the students who have a mark for the problem."""

    number: int
    count: int
    full: int
    zero: int
    # The mean share of the points.
    difficulty: float | None
    # Pearson's correlation between that share and the score on the other problems.
    discrimination: float | None

    @property
    def remarks(self) -> list[Remark]:
        if self.count < FEWEST or self.difficulty is None:
            return []
        found: list[Remark] = ["hard"] if self.difficulty < _HARD else []
        if self.difficulty > _EASY:
            found.append("easy")
        if self.discrimination is not None and self.discrimination < _WEAK:
            found.append("negative" if self.discrimination <= -_WEAK else "weak")
        return found


@dataclass(frozen=True)
class CommonMistake:
    number: int
    code: str
    students: list[str]


@dataclass(frozen=True)
class Statistics:
    # None where nobody has a percentage.
    totals: Totals | None
    problems: list[ProblemFigures]
    # The commonest first.
    mistakes: list[CommonMistake]


def class_statistics(results: Results) -> Statistics:
    graded = [student for student in results.students if student.attendance == "graded"]
    count = len(results.record.students[0].problems)
    scores = [[float(mark.score) for mark in student.problems] for student in graded]
    problems = [
        _figures(
            number,
            (
                (row[number - 1], float(student.problems[number - 1].max_score), sum(row))
                for student, row in zip(graded, scores, strict=True)
                if not _unmarked(student, number)
            ),
        )
        for number in range(1, count + 1)
    ]
    return Statistics(_totals(graded, results.record.scale), problems, _mistakes(graded))


def _unmarked(student: StudentResult, number: int) -> bool:
    """An open problem that waits for its mark would otherwise look impossibly hard."""
    questions = student.sheet.problems[number - 1].questions
    manual = any(question.shape == "manual" for question in questions)
    return manual and not student.problems[number - 1].overridden


def _totals(graded: Sequence[StudentResult], scale: dict[str, float]) -> Totals | None:
    exact = [percent for student in graded if (percent := student.percent) is not None]
    if not exact:
        return None
    percents = list(map(float, exact))
    bands = Counter(min(percent * BANDS // 100, BANDS - 1) for percent in exact)
    earned = Counter(student.grade(scale) for student in graded)
    return Totals(
        len(percents),
        statistics.fmean(percents),
        statistics.median(percents),
        statistics.stdev(percents) if len(percents) > 1 else None,
        min(percents),
        max(percents),
        tuple(bands[band] for band in range(BANDS)),
        {grade: earned[grade] for grade in sorted(scale, key=lambda grade: -scale[grade])},
    )


def _figures(number: int, marks: Iterable[tuple[float, float, float]]) -> ProblemFigures:
    """`marks` holds each student's score, the problem's points, and the student's total."""
    pairs = [(score / points, total - score) for score, points, total in marks if points]
    # Rounding keeps the noise of floats from passing for a spread.
    shares, rests = [round(s, 9) for s, _ in pairs], [round(rest, 9) for _, rest in pairs]
    varies = len(pairs) >= FEWEST and len(set(shares)) > 1 and len(set(rests)) > 1
    return ProblemFigures(
        number,
        len(shares),
        sum(share >= 1 for share in shares),
        shares.count(0),
        statistics.fmean(shares) if shares else None,
        statistics.correlation(shares, rests) if varies else None,
    )


def _mistakes(graded: Sequence[StudentResult]) -> list[CommonMistake]:
    made: dict[tuple[int, str], list[str]] = {}
    for student in graded:
        for number, mark in enumerate(student.problems, 1):
            for code in mark.diagnosis:
                made.setdefault((number, code), []).append(student.sheet.id)
    order = sorted(made, key=lambda key: (-len(made[key]), key))
    return [CommonMistake(*key, made[key]) for key in order]
