"""LaTeX mathematics as Typst mathematics. No character of the source can become Typst code."""

import re
from collections.abc import Iterable

from extremum.templates.latex import tree
from extremum.templates.latex.tree import Node, Row

# Typst would read these as syntax or join them into shorthands.
_ESCAPED = frozenset("()[]{}|,;:.!?<>/\\%&#$_@′")
_CLASSES = {"open": "opening", "close": "closing", "ordinary": "normal", "letter": "normal"}
# Symbols whose class in Typst is not the one that TeX gives them.
_RECLASSED = frozenset("|‖/.!?:\\%&#$_@…⋯⋮⋱⊥⊤△□■†∘∙∖∗⋆")
_STYLES = {
    "upright": "upright({})",
    "italic": "italic({})",
    "bold": "bold(upright({}))",
    "bold-italic": "bold({})",
    "blackboard": "bb({})",
    "calligraphic": "cal({})",
    "fraktur": "frak({})",
    "sans": "sans(upright({}))",
    "mono": "mono({})",
    "display": "display({})",
    "inline": "inline({})",
    "script": "script({})",
}
_DECORATIONS = {
    "bar": "macron({})",
    "ddot": "dot.double({})",
    "check": "caron({})",
    "boxed": "#boxed($display({})$);",
    "phantom": "#hide(${}$);",
}
_ALIGNMENTS = {"l": "left", "c": "center", "r": "right"}
_NOTHING = '""'
_UNPRINTABLE = str.maketrans(
    dict.fromkeys(map(chr, (*range(0x20), *range(0x7F, 0xA0), 0x2028, 0x2029)), " ")
    | dict.fromkeys("\ufeff\ufffe\uffff")
)
_WORD_END = re.compile(r"\w$")


def string(text: str) -> str:
    """A Typst string literal. Control characters become spaces."""
    text = text if text.isprintable() else text.translate(_UNPRINTABLE)
    return '"{}"'.format(text.replace("\\", "\\\\").replace('"', '\\"'))


def to_typst(row: Row) -> str:
    """What goes between Typst's dollars."""
    return _joined(map(_node, row)) or _NOTHING


def _joined(parts: Iterable[str]) -> str:
    # Typst keeps a space next to text or a bar, so one is written only to end a name.
    text = ""
    for part in parts:
        text += f" {part}" if part[0].isalnum() and _WORD_END.match(text[-1:]) else part
    return text


def _char(char: str) -> str:
    return f"\\{char}" if char in _ESCAPED else char


def _classed(symbol: tree.Symbol, body: str) -> str:
    return f'class("{_CLASSES.get(symbol.role, symbol.role)}",{body})'


def _node(node: Node) -> str:
    match node:
        case tree.Symbol(char):
            return _classed(node, _char(char)) if char in _RECLASSED else _char(char)
        case tree.Number(text):
            return f'"{text}"' if "," in text else text
        case tree.Words(text, style):
            return f"#words({string(text)},{string(style)});"
        case tree.Operator(name, limits):
            return f"op({string(name)}{',limits:#true' if limits else ''})"
        case tree.Space(em):
            return f"#h({em:.3f}em);"
        case tree.Group((tree.Symbol(char),)):
            return f'class("normal",{_char(char)})'
        case tree.Group((tree.Symbol(_, "binary"), *_) as body):
            return _joined(
                (_classed(tree.Symbol("", "ordinary"), _node(body[0])), *map(_node, body[1:]))
            )
        case tree.Group(body):
            return to_typst(body)
        case tree.Fraction(numerator, denominator):
            return f"frac({to_typst(numerator)},{to_typst(denominator)})"
        case tree.Binomial(upper, lower):
            return f"binom({to_typst(upper)},{to_typst(lower)})"
        case tree.Root(body, index):
            return (
                f"root({to_typst(index)},{to_typst(body)})" if index else f"sqrt({to_typst(body)})"
            )
        case tree.Scripts():
            return _scripts(node)
        case tree.Fenced(left, body, right):
            opening = f'class("opening",{_char(left)})' if left else _NOTHING
            closing = f'class("closing",{_char(right)})' if right else _NOTHING
            return f"lr({_joined((opening, to_typst(body), closing))})"
        case tree.Sized(symbol, 0):
            return f"mid({_char(symbol.char)})"
        case tree.Sized(symbol, factor):
            return _classed(symbol, f"stretch({_char(symbol.char)},size:#{factor}em)")
        case tree.Decorated(name, body):
            return _DECORATIONS.get(name, name + "({})").format(to_typst(body))
        case tree.Styled(name, body):
            return _STYLES[name].format(to_typst(body))
        case tree.Grid():
            return _ruled(node) if node.row_rules or node.column_rules else _matrix(node)


def _scripts(node: tree.Scripts) -> str:
    base = _node(node.base)
    if isinstance(node.base, tree.Group) and base.startswith("attach("):
        base += _NOTHING  # Typst would merge the two sets of scripts.
    braced = isinstance(node.base, tree.Decorated) and node.base.name.endswith("brace")
    if node.limits is not None or braced:
        base = f"{'scripts' if node.limits is False else 'limits'}({base})"
    parts = [base]
    if node.below is not None:
        parts.append(f"b: {to_typst(node.below)}")
    if node.above is not None:
        parts.append(f"t: {to_typst(node.above)}")
    if node.primes:
        parts.append(f"tr:primes(#{node.primes})")
    return f"attach({','.join(parts)})"


def _matrix(grid: tree.Grid) -> str:
    size = {"aligned": "display", "stack": "script"}.get(grid.kind, "inline")
    gap = {"aligned": 0.6, "stack": 0.1}.get(grid.kind, 0.35)
    lines = []
    for row in grid.rows:
        cells = [f"{size}({to_typst(cell)})" for cell in row]
        if grid.kind == "aligned" and grid.columns != "c":
            # A pair of columns is one formula, lined up where they meet.
            cells = [f"{'&'.join(cells[at : at + 2])}&" for at in range(0, len(cells), 2)]
        else:
            forms = {"l": "&{}", "c": "{}", "r": "{}&"}
            cells = [forms[a].format(cell) for a, cell in zip(grid.columns, cells, strict=True)]
        lines.append(",".join(cells))
    matrix = f"mat(delim:#none,row-gap:#{gap}em,column-gap:#1em,{';'.join(lines)})"
    return f"#h(.4em);{matrix}#h(.4em);" if grid.kind == "array" else matrix


def _ruled(grid: tree.Grid) -> str:
    aligned = "".join(f"{_ALIGNMENTS[column]}," for column in grid.columns)
    parts = [f"${to_typst(cell)}$" for row in grid.rows for cell in row]
    parts += [f"grid.hline(y:{at},stroke:.4pt)" for at in grid.row_rules]
    parts += [f"grid.vline(x:{at},stroke:.4pt)" for at in grid.column_rules]
    return f"#ruled(({aligned}),{','.join(parts)});"
