"""Classes to simulate on, and the way from a submission to its marks."""

import json
import os
import subprocess
import sys
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from extremum.files.workers import Workers
from extremum.generator import store
from extremum.generator.assignment import read_assignment
from extremum.generator.classroom import Drawing, draw_class
from extremum.generator.enrolment import enrol, numbered
from extremum.generator.record import ClassRecord
from extremum.grader.marks import ProblemMark
from extremum.grader.score import mark_problem
from extremum.grader.submissions import collect
from extremum.grader.work import Attempt, HandedIn
from simulation.students import Sheet

LAB = "lab/gradient-descent"


def catalogue() -> Mapping[tuple[str, bool], list[str]]:
    """The built-in problems outside the lab, by kind and by whether they are templates."""
    command = [sys.executable, "-m", "extremum.cli", "list", "--json"]
    names = defaultdict(list)
    for entry in json.loads(subprocess.run(command, capture_output=True, check=True).stdout):
        if not entry["name"].startswith("lab/"):
            names[entry["kind"], entry["template"]].append(entry["name"])
    return names


def _draw(name: str, count: int, seed: int, folder: Path) -> None:
    """As `extremum generate` draws and stores a class, without printing it."""
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / "assignment.toml"
    text = f'seed = {seed}\n[[problem]]\nuse = "{name}"\nsteps_share = 0.5\n'
    path.write_text(text, encoding="utf-8")
    with Workers(1) as workers:
        drawing = Drawing(workers, False, lambda *_: None)
        record, _ = draw_class(read_assignment(path), enrol(numbered(count), (), 0), drawing)
    store.save(record, folder)


@dataclass(frozen=True)
class Class:
    """A class with one problem, half of whose points are for the table."""

    name: str
    folder: Path
    record: ClassRecord
    sheets: Mapping[str, Sheet]

    @classmethod
    def generated(cls, name: str, count: int, seed: int, work: Path) -> "Class":
        folder = work / f"{name.replace('/', '-')}-{count}-{seed}"
        if not (folder / store.FILE).exists():
            _draw(name, count, seed, folder)
        students = json.loads((folder / store.FILE).read_text(encoding="utf-8"))["students"]
        sheets = {student["id"]: Sheet(student["problems"][0]) for student in students}
        return cls(name, folder, store.load(folder), sheets)

    def part(self, students: Sequence[str]) -> "Class":
        sheets = [sheet for sheet in self.record.students if sheet.id in students]
        return replace(self, record=self.record.model_copy(update={"students": sheets}))

    def collected(self, answers: Mapping[str, Any]) -> HandedIn:
        path = self.folder / f"handed-in-{os.getpid()}.json"
        papers = [{"student": s, "answers": {"1": answer}} for s, answer in answers.items()]
        path.write_text(json.dumps(papers), encoding="utf-8")
        return collect([path], self.record)

    def marks(self, handed_in: HandedIn) -> dict[str, Sequence[ProblemMark]]:
        """As `extremum grade` marks, without writing its reports."""
        return {
            sheet.id: [mark_problem(sheet.problems[0], work.attempts.get(1, Attempt()))]
            for sheet in self.record.students
            if (work := handed_in.work.get(sheet.id))
        }

    def mark(self, student: str, answer: Mapping[str, Any]) -> ProblemMark:
        # Matching one paper against a long roster would take longer than marking it.
        alone = self.part([student])
        return alone.marks(alone.collected({student: answer}))[student][0]
