"""A number in a workbook as a cell: its format tells a date or a zero-padded id from a number."""

import math
import re
from datetime import datetime, timedelta
from decimal import Decimal
from functools import lru_cache

from extremum.files.cells import Cell, DateCell, PercentCell

# The built-in formats that matter here. Those that follow the reader's locale are given as ISO.
BUILT_IN = {
    **dict.fromkeys((14, *range(27, 37), *range(50, 59)), "yyyy-mm-dd"),
    **dict.fromkeys((18, 20), "h:mm"),
    **dict.fromkeys((19, 21, 46), "h:mm:ss"),
    **dict.fromkeys((45, 47), "mm:ss"),
    **dict.fromkeys((9, 10), "0%"),
    15: "d-mmm-yy",
    16: "d-mmm",
    17: "mmm-yy",
    22: "yyyy-mm-dd h:mm",
}
_MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split()  # noqa: SIM905
_DECORATION = re.compile(r'"[^"]*"|\\[^-./ :]|[_*].|\[(?![hms]+\])[^\]]*\]|general|am/pm')


def number_text(value: float) -> str:
    """The 15 digits that a spreadsheet keeps, so that 0.1 + 0.2 is 0.3."""
    text = f"{value + 0.0:.15g}"
    return format(Decimal(text), "f") if 1e-15 < abs(value) < 1e15 else text


def number_cell(value: float, number_format: str, from_1904: bool = False) -> Cell:
    code = _bare(number_format)
    if not math.isfinite(value):
        return "#NUM!"
    if re.search("[dmyhs]", code):
        return _date_cell(value, code, from_1904)
    if re.fullmatch("0{2,}", code) and value >= 0 and value.is_integer():
        return number_text(value).zfill(len(code))
    return PercentCell(number_text(value)) if "%" in code else number_text(value)


@lru_cache(maxsize=256)
def _bare(number_format: str) -> str:
    code = _DECORATION.sub("", number_format[:255].lower()).split(";")[0]
    return re.sub(r"[][\\]", "", code).strip()


def _date_cell(days: float, code: str, from_1904: bool) -> DateCell:
    epoch = datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 30)
    try:
        moment = epoch + timedelta(seconds=round(days * 86_400))
    except OverflowError:
        return DateCell("########")

    def part(match: re.Match[str]) -> str:
        letter, width = match[0][0], len(match[0])
        if letter == "y":
            return str(moment.year)[-2 if width < 3 else 0 :]
        if letter == "m" and width > 2:
            return _MONTHS[moment.month - 1]
        beside_colon = ":" in code[max(match.start() - 1, 0) : match.end() + 1]
        month_or_minute = moment.minute if beside_colon else moment.month
        numbers = {"d": moment.day, "m": month_or_minute, "h": moment.hour, "s": moment.second}
        return str(numbers[letter]).zfill(min(width, 2))

    return DateCell(re.sub("d+|m+|y+|h+|s+", part, code), moment)
