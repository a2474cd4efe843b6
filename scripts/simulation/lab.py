"""The lab: each student's program prints a trace, and `extremum grade` marks the files."""

import random
import tempfile
from pathlib import Path

from extremum import api
from simulation.classes import Class
from simulation.students import Habits, work
from simulation.students.handing_in import as_trace
from simulation.students.paper import Rounding
from simulation.tally import Tally


def run(group: Class, rng: random.Random) -> Tally:
    habits, tally = Habits(Rounding.DISPLAY, program=True, seed=rng.getrandbits(32)), Tally()
    with tempfile.TemporaryDirectory() as name:
        traces = Path(name, "traces")
        traces.mkdir()
        for student, sheet in group.sheets.items():
            (traces / f"{student}.csv").write_text(as_trace(work(sheet, habits)), encoding="utf-8")
        graded = api.grade(group.folder, traces, out=Path(name, "grades"))
    for grade in graded.students:
        case = {"problem": group.sheets[grade.id].problem, "score": grade.score}
        tally.count("gradient-descent", "trace", grade.score == grade.max_score, case)
    return tally
