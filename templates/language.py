"""Values and items, put into one language's words and notation."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import Any

from extremum.solvers.errors import InputError, suggestion
from extremum.solvers.formulas import Notation
from extremum.solvers.prose import ANY_LANGUAGE
from extremum.solvers.rounding import fixed
from extremum.solvers.working import Item, Value
from extremum.templates import values
from extremum.templates.document import (
    Block,
    Cell,
    Display,
    Figure,
    GraphPaper,
    Inline,
    Math,
    Paragraph,
    Span,
    Table,
    Text,
)
from extremum.templates.latex.plain import to_plain
from extremum.templates.phrases import runs, split_holes, wording
from extremum.templates.spans import after_display, tidy

LANGUAGES = ("en", "ru", "uk")
GRAPH_PAPER = GraphPaper(millimetres=110)

# A span, a block, or None for the end of a paragraph.
_Piece = Span | Block | None
_MATHEMATICS = ("math", "decimal", "approximately", "interval", "matrix", "system")
_REMEMBERED = 5000
_NAME = re.compile(r"[A-Za-z]_?[0-9]+")


@cache
def language(code: str) -> "Language":
    if code not in LANGUAGES:
        raise InputError(f'there is no language "{code}". {suggestion(code, LANGUAGES)}')
    return Language(code)


def verbatim(text: str) -> Item:
    """Text that prints as it is, such as a name or what a student typed."""
    return {"text": text}


class Language:
    def __init__(self, code: str) -> None:
        self.code = code
        self.phrases = wording(code)
        self._known: dict[str, tuple[_Piece, ...]] = {}
        self.notation = Notation(
            functions=self._section("functions."), **self._section("notation.")
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return language, (self.code,)

    def _section(self, prefix: str) -> dict[str, str]:
        found = (key for key in self.phrases if key.startswith(prefix))
        return {key.removeprefix(prefix): self.phrases[key] for key in found}

    def plain(self, value: Value, digits: int = 3) -> str:
        """Readable Unicode text on one line."""
        return self.text_of(self.inline(value, digits))

    def text_of(self, spans: Iterable[Span]) -> str:
        separator = self.notation.separator
        parts = (s.text if isinstance(s, Text) else to_plain(s.latex, separator) for s in spans)
        return "".join(parts).replace("\u00a0", " ").strip()

    def inline(self, value: Value, digits: int = 3) -> Inline:
        """The value as one line. Displays and tables run on; figures are left out."""
        spans: list[Span] = []
        for piece in self._known_pieces(value, digits):
            spans += [piece] if isinstance(piece, Span) else self._run_on(piece)
        return tidy(spans)

    def blocks(self, items: Iterable[Value], digits: int = 3) -> list[Block]:
        blocks: list[Block] = []
        for item in items:
            if isinstance(item, dict) and ("system" in item or "matrix" in item):
                item = {"display": item}
            spans: list[Span] = []
            for piece in (*self._known_pieces(item, digits), None):
                if isinstance(piece, Text) and not spans:
                    piece = after_display(blocks, piece)
                if isinstance(piece, Span):
                    spans.append(piece)
                    continue
                if line := tidy(spans):
                    blocks.append(Paragraph(line))
                spans = []
                if piece is not None:
                    blocks.append(piece)
        return blocks

    def cell(self, value: Value, digits: int = 3) -> Cell:
        """A table's cell. Numbers, fractions and points are text, which is quicker to set."""
        if isinstance(value, dict) and "framed" in value:
            return Cell(self.cell(value["framed"], digits).spans, framed=True)
        text = self._cell_text(value, digits)
        return Cell(self.inline(value, digits) if text is None else (Text(text),))

    def latex(self, value: Value, digits: int = 3) -> str:
        """The value as mathematics, without dollars."""
        match value:
            case None:
                return ""
            case bool():
                return self.latex(_yes_no(value))
            case int():
                return str(value)
            case float():
                return values.float_latex(value, digits, self.notation)
            case str():
                return values.formula_latex(value, self.notation) or values.text_latex(value)
            case list():
                return values.bracketed(self._listed(value, digits))
        return self._tagged_latex(value, digits)

    def _tagged_latex(self, item: Item, digits: int) -> str:
        if "math" in item:
            return self._filled(*_holes(item["math"], item), digits)
        if "decimal" in item:
            return self.latex(float(item["decimal"]), item["digits"])
        if "approximately" in item:
            return self._approximately(item["approximately"], digits)
        if "interval" in item:
            return self._interval(item, digits)
        if "matrix" in item:
            rows = [" & ".join(self.latex(x, digits) for x in row) for row in item["matrix"]]
            return values.environment("pmatrix", rows)
        if "system" in item:
            return values.environment(
                "cases", [self.latex(line, digits) for line in item["system"]]
            )
        if "each" in item:
            return self._listed(item["each"], digits)
        if "framed" in item:
            return rf"\boxed{{{self.latex(item['framed'], digits)}}}"
        if "display" in item:
            return self.latex(item["display"], digits)
        spans = self.inline(item, digits)
        return " ".join(
            span.latex if isinstance(span, Math) else values.text_latex(span.text) for span in spans
        )

    def _listed(self, elements: Iterable[Value], digits: int) -> str:
        return f"{self.notation.separator}\\ ".join(self.latex(x, digits) for x in elements)

    def _interval(self, item: Item, digits: int) -> str:
        a, b = (self.latex(end, digits) for end in item["interval"])
        b = r"+\infty" if b == r"\infty" else b
        left = "[" if item["closed"][0] and not a.endswith(r"\infty") else "("
        right = "]" if item["closed"][1] and not b.endswith(r"\infty") else ")"
        return values.bracketed(f"{a}{self.notation.separator}\\ {b}", left, right)

    def _approximately(self, value: Value, digits: int) -> str:
        latex = self.latex(value, digits)
        if isinstance(value, list):
            shown = [values.as_decimal(element, digits) for element in value]
            if not any(shown):
                return latex
            near = [new[0] if new else old for new, old in zip(shown, value, strict=True)]
            sign = "=" if all(new[1] for new in shown if new) else r"\approx"
            return f"{latex} {sign} {self.latex(near, digits)}"
        if not (found := values.as_decimal(value, digits)):
            return latex
        sign = "=" if found[1] else r"\approx"
        return f"{latex} {sign} {self.latex(found[0], digits)}"

    def _filled(self, literals: Sequence[str], fillings: Sequence[Value], digits: int) -> str:
        """Mathematics with a value between each two literals."""
        latex = literals[0]
        for before, value, after in zip(literals, fillings, literals[1:], strict=False):
            part = self.latex(value, digits)
            if isinstance(value, int | float | str) or (value and "decimal" in value):
                part = values.fitted(before, part, after)
            if latex.rstrip().endswith(("^", "_")):
                part = f"{{{part}}}"
            latex = values.joined(values.joined(latex, part), after)
        return latex

    def _number_text(self, value: Value, digits: int) -> str | None:
        if isinstance(value, dict) and "decimal" in value:
            return self._number_text(float(value["decimal"]), value["digits"])
        if isinstance(value, float) and values.is_ordinary(value):
            return values.digits_text(fixed(value, digits), self.notation)
        if type(value) is int or (isinstance(value, str) and values.DECIMAL.fullmatch(value)):
            return values.digits_text(str(value), self.notation)
        return None

    def _cell_text(self, value: Value, digits: int) -> str | None:
        if isinstance(value, str) and values.RATIO.fullmatch(value):
            return values.digits_text(value, self.notation)
        if not isinstance(value, list):
            return self._number_text(value, digits)
        parts = [self._cell_text(element, digits) for element in value]
        if None in parts:
            return None
        return "({})".format(f"{self.notation.separator} ".join(map(str, parts)))

    def _known_pieces(self, value: Value, digits: int) -> tuple[_Piece, ...]:
        """A class repeats most of its phrases, so they are put into words once."""
        if not isinstance(value, dict) or "table" in value or "figure" in value:
            return tuple(self._pieces(value, digits))
        key = f"{digits}{value!r}"
        if (pieces := self._known.get(key)) is None:
            if len(self._known) >= _REMEMBERED:
                self._known.clear()
            pieces = self._known[key] = tuple(self._pieces(value, digits))
        return pieces

    def _pieces(self, value: Value, digits: int) -> Iterator[_Piece]:
        if value is None:
            return
        if isinstance(value, bool):
            value = _yes_no(value)
        if (number := self._number_text(value, digits)) is not None:
            yield Text(number)
        elif isinstance(value, str) and values.formula_latex(value, self.notation) is None:
            yield Text(value)
        elif not isinstance(value, dict) or any(tag in value for tag in _MATHEMATICS):
            yield Math(self.latex(value, digits))
        else:
            yield from self._tagged_pieces(value, digits)

    def _tagged_pieces(self, item: Item, digits: int) -> Iterator[_Piece]:
        if "say" in item:
            yield from self._phrase(*_holes(self.phrases[item["say"]], item), digits)
        elif "prose" in item:
            texts = item["prose"]
            codes = (self.code, ANY_LANGUAGE, *LANGUAGES, *texts)
            parts = next((texts[code] for code in codes if code in texts), [""])
            yield from self._phrase(tuple(parts[::2]), parts[1::2], digits)
        elif "text" in item:
            yield Text(" ".join(item["text"].split()))
        elif "each" in item:
            separator = "," if all(map(_is_symbol, item["each"])) else self.notation.separator
            for index, element in enumerate(item["each"]):
                if index:
                    yield Text(f"{separator} ")
                yield from self._pieces(element, digits)
        elif "display" in item:
            yield Display(self.latex(item["display"], digits))
        elif "framed" in item:
            yield Math(self.latex(item, digits))
        elif "table" in item:
            yield self._table(item, digits)
        elif "figure" in item:
            yield Figure(item, self.inline(item["caption"], digits))
        elif "graph_paper" in item:
            yield GRAPH_PAPER
        else:
            raise ValueError(f"an item of no known form: {item!r}")

    def _phrase(
        self, literals: tuple[str, ...], fillings: Sequence[Value], digits: int
    ) -> Iterator[_Piece]:
        for run in runs(literals):
            inside = [fillings[hole] for hole in run.holes]
            if run.mode == "paragraph":
                yield None
            elif run.mode == "text":
                for literal, value in zip(run.literals, [*inside, None], strict=True):
                    yield Text(literal)
                    yield from self._pieces(value, digits)
            elif latex := self._filled(run.literals, inside, digits).strip(" \n\r\t"):
                latex += " " if (len(latex) - len(latex.rstrip("\\"))) % 2 else ""
                yield Math(latex) if run.mode == "math" else Display(latex)

    def _table(self, item: Item, digits: int) -> Table:
        width = max(len(row or ()) for row in (item["head"], *item["table"]))

        def cells(row: Sequence[Value]) -> tuple[Cell, ...]:
            return tuple(self.cell(x, digits) for x in (*row, *[None] * (width - len(row))))

        rows = tuple(None if row is None else cells(row) for row in item["table"])
        return Table(cells(item["head"]) if item["head"] else (), rows, int(item.get("tableau", 0)))

    def _run_on(self, block: Block | None) -> list[Span]:
        if isinstance(block, Display):
            return [Text(" "), Math(block.latex), Text(" ")]
        if isinstance(block, Table):
            rows = (row for row in (block.head, *block.rows) if row)
            lines = (" | ".join(self.text_of(cell.spans) for cell in row) for row in rows)
            return [Text(f" {'; '.join(lines)} ")]
        return [Text(" ")]


def _yes_no(value: bool) -> Item:
    return {"say": "choice.yes" if value else "choice.no"}


def _is_symbol(value: Value) -> bool:
    """A name, which needs no semicolon to keep it apart from a decimal comma."""
    if isinstance(value, dict):
        return value.keys() == {"math"}
    return isinstance(value, str) and bool(_NAME.fullmatch(value))


def _holes(phrase: str, item: Item) -> tuple[tuple[str, ...], list[Value]]:
    literals, names = split_holes(phrase)
    return literals, [item["with"][name] for name in names]
