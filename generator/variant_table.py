"""A table of variants: a column per parameter and a row per variant, or the other way round."""

import re
import unicodedata
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path

from extremum.files.cells import CellCount, filled_rows
from extremum.files.headers import role_of
from extremum.files.tables import (
    DateCell,
    Row,
    Sheet,
    Table,
    find_table,
    latin,
    read_sheets,
    split_on_spaces,
)
from extremum.generator.mentions import is_mentioned, words_of
from extremum.solvers.errors import InputError, located
from extremum.solvers.formulas import parse

COUNTER = "variant"

_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]*")
_GREEK = dict(
    zip(
        "αβγδεϵλμρστφωθ",
        (
            *("alpha", "beta", "gamma", "delta", "eps", "eps", "lambda"),
            *("mu", "rho", "sigma", "tau", "phi", "omega", "theta"),
        ),
        strict=True,
    )
)
_COMMA_NUMBER = re.compile(r"[-+]?\d*,\d+(?:[eE][-+]?\d+)?")
_POINT_NUMBER = re.compile(r"[-+]?\d*\.\d+(?:[eE][-+]?\d+)?")
_MAYBE_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = re.compile(
    r"[-+]?[1-9]\d{0,2}(?:(?:,\d{3})+\.\d+|(?:\.\d{3})+,\d+|([.,'’])\d{3}(?:\1\d{3})+)"
)
_SPACED = re.compile(r"[-+]?[1-9]\d{0,2}(?: \d{3})+(?:[.,]\d+)?")
_NO_VALUE = re.compile(r"[-—]?|#\S+|n/a|nan", re.IGNORECASE)
_MOST_PARAMETERS = 200


def read_variant_table(path: Path | str, names: Collection[str] = ()) -> list[dict[str, str]]:
    """Each row's formulas by parameter; its own number, if it has one, is under "variant".

    `names` are those that the template uses. They tell the header from titles, and are matched
    in any case. Given them, a column of remarks under another name is left out.
    """
    sheets = [sheet for sheet in read_sheets(path) if not sheet.hidden]
    with located(path):
        table = _best_table(sheets, names)
        columns = _columns(table, names)
        rows = [row for row in table.rows if not _is_remark(row, columns)]
        if not rows:
            raise InputError("there are no variants below the header. Put one on each row.")
        for row in rows:
            if fault := table.shift_fault(row):
                raise InputError(fault, table.sheet.place(row))
        variants = _variants(table.sheet, rows, columns, names)
        _check_counters(table.sheet, rows, variants)
    return variants


def _best_table(sheets: list[Sheet], names: Collection[str]) -> Table:
    def score(row: Row) -> float:
        keys = {_key(text, names) for text in row.texts()[:_MOST_PARAMETERS]} - {None}
        return (len(keys) + 10 * len(keys & set(names))) if keys - {COUNTER} else 0

    spaced = [split_on_spaces(sheet) for sheet in sheets if sheet.separator]
    # A title is made of words too, so a header split at spaces must have rows of its own width.
    tables = [table for sheet in sheets if (table := find_table(sheet, score))] + [
        table
        for sheet in spaced
        if (table := find_table(sheet, score))
        and table.rows
        and len(table.rows[0].cells) == len(table.header.cells)
    ]
    if not tables:
        example = ", ".join(sorted(names)[:6]) or "a, b, c"
        raise InputError(f"no header was found. Name the parameters in the first row: {example}.")
    best = max(tables, key=lambda table: score(table.header))
    # Numbers in what seemed the header: the variants may run across the page.
    across = any(re.match(r"[-−]?\d", text) for text in best.header.texts())
    turned = find_table(_turned(best.sheet), score) if across else None
    return turned if turned and score(turned.header) > score(best.header) else best


@dataclass(frozen=True)
class _Turned(Sheet):
    def place(self, row: Row) -> str:
        return f'sheet "{self.name}", column {row.line}' if self.name else f"column {row.line}"


def _turned(sheet: Sheet) -> Sheet:
    """The columns as rows. A title, which fills one cell, is left out."""
    rows = [row for row in sheet.rows[:_MOST_PARAMETERS] if sum(map(bool, row.cells)) > 1]
    width = max((len(row.cells) for row in rows), default=0)
    CellCount().add(width * len(rows))
    columns = (Row(i + 1, tuple(row.cell(i) for row in rows)) for i in range(width))
    return _Turned(sheet.name, filled_rows(columns), sheet.separator)


def _key(header: str, names: Collection[str]) -> str | None:
    """The parameter that a header names, or the counter."""
    text = re.sub(r"[${}\\]", "", unicodedata.normalize("NFKC", header.replace("№", "#"))).strip()
    name = _GREEK.get(text) or latin(text)
    if name in names:
        return name
    for fold in (str.lower, lambda word: word.lower().replace("_", "")):
        alike = [n for n in names if fold(n) in (fold(name), fold(latin(text.lower())))]
        if len(alike) == 1:
            return alike[0]
    role = role_of(header)
    # Without the template's word for it, "n" may be a parameter as well as a counter.
    if role and role[0] in ("variant", "counter") and (names or name.lower() != "n"):
        return COUNTER
    return name if _NAME.fullmatch(name) else None


