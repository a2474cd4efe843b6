"""Estimates of size, and the cutting of what is too large for a page.

Measuring is slow in both engines, so only what may not fit is measured. Widths are in digits.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from textwrap import wrap

from extremum.templates import document as d
from extremum.templates.latex import breaking

LINE = 88
LISTING_LINE = 150
# A cell that is wider than this wraps.
CELL = 44
# A table is shrunk to the page up to this width, and continued underneath beyond it.
_WIDEST_TABLE = 150
_MOST_ROWS = 32
_LINE_MILLIMETRES = 5
_CELL_PADDING = 3
# Tables are set in smaller type, so more of their digits fit on a line.
_TABLE_LINE = 105


def width(spans: d.Inline) -> int:
    return sum(len(s.text) if isinstance(s, d.Text) else breaking.width(s.latex) for s in spans)


def fits(latex: str, room: int) -> bool:
    """Whether the formula surely needs neither breaking nor shrinking."""
    if len(latex) <= room // 2:
        return True
    return breaking.width(latex) <= room and breaking.height(latex) <= _MOST_ROWS


def breakable(text: str, room: int) -> str:
    """The text with invisible places to break inside any word that is longer than a line."""
    if len(text) <= room or not room:
        return text
    return re.sub(rf"(?<!\S)\S{{{room},}}", lambda word: "\u200b".join(wrap(word[0], 10)), text)


def column_widths(table: d.Table) -> list[int]:
    rows = (row for row in (table.head, *table.rows) if row)
    return [max(width(cell.spans) for cell in column) for column in zip(*rows, strict=True)]


def may_overflow(widths: Sequence[int]) -> bool:
    return sum(widths) + _CELL_PADDING * len(widths) > _TABLE_LINE


def rooms(shares: Sequence[int], line: int = LINE) -> list[int]:
    """The widths of columns that share a line."""
    return [line * share // sum(shares) for share in shares]


def is_wordy(cells: Iterable[d.Cell]) -> bool:
    """Whether a column holds words or statements, which stand at the left, and not values."""
    return any(len(cell.spans) > 1 or width(cell.spans) > CELL or _is_word(cell) for cell in cells)


def _is_word(cell: d.Cell) -> bool:
    return any(isinstance(span, d.Text) and span.text[:1].isalpha() for span in cell.spans)


def page_sized(table: d.Table) -> Iterator[tuple[d.Table, list[int]]]:
    """The table in pieces that each fit a page, with their columns' widths.

    The head and the first column repeat in each piece.
    """
    widths = column_widths(table) or [0]
    for columns in _column_groups(widths):

        def chosen(row: Sequence[d.Cell], columns: list[int] = columns) -> tuple[d.Cell, ...]:
            return tuple(row[column] for column in columns) if row else ()

        for rows in _row_groups(table):
            shown = tuple(chosen(table.rows[at] or ()) or None for at in rows)
            # Only the last piece has the last row and column, which a tableau rules off.
            last = rows.stop == len(table.rows) and columns[-1] == len(widths) - 1
            piece = d.Table(chosen(table.head), shown, table.tableau if last else 0)
            yield piece, [widths[column] for column in columns]


def _column_groups(widths: list[int]) -> list[list[int]]:
    groups = [[0]]
    for column in range(1, len(widths)):
        total = sum(min(widths[at], CELL) + _CELL_PADDING for at in (*groups[-1], column))
        if total > _WIDEST_TABLE and len(groups[-1]) > 1:
            groups.append([0])
        groups[-1].append(column)
    return groups


def _row_groups(table: d.Table) -> Iterator[range]:
    start = lines = 0
    for at, row in enumerate(table.rows):
        size = _row_lines(row)
        if lines + size > _MOST_ROWS and at > start:
            yield range(start, at)
            start, lines = at, 0
        lines += size
    yield range(start, len(table.rows))


def _row_lines(row: Sequence[d.Cell] | None) -> int:
    large = (c.spans for c in row or () if len(c.spans) != 1 or not _is_short(c.spans[0]))
    return max((_lines(spans, CELL) for spans in large), default=1)


def _is_short(span: d.Span) -> bool:
    return isinstance(span, d.Text) and len(span.text) <= CELL


def _lines(spans: d.Inline, room: int) -> int:
    tallest = max((breaking.height(s.latex) for s in spans if isinstance(s, d.Math)), default=1)
    return width(spans) // (room + 1) + tallest


def box_rows(boxes: Sequence[d.AnswerBox]) -> list[list[d.AnswerBox]]:
    """Small boxes with short labels stand two to a line."""
    rows: list[list[d.AnswerBox]] = []
    for box in boxes:
        if rows and len(rows[-1]) == 1 and is_small(box) and is_small(rows[-1][0]):
            rows[-1].append(box)
        else:
            rows.append([box])
    return rows


def is_small(box: d.AnswerBox) -> bool:
    return not box.wide and box.lines == 1 and width(box.label) <= 26


def tableaux_per_line(block: d.EmptyTableaux) -> int:
    return 3 if block.columns <= 4 else 2 if block.columns <= 7 else 1


def millimetres(blocks: Iterable[d.Block]) -> int:
    """A generous estimate of the blocks' height."""
    return sum(map(_millimetres, blocks))


def _millimetres(block: d.Block) -> int:
    match block:
        case d.Paragraph(spans) | d.Heading(spans):
            return 2 + _LINE_MILLIMETRES * _lines(spans, LINE)
        case d.Display(latex):
            return 4 + _LINE_MILLIMETRES * _lines((d.Math(latex),), LINE)
        case d.Table() | d.Listing():
            return 12 + 2 * _LINE_MILLIMETRES * len(block.rows)
        case d.Figure():
            return 72
        case d.AnswerBoxes(boxes):
            return sum(4 + 7 * row[0].lines for row in box_rows(boxes))
        case d.EmptyTable():
            return 14 + 7 * block.rows
        case d.EmptyTableaux():
            return (4 + 8 * block.rows) * block.count // tableaux_per_line(block)
        case d.GraphPaper(size) | d.Room(size):
            return size + 4
        case d.Together(blocks) | d.Panel(blocks):
            return 4 + millimetres(blocks)
