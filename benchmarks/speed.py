"""Times generating and marking against one TeX run per student. See docs/benchmarks.md.

Usage: python benchmarks/speed.py [--students 300] [--runs 3] [--skip-large]
"""

import argparse
import json
import os
import platform
import shutil
import sys
import tempfile
from pathlib import Path
from statistics import median

from hand_in import hand_in
from measure import Cost, measured
from split import split

WORKLOAD = Path(__file__).resolve().parent / "workload.toml"
EXTREMUM = [sys.executable, "-m", "extremum.cli"]


def generated(folder: Path, name: str, students: int, *flags: str) -> Cost:
    shutil.rmtree(folder / name, ignore_errors=True)
    command = [*EXTREMUM, "generate", WORKLOAD, "--count", students, "--out", name, *flags]
    return measured(command, folder)


def tex_per_student(folder: Path) -> float:
    """One pdflatex run of one student's sheet and one of the key, with the figures ready made."""
    generated(folder, "one", 1, "--engine", "none")
    tex = ["pdflatex", "-interaction=batchmode", "-no-shell-escape"]
    return sum(
        median(measured([*tex, name], folder / "one").seconds for _ in range(5))
        for name in ("sheets.tex", "keys.tex")
    )


def marked(folder: Path) -> Cost:
    shutil.rmtree(folder / "grades", ignore_errors=True)
    cost = measured([*EXTREMUM, "grade", "class", "work.json", "--out", "grades"], folder)
    students = json.loads((folder / "grades" / "grades.json").read_bytes())["students"]
    # A grader that skipped the tables would be fast too.
    found = sum(any(problem["first_error"] for problem in s["problems"]) for s in students)
    full = sum(student["score"] == student["max_score"] for student in students)
    if not found or found + full != len(students):
        raise SystemExit(f"{full} full marks and {found} slips do not add up to the class.")
    return cost


def _round(folder: Path, students: int) -> tuple[float, float, float]:
    baseline = students * tex_per_student(folder)
    generating = generated(folder, "class", students).seconds
    hand_in(folder / "class", folder / "work.json")
    return baseline, generating, marked(folder).seconds


def report(folder: Path, students: int, runs: int, large: bool) -> None:
    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}")
    # In turns, so that a machine whose speed drifts treats all three alike.
    rounds = [_round(folder, students) for _ in range(runs)]
    baseline, generating, marking = map(median, zip(*rounds, strict=True))
    print(f"baseline, pdflatex per student: {baseline:.1f} s")
    print(f"generating {students}: {generating:.1f} s, {baseline / generating:.1f} times faster")
    print(f"marking {students}: {marking:.1f} s, {marking / generating:.2f} of generating")
    if large:
        cost = generated(folder, "large", 10 * students, "--allow-repeats")
        times = f"{cost.seconds / generating:.1f} times as long"
        print(f"generating {10 * students}: {cost.seconds:.1f} s, {times}, {cost.megabytes:.0f} MB")
    print(f"--help: {measured([*EXTREMUM, '--help'], folder).seconds:.2f} s")
    stages = split(WORKLOAD, students, folder / "split")
    print(f"generating {students} in one process: {sum(stages.values()):.1f} s")
    for stage, seconds in stages.items():
        print(f"  {seconds:5.1f} s  {seconds / sum(stages.values()):4.0%}  {stage}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=300)
    parser.add_argument("--runs", type=int, default=3, help="the median of so many is taken")
    parser.add_argument("--skip-large", action="store_true", help="leave out ten times the class")
    options = parser.parse_args()
    if not shutil.which("pdflatex"):
        raise SystemExit("The baseline needs pdflatex. See docs/printing.md.")
    with tempfile.TemporaryDirectory() as folder:
        report(Path(folder), options.students, options.runs, not options.skip_large)


if __name__ == "__main__":
    main()
