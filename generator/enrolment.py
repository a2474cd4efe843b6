"""Joins a roster to the students who already have sheets."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import count

from extremum.generator.record import Sheet, Student
from extremum.solvers.errors import InputError


def numbered(how_many: int) -> list[Student]:
    return [Student(id=str(number)) for number in range(1, how_many + 1)]


def enrol(roster: Sequence[Student], earlier: Sequence[Sheet], spares: int) -> list[Sheet]:
    """The whole class. A new student's sheet has no problems yet; nobody's sheet is dropped."""
    by_id = {sheet.id: sheet for sheet in earlier}
    students = _with_stable_ids(roster, earlier)
    extra = [Student(id=f"spare-{number}") for number in range(1, spares + 1)]
    numbers = count(max((sheet.number for sheet in earlier), default=0) + 1)
    sheets = {}
    for student, spare in [*((s, False) for s in students), *((s, True) for s in extra)]:
        if student.id in sheets:
            raise InputError(f'two students have the id "{student.id}". Give each their own')
        old = by_id.get(student.id)
        if old and not student.name:
            sheets[student.id] = old
            continue
        number, problems = (old.number, old.problems) if old else (next(numbers), [])
        details = student.model_dump()
        sheets[student.id] = Sheet(**details, number=number, spare=spare, problems=problems)
    return [*sheets.values(), *(sheet for sheet in earlier if sheet.id not in sheets)]


def _with_stable_ids(roster: Sequence[Student], earlier: Sequence[Sheet]) -> list[Student]:
    """Row numbers shift when a name is inserted, so such students are found again by name."""
    if not any(sheet.name for sheet in earlier):
        return list(roster)
    unclaimed = defaultdict(list)
    for sheet in earlier:
        unclaimed[sheet.name.casefold()].append(sheet)
    ids: dict[int, str] = {}
    # Namesakes are told apart by group and e-mail first, and only then by order.
    for strict in (True, False):
        for index, student in enumerate(roster):
            if student.id_given or index in ids:
                continue
            namesakes = unclaimed[student.name.casefold()]
            same = [s for s in namesakes if (s.group, s.email) == (student.group, student.email)]
            if found := same if strict else namesakes:
                ids[index] = found[0].id
                namesakes.remove(found[0])
    used = {sheet.id for sheet in earlier} | {s.id for s in roster if s.id_given}
    free = (str(number) for number in count(1) if str(number) not in used)
    return [
        student if student.id_given else student.model_copy(update={"id": ids.get(i) or next(free)})
        for i, student in enumerate(roster)
    ]
