"""HTML as text and tables: Moodle's online text, and the web pages that systems save as .xls."""

from dataclasses import dataclass
from html.parser import HTMLParser

from extremum.files.cells import Cell, CellCount, Row, Sheet, filled_rows, text_cell
from extremum.solvers.errors import InputError

_BLOCKS = {"p", "div", "br", "li", "pre", "h1", "h2", "h3", "h4", "h5", "h6"}
_UNSHOWN = {"script", "style", "title"}
_WIDEST_SPAN = 100


@dataclass(frozen=True)
class Page:
    text: str  # all that is outside the tables
    tables: tuple[Sheet, ...]


def read_html(text: str) -> Page:
    parser = _Parser()
    try:
        parser.feed(text)
        parser.close()
    except (AssertionError, ValueError):  # how the parser reports <![bad and a huge &#...;
        raise InputError("the web page is damaged. Save it again.") from None
    parser.end_cell()
    tables = (
        filled_rows(Row(line, tuple(cells)) for line, cells in enumerate(table, 1))
        for table in parser.tables
    )
    sheets = (Sheet(f"table {number}", rows) for number, rows in enumerate(tables, 1) if rows)
    return Page("".join(parser.outside), tuple(sheets))


class _Parser(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.outside: list[str] = []
        self.tables: list[list[list[Cell]]] = []
        self.cell: list[str] | None = None
        self.span = 1
        self.shown = True
        self.count = CellCount()

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in ("table", "tr", "td", "th"):
            self.end_cell()
            if tag == "table" or not self.tables:
                self.tables.append([])
            if tag == "tr" or (tag != "table" and not self.tables[-1]):
                self.tables[-1].append([])
        if tag in ("td", "th"):
            span = (dict(attrs).get("colspan") or "")[:3]
            self.cell, self.span = [], min(int(span), _WIDEST_SPAN) if span.isdecimal() else 1
        self.shown = tag not in _UNSHOWN
        # A power typed as raised text: x² must not become x2.
        self.handle_data("^(" if tag == "sup" else "\n" if tag in _BLOCKS else "")

    def handle_endtag(self, tag: str) -> None:
        if tag in ("table", "tr", "td", "th"):
            self.end_cell()
        self.shown = True
        self.handle_data(")" if tag == "sup" else "\n" if tag in _BLOCKS - {"br"} else "")

    def handle_data(self, data: str) -> None:
        if self.shown:
            (self.outside if self.cell is None else self.cell).append(data)

    def end_cell(self) -> None:
        if self.cell is not None:
            self.count.add(self.span)
            self.tables[-1][-1] += [text_cell("".join(self.cell)), *[""] * (self.span - 1)]
            self.cell = None
