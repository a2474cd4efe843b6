"""The times of a form's responses. 2/3/2026 is read both ways, unless other rows settle it."""

import re
from collections.abc import Sequence
from datetime import datetime, timedelta

from extremum.files.tables import Cell, DateCell, header_key

_HEADERS = {"timestamp", "отметкавремени", "позначкачасу", "completiontime", "времясоздания"}
_TIME = re.compile(
    r"(\d{1,4})([./-])(\d\d?)\2(\d{1,4}),?[ T]+(\d\d?):(\d\d)(?::(\d\d))?(?:\.\d+)?"
    r" *(?:([ap])\.?m\.?|(дп|пп))? *(?:(?:GMT|UTC)?([-+])(\d\d?)(?::?(\d\d))?|[A-Z]{1,5})?",
    re.IGNORECASE,
)


def is_timestamp(header: str) -> bool:
    return header_key(header) in _HEADERS


def read_times(cells: Sequence[Cell]) -> list[tuple[datetime, ...]]:
    """Per cell, its moment if days come first and if months do; nothing if it is unreadable."""
    day_first = [_moment(cell, True) for cell in cells]
    month_first = [_moment(cell, False) for cell in cells]
    if day_first.count(None) < month_first.count(None):
        month_first = day_first
    elif month_first.count(None) < day_first.count(None):
        day_first = month_first
    return [(a, b) if a and b else () for a, b in zip(day_first, month_first, strict=True)]


def _moment(cell: Cell, day_first: bool) -> datetime | None:
    if isinstance(cell, DateCell) and cell.moment:
        return cell.moment
    if not (found := _TIME.fullmatch(" ".join(str(cell).split()))):
        return None
    first, mark, second, third, hours, minutes, seconds, latin, cyrillic, sign, *zone = (
        found.groups()
    )
    if len(first) == 4:
        year, month, day = int(first), int(second), int(third)
    else:
        day, month = (int(first), int(second))[:: 1 if day_first or mark == "." else -1]
        year = int(third) + (2000 if len(third) == 2 else 0)
    hour = int(hours)
    if half := (latin or cyrillic or "").lower():
        hour = hour % 12 + (12 if half in ("p", "пп") else 0)
    offset = timedelta(hours=int(zone[0] or 0), minutes=int(zone[1] or 0))
    try:
        moment = datetime(year, month, day, hour, int(minutes), int(seconds or 0))
        return moment + offset if sign == "-" else moment - offset
    except (ValueError, OverflowError):
        return None