def _columns(table: Table, names: Collection[str]) -> dict[str, int]:
    headers = table.header.texts()
    columns: dict[str, int] = {}
    # A column that is spelled exactly as a parameter goes before its look-alikes,
    # and one headed "variant" before a mere count of the rows.
    order = sorted(
        range(len(headers)),
        key=lambda i: (headers[i] not in names, (role_of(headers[i]) or [""])[0] == "counter"),
    )
    for column in order:
        key = _key(headers[column], names)
        if key is None or (key == COUNTER and key in columns):
            continue
        if key not in columns:
            columns[key] = column
        elif headers[columns[key]] == headers[column] or headers[columns[key]] != key:
            raise InputError(
                f'"{key}" heads two columns or rows. Join them into one, with all the variants.',
                table.sheet.place(table.header),
            )
    return dict(sorted(columns.items(), key=lambda item: item[1]))


def _is_remark(row: Row, columns: dict[str, int]) -> bool:
    """A line of words across the table, such as a subheading or a source."""
    texts = [text for text in row.texts() if text]
    if not any(row.text(column) for column in columns.values()):
        return True
    words = re.match(r"[^\W\d]{4,}[:,.]? [^\W\d]|[А-яІіЇїЄє]{4}", texts[0])
    return bool(words) and len(texts) == 1 and len(columns) > 1


def _decimal_marks(sheet: Sheet, rows: list[Row]) -> set[str]:
    """The marks that can be trusted to be decimal in 1,500 and 1.500."""
    sure = [text for row in rows for text in row.texts() if not _MAYBE_THOUSANDS.fullmatch(text)]
    commas = any(_COMMA_NUMBER.fullmatch(text) for text in sure)
    points = any(_POINT_NUMBER.fullmatch(text) for text in sure)
    marks = {"."} if points or not commas or sheet.separator is None else set()
    return marks | ({","} if commas or (sheet.separator == ";" and not points) else set())


def _variants(
    sheet: Sheet, rows: list[Row], columns: dict[str, int], names: Collection[str]
) -> list[dict[str, str]]:
    marks = _decimal_marks(sheet, rows)
    # A formula in one column may use another.
    used = {*names, *words_of([r.text(i) for r in rows for k, i in columns.items() if k in names])}
    variants: list[dict[str, str]] = [{} for _ in rows]
    for key, column in columns.items():
        try:
            for row, variant in zip(rows, variants, strict=True):
                with located(sheet.place(row), f'parameter "{key}"'):
                    if key != COUNTER:
                        variant[key] = _value(row, column, marks)
                        parse(variant[key], (*columns, *names))
                    elif number := _counter(row, column):
                        variant[key] = number
        except InputError:
            if not names or is_mentioned(key, used):
                raise
            for variant in variants:
                variant.pop(key, None)
    return variants


def _counter(row: Row, column: int) -> str:
    return re.sub(r"(?<=\d)(?:[.)]|[.,]0)$", "", row.text(column))


def _value(row: Row, column: int, marks: set[str]) -> str:
    text = re.sub("[−–‐‑]", "-", row.text(column)).removeprefix("=")
    if isinstance(row.cell(column), DateCell):
        raise InputError(
            f'a spreadsheet has turned the value into the date "{text}". '
            "Format the column as text and type it again."
        )
    if _NO_VALUE.fullmatch(text):
        raise InputError(f"the cell is {text or 'empty'}. Give it a value, or delete the row.")
    if minus := re.fullmatch(r"\(([\d.]+)\)|([\d.,]+)-", text):
        number = minus[1] or minus[2]
        raise InputError(f'"{text}" may be an accountant\'s negative. Write -{number} or {number}.')
    if _GROUPED.fullmatch(text):
        raise InputError(f'"{text}" has separators of thousands. Write the number without them.')
    if _MAYBE_THOUSANDS.fullmatch(text) and text[-4] not in marks:
        whole, part = text[:-4], text[-3:]
        raise InputError(
            f'"{text}" may be a decimal or a number of thousands. '
            f"Write {whole}{part} or {whole}.{part}0, whichever you mean."
        )
    if _SPACED.fullmatch(text):
        text = text.replace(" ", "")
    return _with_decimal_points(text)


def _with_decimal_points(text: str) -> str:
    """Commas between digits are decimal, except where they may part the items in brackets."""
    if ";" not in text and re.search(r"(?:max|min|root|log)\s*\(|^[\[(][^()]*[\])]$", text):
        return text
    return re.sub(r"(?<=\d),(?=\d)", ".", text)


def _check_counters(sheet: Sheet, rows: list[Row], variants: list[dict[str, str]]) -> None:
    seen: dict[str, Row] = {}
    for row, variant in zip(rows, variants, strict=True):
        number = variant.get(COUNTER)
        if number and (earlier := seen.setdefault(number, row)) is not row:
            raise InputError(
                f"variant {number} is already on {sheet.place(earlier)}. Renumber one of them.",
                sheet.place(row),
            )
