"""A cell or a JSON value as text."""

import re
from typing import Any

from extremum.files.cells import DateCell
from extremum.grader.work import Typed

_MONTHS = (
    "jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec"
    "|янв|фев|мар|апр|ма[йя]|июн|июл|авг|сен|окт|ноя|дек"
    "|січ|лют|бер|кві|тра|чер|лип|сер|вер|жов|лис|гру"
)
_DATE = re.compile(
    rf"""\d\d?[-./\ ]*(?:{_MONTHS})[^\W\d]*\.?(?:[-./\ ]*\d{{2,4}})?
    | (?:{_MONTHS})[^\W\d]*[-./\ ]+\d{{1,4}}
    | (?:\d\d?([-./])\d\d?\1(?:19|20)\d\d | (?:19|20)\d\d([-./])\d\d?\2\d\d? | \d\d\.\d\d\.\d\d)
      (?:[\ T]\d\d?:\d\d(?::\d\d)?)?
    | \d\d?:\d\d:\d\d(?:\ [ap]m)? | \d\d?:0\d""",
    re.VERBOSE | re.IGNORECASE,
)
_INVISIBLE = "\u200b\u200c\u200d\u2060\ufeff\u00ad"
_DEEPEST = 6


def as_text(typed: Typed) -> str:
    """What was typed. A JSON list or object is written the way a student would type it."""
    return _written(typed, 0).strip()


def _written(value: Any, depth: int) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int) and value.bit_length() > 10_000:
        return "…"  # Python refuses to print it
    if not isinstance(value, list | tuple | dict):
        return str(value)
    if depth > _DEEPEST:
        return "…"
    if isinstance(value, dict):
        parts = {key: _written(part, depth + 1) for key, part in value.items() if part is not None}
        return ", ".join(
            text if key == "type" else f"{key} = {text}" for key, text in parts.items()
        )
    inner = "; ".join(_written(part, depth + 1) for part in value)
    if any(isinstance(part, dict) for part in value):
        return inner
    return f"({inner})" if value else "∅"


def is_blank(typed: Typed) -> bool:
    """Whether nothing was written, or only a dash."""
    return not as_text(typed).strip(f"-–—−_' \t\n\u00a0{_INVISIBLE}")


def is_date(typed: Typed) -> bool:
    if isinstance(typed, str):
        return len(typed) < 40 and _DATE.fullmatch(typed.strip()) is not None
    return isinstance(typed, DateCell)
