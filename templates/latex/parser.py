"""LaTeX mathematics into a tree. What the parser does not know is an error, never a guess."""

import re
from dataclasses import replace
from typing import Literal, cast

from extremum.solvers import limits
from extremum.templates.latex import symbols
from extremum.templates.latex.tokens import Tokens
from extremum.templates.latex.tree import (
    Binomial,
    Decorated,
    Fenced,
    Fraction,
    Grid,
    Group,
    Node,
    Number,
    Operator,
    Root,
    Row,
    Scripts,
    Sized,
    Space,
    Styled,
    Symbol,
    Words,
)

_ENDS = frozenset({"", "}", "&", "\\\\", "\\right", "\\end"})
_SCRIPTS = frozenset({"^", "_", "'", "\\limits", "\\nolimits"})
_LENGTH = re.compile(r"\s*(-?(?:\d{1,3}(?:\.\d*)?|\.\d+))\s*(em|ex|pt|mm|cm)\s*")
_EMS = {"em": 1.0, "ex": 0.43, "pt": 0.1, "mm": 0.285, "cm": 2.85}
_DIGITS = "0123456789"


def parse_latex(latex: str) -> Row:
    """The tree of a formula, written without its dollars."""
    parser = _Parser(latex)
    row = parser.row()
    parser.expect("")
    return row


