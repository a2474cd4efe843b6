"""A table with a row per student and a column per answer, such as answers.csv or a form's."""

import re
from collections import defaultdict
from dataclasses import dataclass
from functools import partial

from extremum.files.tables import Row, Sheet, Table, find_table
from extremum.grader.submissions.authors import AuthorColumns
from extremum.grader.submissions.labels import STEPS, Asked, Label, read_label
from extremum.grader.submissions.pasted import read_pasted
from extremum.grader.submissions.pieces import Piece, Reading, Refusal, Response, Step, Who, spelled
from extremum.grader.submissions.timestamps import is_timestamp, read_times

_WIDEST = 5_000
# What an instructor writes in the row of someone who did not come.
_ABSENT = re.compile(
    r"[-–—]?|absent|abs\.?|н|н/?[бя]|неявка|не явил(?:ся|ась)|отсутствовала?"
    r"|відсутн(?:ій|я)|не з['’ʼ]явил(?:ася|ась)|не з['’ʼ]явився",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class _Columns:
    labels: dict[int, Label]
    first_row: int  # the number that the headers give to the first row of the working


def wide_pieces(sheet: Sheet, asked: Asked) -> list[Piece] | None:
    """None if the sheet is not such a table."""
    if (table := find_table(sheet, partial(_score, asked=asked))) is None:
        return None
    headers = table.header.texts()[:_WIDEST]
    authors = AuthorColumns(headers)
    named = {i: label for i, text in enumerate(headers) if (label := read_label(text))}
    labels = {i: label for i, label in named.items() if label in asked}
    columns = _Columns(labels, 0 if any(label.row == 0 for label in labels.values()) else 1)
    responses = _responses(table, labels)
    pieces = []
    for row, response in zip(table.rows, responses, strict=True):
        fault = table.shift_fault(row)
        if not (fault or response) and all(_ABSENT.fullmatch(row.text(i)) for i in labels):
            continue
        read = Refusal(fault) if fault else partial(_read, row, columns)
        alone = not authors or len(table.rows) == 1
        pieces.append(Piece(authors.who(row), read, row.line, sheet.name, response, alone))
    unused = [i for i in range(len(headers)) if i not in labels and i not in authors]
    return pieces + _misnamed(table, unused, set(labels.values()), asked)


def _score(row: Row, asked: Asked) -> float:
    texts = row.texts()[:_WIDEST]
    labels = [(text, read_label(text)) for text in texts]
    answers = [text for text, label in labels if label in asked and "=" not in text[:-1]]
    titled = [text for text, label in labels if label in asked]
    authors = len(AuthorColumns(texts[:100])) if titled else 0
    if authors:
        return len(titled) + 2 * authors
    # Without a column of students, only a row of nothing but labels is a header.
    only_labels = len(answers) == sum(map(bool, texts)) > 1 and not any(map(str.isdigit, answers))
    return len(answers) if only_labels else 0


def _responses(table: Table, labels: dict[int, Label]) -> list[Response | None]:
    column = next((i for i, text in enumerate(table.header.texts()) if is_timestamp(text)), None)
    if column is None:
        return [None] * len(table.rows)
    form = tuple(sorted(map(str, labels.values())))
    return [Response(form, times) for times in read_times([r.cell(column) for r in table.rows])]


def _misnamed(table: Table, unused: list[int], found: set[Label], asked: Asked) -> list[Piece]:
    """A filled column that is named like an answer, while that problem lacks one of its own."""
    pieces = []
    for column in unused:
        header = table.header.text(column)
        label = read_label(header)
        if label is None or not any(row.cell(column) for row in table.rows):
            continue
        given = [other.key for other in found if other.problem == label.problem]
        for keys in asked.boxes.get(label.problem, ()):
            if missing := [key for key in keys if key not in {spelled(k, keys) for k in given}]:
                reason = (
                    f'the column "{header[:60]}" was not read. '
                    f'If it holds answers, head it like "{label.problem}.{missing[0]}".'
                )
                line, part = table.header.line, table.sheet.name
                pieces.append(Piece(Who(), Refusal(reason), line, part, whole_file=False))
                break
    return pieces


def _read(row: Row, columns: _Columns, reading: Reading) -> None:
    tables: dict[int, dict[int, Step]] = defaultdict(dict)
    for column, label in columns.labels.items():
        if label.key.lower() == STEPS:
            read_pasted(str(row.cell(column)), label.problem, reading)
        elif label.row is None:
            reading.answer(label.problem, label.key, row.cell(column))
        elif reading.has(label.problem) and (
            form := reading.sheet.problems[label.problem - 1].form
        ):
            key = spelled(label.key, [item.key for item in form.columns]) or label.key.lower()
            step = tables[label.problem].setdefault(label.row - columns.first_row, {})
            step[key] = row.cell(column)
    for number, steps in tables.items():
        reading.steps(number, [steps.get(index, {}) for index in range(max(steps) + 1)])
