"""A paper as it is handed in: JSON, or the CSV that a program prints."""

from collections import defaultdict
from typing import Any

from simulation.students.paper import Paper


def _typed(value: Any, commas: bool) -> Any:
    """JSON numbers and lists, or text with decimal commas."""
    if isinstance(value, list):
        parts = [_typed(part, commas) for part in value]
        return f"({'; '.join(parts)})" if commas else parts
    if commas:
        return value.replace(".", ",")
    return value if "/" in value or value.isalpha() else float(value)


def _table(paper: Paper) -> list[dict[str, Any]]:
    rows: dict[int, dict[str, Any]] = defaultdict(dict)
    for (row, column, index), text in paper.cells.items():
        if not index:
            rows[row][column] = text
            continue
        line = rows[row].setdefault(column, [])
        if len(index) == 2:
            if index[0] == len(line):
                line.append([])
            line = line[-1]
        line.append(text)
    return list(rows.values())


def as_json(paper: Paper, rows: int | None = None) -> dict[str, Any]:
    """The answers and the table, or only its first `rows`."""
    commas = paper.habits.commas
    if paper.sheet.kind == "simplex":
        steps = [
            {**labels, "tableau": [[_typed(a, commas) for a in line] for line in row["tableau"]]}
            for labels, row in zip(paper.labels, _table(paper), strict=False)
        ]
    else:
        steps = [{key: _typed(cell, commas) for key, cell in row.items()} for row in _table(paper)]
    answers = {key: _typed(answer, commas) for key, answer in paper.answers.items()}
    return {**answers, "steps": steps[:rows]}


def as_trace(paper: Paper) -> str:
    names = paper.sheet.names
    lines = [["k", *names, "f", *(f"df/d{name}" for name in names), "step"]]
    for k, row in enumerate(_table(paper)):
        lines.append([str(k), *row["x"], row["f"], *row["gradient"], row.get("step", "")])
    return "".join(",".join(line) + "\n" for line in lines)