class _Parser(Tokens):
    depth = 0

    def row(self, end: str = "") -> Row:
        nodes: list[Node] = []
        while (token := self.peek()) not in _ENDS and token != end:
            if token[0] == "\\" and token[1:] in symbols.IGNORED:
                self.take()
                continue
            node = Group(()) if token in _SCRIPTS else self._atom(whole_number=True)
            nodes.append(self._scripts(node) if self.peek() in _SCRIPTS else node)
        return tuple(nodes)

    def _scripts(self, base: Node) -> Node:
        node = Scripts(base)
        while self.peek() in _SCRIPTS:
            token = self.take()
            if token == "_" and node.below is None:
                node = replace(node, below=self._argument())
            elif token == "^" and node.above is None:
                node = replace(node, above=self._argument())
            elif token == "'" and node.above is None:
                node = replace(node, primes=node.primes + 1)
            elif token[0] == "\\":
                node = replace(node, limits=token == "\\limits")
            else:
                raise self.error(f"one symbol has two {token} scripts. Group them with braces")
        return node

    def _argument(self) -> Row:
        if self.peek() in _ENDS or self.peek() in _SCRIPTS:
            raise self.error("a command or a script lacks its argument. Add it in braces")
        braced = self.peek() == "{"
        node = self._atom(whole_number=False)
        return node.body if braced and isinstance(node, Group) else (node,)

    def _atom(self, whole_number: bool) -> Node:
        token = self.take()
        if token in _DIGITS:
            return Number(token + self.rest_of_number() if whole_number else token)
        if token in symbols.CHARACTERS:
            return symbols.CHARACTERS[token]
        if token.isalpha():
            return Symbol(token, "letter") if token.isascii() else Words(token)
        if token == "~":
            return Space(symbols.SPACES[" "])
        if token != "{" and token[0] != "\\":
            cure = f"Write \\{token}" if token in "%#$" else "Put it inside \\text{...}"
            raise self.error(f"the character {token!r} cannot stand in mathematics. {cure}")
        self.depth += 1
        limits.LATEX_NESTING.check(self.depth, "Simplify the mathematics in the text.")
        node = self._group() if token == "{" else self._command(token[1:])
        self.depth -= 1
        return node

    def _group(self) -> Node:
        body = self.row()
        self.expect("}")
        return Group(body)

    def _command(self, name: str) -> Node:
        if name in symbols.SYMBOLS:
            return symbols.SYMBOLS[name]
        if name in symbols.SPACES:
            return Space(symbols.SPACES[name])
        if name in symbols.OPERATORS:
            return Operator(name)
        if name in symbols.LIMIT_OPERATORS:
            return Operator(symbols.LIMIT_OPERATORS[name], limits=True)
        if name in symbols.FRACTIONS:
            fraction = Fraction(self._argument(), self._argument())
            return Styled(size, (fraction,)) if (size := symbols.FRACTIONS[name]) else fraction
        if name in symbols.DECORATIONS:
            return Decorated(symbols.DECORATIONS[name], self._argument())
        if name in symbols.FONTS:
            return Styled(symbols.FONTS[name], self._argument())
        if name in symbols.SIZES:
            return Styled(symbols.SIZES[name], self.row())
        if name in symbols.TEXTS:
            return self._text(cast(Literal["plain", "bold", "italic"], symbols.TEXTS[name]))
        if name in symbols.BIG:
            return self._sized(symbols.BIG[name], name[-1])
        return self._structure(name)

    def _structure(self, name: str) -> Node:
        match name:
            case "left":
                left, body = self._delimiter().char, self.row()
                self.expect("\\right")
                return Fenced(left, body, self._delimiter().char)
            case "middle":
                return self._sized(0, "m")
            case "sqrt":
                index = None
                if self.skip("["):
                    index = self.row(end="]")
                    self.expect("]")
                return Root(self._argument(), index)
            case "binom":
                return Binomial(self._argument(), self._argument())
            case "operatorname":
                starred = self.skip("*")
                return Operator(self._operator_name(), starred)
            case "overset" | "stackrel" | "underset":
                script, body = self._argument(), self._argument()
                base = Scripts(body[0] if len(body) == 1 else Group(body), limits=True)
                return (
                    replace(base, below=script) if name[0] == "u" else replace(base, above=script)
                )
            case "substack":
                self.expect("{")
                rows, _ = self._rows("}", width=1)
                return Grid(rows, "c", "stack")
            case "begin":
                return self._environment(self.braced())
            case "hspace":
                return Space(self._length(self.braced()))
            case "bmod":
                return Group((Space(2 / 9), Words("mod"), Space(2 / 9)))
            case "pmod":
                inside = (Words("mod"), Space(1 / 3), *self._argument())
                return Group((Space(0.5), Fenced("(", inside, ")")))
            case "not":
                return self._changed_symbol(name)
        if name in symbols.CLASSES:
            return self._changed_symbol(name)
        raise self.unknown(f"\\{name}")

    def _changed_symbol(self, name: str) -> Symbol:
        match self._argument():
            case (Symbol(char, role),) if name == "not" and char in symbols.NEGATED:
                return Symbol(symbols.NEGATED[char], role)
            case (Symbol(char),) if name != "not":
                return Symbol(char, symbols.CLASSES[name])
        raise self.unknown(f"this use of \\{name}")

    def _operator_name(self) -> str:
        name = re.sub(r"\\[,; ]", " ", "".join(self.braced().split()))
        if not re.fullmatch(r"[^\W_]+([ .-][^\W_]+)*\.?", name):
            raise self.unknown(f"\\operatorname{{{name}}}")
        return name

    def _length(self, text: str) -> float:
        if not (length := _LENGTH.fullmatch(text)):
            raise self.unknown(f"the length {text}")
        return float(length[1]) * _EMS[length[2]]

    def _delimiter(self) -> Symbol:
        token = self.take()
        if token == ".":
            return Symbol("", "ordinary")
        token = {"<": "⟨", ">": "⟩"}.get(token, token)
        symbol = symbols.SYMBOLS.get(token[1:]) or symbols.CHARACTERS.get(token)
        if symbol is None or symbol.char not in symbols.DELIMITERS:
            raise self.error("\\left, \\right and \\big need a bracket after them. Add one")
        return symbol

    def _sized(self, factor: float, side: str) -> Node:
        if not (char := self._delimiter().char):
            return Group(())
        role = "open" if side == "l" else "close" if side == "r" else "ordinary"
        return Sized(Symbol(char, cast(Literal["open", "close", "ordinary"], role)), factor)

    def _text(self, style: Literal["plain", "bold", "italic"]) -> Node:
        nodes: list[Node] = []
        for index, part in enumerate(self.text_parts()):
            if index % 2:
                inner = _Parser(part)
                inner.depth = self.depth
                nodes.append(Group(inner.row()))
                inner.expect("")
            elif part:
                nodes.append(Words(part, style))
        return nodes[0] if len(nodes) == 1 else Group(tuple(nodes))

    def _environment(self, name: str) -> Node:
        if name not in symbols.ENVIRONMENTS:
            raise self.unknown(f"\\begin{{{name}}}")
        layout = "".join(self.braced().split()) if name == "array" else ""
        layout = layout.replace("@{}", "")
        if name == "array" and not re.fullmatch(r"\|*([lcr]\|*)+", layout):
            raise self.unknown(f"the array columns {{{layout}}}")
        columns = {"cases": "ll", "gathered": "c"}.get(name, layout.replace("|", ""))
        rows, row_rules = self._rows("\\end", len(columns))
        if self.braced() != name:
            raise self.error(f"\\begin{{{name}}} is closed by another \\end. Make them the same")
        width = len(rows[0])
        if name in symbols.MATRICES:
            grid = Grid(rows, "c" * width, "matrix", row_rules)
            left, right = symbols.MATRICES[name]
            return Fenced(left, (grid,), right) if left else grid
        if name == "cases":
            return Fenced("{", (Grid(rows, columns[:width], "cases", row_rules),), "")
        if name == "array":
            bars = [at - layout[:at].count("|") for at, char in enumerate(layout) if char == "|"]
            rows = tuple(row + ((),) * (len(columns) - width) for row in rows)
            return Grid(rows, columns, "array", row_rules, tuple(sorted(set(bars))))
        return Grid(rows, (columns or "rl" * width)[:width], "aligned", row_rules)

    def _rows(self, end: str, width: int) -> tuple[tuple[tuple[Row, ...], ...], tuple[int, ...]]:
        """Rows of equal length, and the rules between them. `width` is a bound, or 0."""
        rows: list[list[Row]] = []
        rules = set()
        while True:
            while self.skip("\\hline"):
                rules.add(len(rows))
            if rows and self.peek() == end:
                break
            rows.append([self.row()])
            while self.skip("&"):
                rows[-1].append(self.row())
            if not self.skip("\\\\"):
                break
            self.skip_pattern(rf"\[{_LENGTH.pattern}\]")
        self.expect(end)
        longest = max(map(len, rows))
        if longest > width > 0:
            raise self.error(
                f"a row has {longest} cells but there is room for {width}. Check its &"
            )
        return tuple((*row, *[()] * (longest - len(row))) for row in rows), tuple(sorted(rules))
