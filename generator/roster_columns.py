"""Which column of a roster holds what: by its header, or else by the look of its values."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from extremum.files.headers import columns_by_role, role_of
from extremum.files.tables import Row, Sheet, Table, find_table, header_key
from extremum.solvers.errors import InputError, suggestion

ROLES = (
    *("id", "name", "last", "first", "patronymic"),
    *("group", "email", "variant", "username", "canvas_id"),
)
IDENTIFYING = ("id", "name", "last", "first", "email", "username")

_BY_NUMBER = re.compile(r"(?:column )?([1-9][0-9]{0,2})")
_EMAIL = re.compile(r"[^@\s]+@[^@\s]+")
_COUNTER = re.compile(r"[1-9][0-9]{0,2}[.)]?")
_ID = re.compile(r"[^\W\d]{0,3}[0-9]{3,}\w?")
_GROUP = re.compile(r"[^\W\d]{1,5}[- ]?[0-9][\w/-]{0,7}")
_NAME = re.compile(r"(?:[0-9]{1,4}[.)] ?)?[^\d@:=]*[^\W\d][^\d@:=]*")
_FULL_NAME = re.compile(r"[A-ZА-ЯЁІЇЄҐ]\S* [A-ZА-ЯЁІЇЄҐ]\D*")
# A whole student on a line, with only spaces between: 1. 00417 Doe Jane A-21 <doe@example.org>
_LINE = re.compile(
    rf"(?:({_COUNTER.pattern}) )?(?:({_ID.pattern}) )?([^\W\d][^\d@:=<]*?)"
    rf"(?: ({_ID.pattern}))?(?: ({_GROUP.pattern}))?(?: <?([^@\s<]+@[^@\s>]+)>?)?"
)


@dataclass(frozen=True)
class Layout:
    table: Table
    columns: dict[str, int]
    counter: int | None = None
    headed: bool = True
    canvas: bool = False

    def text(self, row: Row, role: str) -> str:
        return row.text(self.columns.get(role))

    def headers(self) -> dict[str, str]:
        return {
            role: self.table.header.text(self.columns[role]) or f"column {self.columns[role] + 1}"
            for role in ROLES
            if role in self.columns
        }


def check_roles(chosen: Mapping[str, str]) -> None:
    for role in chosen:
        if role not in ROLES:
            raise InputError(f'a roster has no column role "{role}". {suggestion(role, ROLES)}')


def layout_by_header(sheet: Sheet, chosen: Mapping[str, str]) -> Layout | None:
    wanted = {header_key(header) for header in chosen.values()} - {""}

    def score(row: Row) -> float:
        texts = row.texts()[:100]
        roles, named = columns_by_role(texts), len(wanted & set(map(header_key, texts)))
        if not named and not any(role in roles for role in IDENTIFYING):
            return 0
        return len(roles) + 2 * named

    if (table := find_table(sheet, score)) is None:
        return None
    candidates = columns_by_role(table.header.texts()[:100])
    keys = [header_key(text) for text in table.header.texts()[:100]]
    columns: dict[str, int] = {}
    canvas = "id" in keys and not {"sisuserid", "sisloginid", "section"}.isdisjoint(keys)
    canvas = canvas and any(is_canvas_heading(row) for row in table.rows[:3])
    if canvas := canvas or {"id", "sisloginid"} <= set(keys):
        columns["canvas_id"] = keys.index("id")
        candidates["id"].remove(keys.index("id"))
    for role, found in candidates.items():
        if filled := [column for column in found if _values(table.rows, column)]:
            columns[role] = filled[0]
    counter = columns.pop("counter", None)
    _settle_doubles(columns, keys, table.rows, candidates.get("name", []))
    if "id" not in columns and counter is not None and _hold_ids(_values(table.rows, counter)):
        columns["id"], counter = counter, None
    if not {"name", "last", "first"} & set(columns):
        guess = _by_content(table.rows, set(columns.values()))
        columns |= {"name": guess["name"]} if "name" in guess else {}
    return Layout(table, columns, counter, canvas=canvas)


def is_canvas_heading(row: Row) -> bool:
    return "Points Possible" in row.texts()


def layout_by_content(sheet: Sheet) -> Layout:
    """For a list with no header that we know."""
    columns = _by_content(sheet.rows, set())
    if not any(role in columns for role in IDENTIFYING):
        sheet = replace(sheet, rows=tuple(map(_parted, sheet.rows)))
        columns = _by_content(sheet.rows, set())
    counter = columns.pop("counter", None)
    table = Table(sheet, Row(0, ()), sheet.rows, ragged=True)
    return Layout(table, columns, counter, headed=False)


def _parted(row: Row) -> Row:
    found = _LINE.fullmatch(row.text(0)[:200]) if len(row.cells) == 1 else None
    return Row(row.line, found.groups("")) if found else row


def unread_names(layout: Layout) -> list[int]:
    """Columns that seem to hold more students, as where two lists stand side by side."""
    main = layout.columns.get("name", layout.columns.get("last"))
    header, rows = layout.table.header, layout.table.rows
    width = min(max((len(row.cells) for row in rows), default=0), 100)
    return [
        column
        for column in range(width)
        if main is not None
        and column not in layout.columns.values()
        and header.text(column) == header.text(main)
        and _mostly(_values(rows, column), _NAME if layout.headed else _FULL_NAME)
    ]


def overridden(layout: Layout, chosen: Mapping[str, str]) -> Layout:
    """The layout with the user's choices: a header, a column's number, or nothing for none."""
    columns = dict(layout.columns)
    taken = {role: _column(layout, header) for role, header in chosen.items() if header.strip()}
    dropped = set(chosen)
    if "name" in taken:
        dropped |= {"last", "first", "patronymic"}
    elif {"last", "first"} & set(taken):
        dropped.add("name")
    shared = ("email", "username", "canvas_id", "variant")  # these can serve as the id too
    kept = {
        role: column
        for role, column in columns.items()
        if role not in dropped and (column not in taken.values() or role in shared)
    }
    return Layout(layout.table, kept | taken, layout.counter, layout.headed, layout.canvas)


def _column(layout: Layout, header: str) -> int:
    headers = layout.table.header.texts()
    if header.strip() in headers:
        return headers.index(header.strip())
    keys = [header_key(text) for text in headers]
    if header_key(header) and header_key(header) in keys:
        return keys.index(header_key(header))
    number = _BY_NUMBER.fullmatch(header.strip().lower())
    if number and _values(layout.table.rows, int(number[1]) - 1):
        return int(number[1]) - 1
    named = [text for text in headers if text]
    cure = suggestion(header, named) if named else "The list has no header: give a column's number."
    raise InputError(f'there is no column "{header}". {cure}')


def _values(rows: Sequence[Row], column: int) -> list[str]:
    return [text for row in rows[:500] if (text := row.text(column))]


def _mostly(values: list[str], pattern: re.Pattern[str]) -> bool:
    return 2 * sum(bool(pattern.fullmatch(value[:200])) for value in values) > len(values)


def _hold_ids(values: list[str]) -> bool:
    """Whether numbers under a header such as № are ids rather than a count of the rows."""
    return _mostly(values, _ID) and not _mostly(values, _COUNTER) and "1" not in values


def _settle_doubles(
    columns: dict[str, int], keys: list[str], rows: Sequence[Row], names: list[int]
) -> None:
    """Headers whose meaning depends on their neighbours."""
    for column in names:  # "student" over numbers, as in answers.csv
        if "id" not in columns and _mostly(_values(rows, column), re.compile(r"\S*\d\S*")):
            columns["id"] = column
    if "name" in columns and columns["name"] == columns.get("id"):
        del columns["name"]
    beside_surname = "last" in columns and "first" not in columns
    if beside_surname and "name" in columns and keys[columns["name"]] == "name":
        pairs = [(row.text(columns["last"]), row.text(columns["name"])) for row in rows[:500]]
        if not all(last in name for last, name in pairs):
            columns["first"] = columns.pop("name")
    if "first" in columns and not {"name", "last"} & set(columns):
        columns["name"] = columns.pop("first")
    logins = _values(rows, columns["username"]) if "username" in columns else []
    if "email" not in columns and 2 * sum(map(is_email, logins)) >= len(logins) > 0:
        columns["email"] = columns["username"]


def is_email(text: str) -> bool:
    return bool(_EMAIL.fullmatch(text))


def is_group(text: str) -> bool:
    return bool(_GROUP.fullmatch(text))


def _by_content(rows: Sequence[Row], taken: set[int]) -> dict[str, int]:
    columns: dict[str, int] = {}
    names = []
    for column in range(min(max((len(row.cells) for row in rows), default=0), 100)):
        values = _values(rows, column)
        if column in taken or 2 * len(values) <= len(rows[:500]):
            continue
        distinct = 2 * len(set(values)) > len(values)
        if _mostly(values, _EMAIL):
            columns.setdefault("email", column)
        elif column == 0 and _mostly(values, _COUNTER) and not _hold_ids(values):
            columns["counter"] = column
        elif _mostly(values, _ID) and 10 * len(set(values)) > 8 * len(values):
            columns.setdefault("id", column)
        elif _mostly(values, _GROUP):
            columns.setdefault("group", column)
        elif _mostly(values, _NAME) and distinct and not all(map(role_of, values)):
            names.append(column)
    if names and (len(names) == 1 or _mostly(_values(rows, names[0]), re.compile(r"\S+ .*"))):
        columns["name"] = names[0]
    elif names:
        columns |= dict(zip(("last", "first", "patronymic"), names, strict=False))
    return columns
