"""Worked solutions on the terminal."""

from collections.abc import Iterable

from rich import box
from rich.console import Console
from rich.padding import Padding
from rich.table import Table as RichTable
from rich.text import Text as RichText

from extremum.generator.record import Issued
from extremum.solvers.working import say
from extremum.templates import solution
from extremum.templates.document import Block, Cell, Display, Inline, Math, Paragraph, Table, Text
from extremum.templates.language import Language


def show(issued: Issued, language: Language, console: Console) -> None:
    """Print the statement, the answer and the working. Figures need paper, and are left out."""
    title = filter(None, (issued.problem.get("id"), solution.kind_name(issued, language)))
    console.rule(RichText(_printable(": ".join(title)), "bold"), align="left")
    show_blocks(solution.statement(issued, language), language, console)
    if lines := solution.answers(issued, language):
        _heading("key.answer", language, console)
        for line in lines:
            console.print(_indented(_line(line, language)))
    show_blocks(solution.warnings(issued, language), language, console)
    if working := solution.working(issued, language):
        _heading("key.working", language, console)
        show_blocks(working, language, console)
    console.print()


def show_blocks(blocks: Iterable[Block], language: Language, console: Console) -> None:
    for block in blocks:
        match block:
            case Paragraph(spans):
                console.print(_line(spans, language))
            case Display(latex):
                console.print(_indented(_line((Math(latex),), language)))
            case Table():
                console.print(_table(block, language))


def _heading(key: str, language: Language, console: Console) -> None:
    console.print()
    console.print(RichText(language.plain(say(key)), "bold"))


def _indented(text: RichText) -> Padding:
    return Padding(text, (0, 0, 0, 4), expand=False)


def _printable(text: str) -> str:
    """Without control characters, so that a statement cannot send commands to the terminal."""
    return "".join(char if char.isprintable() else " " for char in text)


def _line(spans: Inline, language: Language) -> RichText:
    return RichText(_printable(language.text_of(spans)))


def _cell(cell: Cell, language: Language) -> RichText:
    return _line((Text("["), *cell.spans, Text("]")) if cell.framed else cell.spans, language)


def _table(table: Table, language: Language) -> RichTable:
    shown = RichTable(box=box.SQUARE, show_header=bool(table.head), header_style="")
    for head in table.head or (Cell(()),) * table.width:
        # Folding keeps every digit of a table that is wider than the terminal.
        shown.add_column(_cell(head, language), justify="right", overflow="fold")
    for index, row in enumerate(table.rows):
        if table.tableau and index == len(table.rows) - 1:
            shown.add_section()
        cells = [_cell(cell, language) for cell in row] if row else [RichText("…")] * table.width
        shown.add_row(*cells)
    return shown
