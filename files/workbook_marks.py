"""The hidden marks by which a student's workbook is read back, wherever its rows have moved.

Each problem has a sheet. The first column is hidden and tells what each row is; the second holds
labels, and the student writes from the third on.
"""

import hashlib
import json
from dataclasses import astuple, dataclass
from typing import Self

MARK, LABEL, FIRST = 0, 1, 2  # columns
ANSWER = "answer:"  # followed by the answer's key
COLUMNS = "columns"  # a hidden row with the table's keys; a vector's are "x:1", "x:2"
TABLEAU = "tableau"  # the top row of a tableau

_STAMP = "extremum:"


@dataclass(frozen=True)
class Stamp:
    """Whose sheet this is, and for which problem. It is made only of what the student sees."""

    student: str
    name: str
    problem: int
    statement: str  # a digest, which tells a workbook of another class or an earlier draw

    def text(self) -> str:
        return _STAMP + json.dumps(astuple(self))

    @classmethod
    def read(cls, text: str) -> Self | None:
        if not text.startswith(_STAMP):
            return None
        try:
            parts = json.loads(text.removeprefix(_STAMP))
        except (ValueError, RecursionError):
            return None
        match parts:
            case [str(student), str(name), int(problem), str(statement)]:
                return cls(student, name, problem, statement)
        return None


def digest(statement: object) -> str:
    return hashlib.sha256(json.dumps(statement, sort_keys=True).encode()).hexdigest()[:12]
