"""A class's submissions with full tables, for timing the grader."""

import csv
import json
from fractions import Fraction
from pathlib import Path
from typing import Any

# Every so many students make a slip in each table, which costs the grader more than right work.
_SLIPS_EVERY = 5


def hand_in(folder: Path, path: Path) -> None:
    students = json.loads((folder / "class.json").read_bytes())["students"]
    with (folder / "keys.csv").open(encoding="utf-8-sig", newline="") as file:
        keys = list(csv.DictReader(file))
    submissions = []
    for index, (student, key) in enumerate(zip(students, keys, strict=True)):
        answers = {}
        for number, issued in enumerate(student["problems"], 1):
            answer = {q["key"]: key[f"{number}.{q['key']}"] for q in issued["questions"]}
            if issued["form"]:
                answer["steps"] = _table(issued, slip=index % _SLIPS_EVERY == 0)
            answers[number] = answer
        submissions.append({"student": student["id"], "answers": answers})
    path.write_text(json.dumps(submissions), encoding="utf-8")


def _table(issued: dict[str, Any], slip: bool) -> list[dict[str, Any]]:
    keys = [column["key"] for column in issued["form"]["columns"]] or ["basis", "free", "tableau"]
    rows = [
        {key: _written(row[key], issued["digits"]) for key in keys if key in row}
        for row in issued["steps"]
    ]
    if slip:
        row = rows[1]
        cells, key = (
            (row["tableau"][-1], -1) if "tableau" in row else (row, "f" if "f" in row else "f1")
        )
        cells[key] = str(Fraction(cells[key]) + 1)
    return rows


def _written(value: Any, digits: int) -> Any:
    if isinstance(value, list):
        return [_written(element, digits) for element in value]
    return f"{value:.{digits}f}" if isinstance(value, float) else str(value)
