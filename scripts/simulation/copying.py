"""The measures on copying, in a whole class and in groups of thirty cut from it.

Only final answers are handed in: with no table to excuse it, every slip is a suspect.
"""

import random
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from extremum.grader.copying import find_copying
from extremum.grader.work import HandedIn
from simulation.classes import Class
from simulation.students import Paper, faults, work
from simulation.students.handing_in import as_json
from simulation.tables import habits_for
from simulation.tally import Tally

GROUP = 30
_SLIPS, _MISTAKES = 0.4, 0.1
_COPIERS_IN_GROUP = 2


def _own_paper(group: Class, student: str, rng: random.Random) -> Paper:
    right, luck = work(group.sheets[student], habits_for(group, rng)), rng.random()
    if luck < _SLIPS + _MISTAKES:
        return (faults.slipped if luck < _SLIPS else faults.mistaken)(right, rng) or right
    return right


def _reports(
    group: Class, answers: Mapping[str, Any], teams: Sequence[list[str]]
) -> Iterator[tuple[str, str, bool, tuple[str, ...]]]:
    """Per size of class and student: whether an answer is wrong, and whose variant it matches."""
    handed_in = group.collected(answers)
    marks = group.marks(handed_in)
    whole = [("class", list(group.sheets))] if len(teams) > 2 else []
    for size, members in [*whole, *(("group", team) for team in teams)]:
        record = group.part(members).record
        theirs = HandedIn({student: handed_in.work[student] for student in members})
        found = find_copying(record, theirs, {student: marks[student] for student in members})
        for student, (mark,) in found.items():
            wrong = any(field.status == "incorrect" for field in mark.fields.values())
            yield size, student, wrong, mark.matches_variant_of


def run(group: Class, rng: random.Random) -> Tally:
    """A few students of each thirty copy a neighbour's right answers; the rest work alone."""
    students, tally = list(group.sheets), Tally()
    teams = [students[start : start + GROUP] for start in range(0, len(students), GROUP)]
    papers = {student: _own_paper(group, student, rng) for student in students}
    sources = {}
    for team in teams:
        for _ in range(_COPIERS_IN_GROUP):
            copier, source = rng.sample(team, 2)
            sources[copier] = source
            papers[copier] = work(group.sheets[source], habits_for(group, rng))
    answers = {student: as_json(paper, rows=0) for student, paper in papers.items()}
    for size, student, wrong, matches in _reports(group, answers, teams):
        sheet = group.sheets[student]
        case = {"problem": sheet.problem, "handed_in": answers[student], "student": student}
        if student not in sources:
            tally.count(sheet.kind, f"unreported in {size}", not matches, case | {"of": matches})
        elif wrong:
            tally.count(sheet.kind, f"found in {size}", sources[student] in matches, case)
    return tally
