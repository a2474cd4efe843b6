"""LaTeX mathematics as MathML Core, which browsers set with no script and no download."""

import unicodedata
from functools import lru_cache

from extremum.solvers.errors import InputError
from extremum.templates.html.text import escaped
from extremum.templates.latex import tree
from extremum.templates.latex.parser import parse_latex
from extremum.templates.latex.symbols import DELIMITERS
from extremum.templates.latex.tree import Node, Row

_THIN = '<mspace width=".17em"></mspace>'
_OVER = {"hat": "^", "tilde": "~", "bar": "¯", "arrow": "→", "dot": "˙", "ddot": "¨"}
_OVER |= {"check": "ˇ", "breve": "˘", "overbrace": "⏞"}
_LINES = {
    "overline": "border-top:.05em solid;padding-top:.1em",
    "underline": "border-bottom:.05em solid;padding-bottom:.1em",
    "boxed": "border:.05em solid;padding:.2em",
    "phantom": "visibility:hidden",
}
_SIZES = {
    "display": 'displaystyle="true"',
    "inline": 'displaystyle="false"',
    "script": 'displaystyle="false" scriptlevel="1"',
}
# MathML Core has no fonts but upright and italic: the others are Unicode's own alphabets.
_ALPHABETS = {"bold": "BOLD", "bold-italic": "BOLD ITALIC", "blackboard": "DOUBLE-STRUCK"}
_ALPHABETS |= {"calligraphic": "SCRIPT", "fraktur": "FRAKTUR", "sans": "SANS-SERIF"}
_ALPHABETS |= {"mono": "MONOSPACE"}
_WORDS = {"plain": "", "bold": ' style="font-weight:bold"', "italic": ' style="font-style:italic"'}
_SIDES = {"l": "left", "r": "right", "c": "center"}
_BEFORE_A_SIGN = ("binary", "relation", "open", "punctuation", "large")


@lru_cache(maxsize=8192)
def mathml(latex: str, display: bool = False) -> str:
    """What only TeX knows is shown as it is typed."""
    try:
        row = parse_latex(latex)
    except InputError:
        return f"<code>{escaped(latex)}</code>"
    opening = '<math display="block">' if display else "<math>"
    return f"{opening}{_nodes(row, '')}</math>"


def _role(node: Node) -> str:
    match node:
        case tree.Symbol(_, role) | tree.Sized(tree.Symbol(_, role)):
            return role
        case tree.Scripts(base):
            return _role(base)
        case tree.Operator():
            return "large"
    return "fenced" if isinstance(node, tree.Fenced) else "ordinary"


def _nodes(row: Row, font: str) -> str:
    parts, before = [], "open"
    for node in row:
        role = _role(node)
        if before == "large" and role in ("letter", "ordinary", "large"):
            parts.append(_THIN)
        if role == "large" and before in ("letter", "ordinary", "close", "fenced"):
            parts.append(_THIN)
        if isinstance(node, tree.Symbol) and role == "binary" and before in _BEFORE_A_SIGN:
            parts.append(f'<mo form="prefix">{node.char}</mo>')
        else:
            parts.append(_node(node, font))
        if isinstance(node, tree.Symbol) and role == "ordinary" and node.char in "|‖":
            role = "open" if before in _BEFORE_A_SIGN else "close"
        if not isinstance(node, tree.Space):
            before = role
    return "".join(parts)


def _row(row: Row, font: str) -> str:
    """Exactly one element."""
    return _node(row[0], font) if len(row) == 1 else f"<mrow>{_nodes(row, font)}</mrow>"


def _node(node: Node, font: str) -> str:
    match node:
        case tree.Symbol():
            return _symbol(node, font)
        case tree.Number(text):
            return f"<mn>{''.join(_in_font(char, font) for char in text)}</mn>"
        case tree.Words(text, style):
            # Browsers drop the ordinary spaces at the ends of an element.
            return f"<mtext{_WORDS[style]}>{escaped(text).replace(' ', chr(0xA0))}</mtext>"
        case tree.Operator(name, limits):
            if limits:
                return f'<mo movablelimits="true" lspace="0" rspace="0">{escaped(name)}</mo>'
            return f'<mi mathvariant="normal">{escaped(name)}</mi>'
        case tree.Space(em):
            return f'<mspace width="{max(em, 0):.2f}em"></mspace>'
        case tree.Group(body):
            return f"<mrow>{_nodes(body, font)}</mrow>"
        case tree.Fraction(numerator, denominator):
            return f"<mfrac>{_row(numerator, font)}{_row(denominator, font)}</mfrac>"
        case tree.Binomial(upper, lower):
            stack = f'<mfrac linethickness="0">{_row(upper, font)}{_row(lower, font)}</mfrac>'
            return f"<mrow><mo>(</mo>{stack}<mo>)</mo></mrow>"
        case tree.Root(body, index):
            if index is None:
                return f"<msqrt>{_nodes(body, font)}</msqrt>"
            return f"<mroot>{_row(body, font)}{_row(index, font)}</mroot>"
        case tree.Scripts():
            return _scripts(node, font)
        case tree.Fenced(left, body, right):
            ends = [f"<mo>{char}</mo>" if char else "" for char in (left, right)]
            return f"<mrow>{ends[0]}{_row(body, font)}{ends[1]}</mrow>"
        case tree.Sized(symbol, factor):
            size = f' minsize="{factor}em" maxsize="{factor}em"' if factor else ""
            return f'<mo stretchy="true" symmetric="true"{size}>{symbol.char}</mo>'
        case tree.Decorated(name, body):
            return _decorated(name, _row(body, font))
        case tree.Styled(name, body):
            if name in _SIZES:
                return f"<mstyle {_SIZES[name]}>{_nodes(body, font)}</mstyle>"
            return _row(body, name)
        case tree.Grid():
            return _grid(node, font)


def _symbol(symbol: tree.Symbol, font: str) -> str:
    char = escaped(_in_font(symbol.char, font))
    if symbol.role == "letter" and font != "upright":
        return f"<mi>{char}</mi>"
    if symbol.role in ("letter", "ordinary"):
        return f'<mi mathvariant="normal">{char}</mi>'
    return f'<mo stretchy="false">{char}</mo>' if char in DELIMITERS else f"<mo>{char}</mo>"


def _in_font(char: str, font: str) -> str:
    if font not in _ALPHABETS:
        return char
    name = unicodedata.name(char, "").replace("LATIN ", "").replace("GREEK ", "")
    name = f"{_ALPHABETS[font]} {name.replace('LETTER ', '')}"
    # A few letters, such as ℝ, were in Unicode before the mathematical alphabets.
    for candidate in (f"MATHEMATICAL {name}", name, name.replace("FRAKTUR", "BLACK-LETTER")):
        try:
            return unicodedata.lookup(candidate)
        except KeyError:
            continue
    return char


def _scripts(node: tree.Scripts, font: str) -> str:
    base, above = _node(node.base, font), node.above
    if node.primes:
        above = (tree.Symbol("′" * node.primes, "ordinary"), *(above or ()))
    stacked = node.limits
    if stacked is None:
        stacked = _takes_limits(node.base)
    tags = ("munder", "mover", "munderover") if stacked else ("msub", "msup", "msubsup")
    scripts = [_row(script, font) for script in (node.below, above) if script is not None]
    if not scripts:
        return base
    tag = tags[2 if len(scripts) == 2 else node.below is None]
    return f"<{tag}>{base}{''.join(scripts)}</{tag}>"


def _takes_limits(base: Node) -> bool:
    match base:
        case tree.Operator(_, limits):
            return limits
        case tree.Symbol(char, "large"):
            return char not in "∫∬∭∮"
    return isinstance(base, tree.Decorated) and base.name.endswith("brace")


def _decorated(name: str, body: str) -> str:
    if name in _LINES:
        return f'<mrow style="{_LINES[name]}">{body}</mrow>'
    if name == "underbrace":
        return f"<munder>{body}<mo>⏟</mo></munder>"
    return f'<mover accent="true">{body}<mo>{_OVER[name]}</mo></mover>'


def _grid(grid: tree.Grid, font: str) -> str:
    rows = []
    for i, row in enumerate(grid.rows):
        cells = []
        for j, cell in enumerate(row):
            side = _SIDES[grid.columns[j]]
            # Chromium aligns mathematics only by the prefixed value.
            style = [f"text-align:{side};text-align:-webkit-{side}"] if side != "center" else []
            if grid.kind in ("aligned", "stack"):
                style.append("padding:.15em 0")
            edges = (
                ("top", i in grid.row_rules),
                ("bottom", i + 1 == len(grid.rows) and i + 1 in grid.row_rules),
                ("left", j in grid.column_rules),
                ("right", j + 1 == len(row) and j + 1 in grid.column_rules),
            )
            style += [f"border-{edge}:.05em solid" for edge, ruled in edges if ruled]
            if grid.kind == "aligned" and j % 2:
                cell = (tree.Group(()), *cell)
            opening = f'<mtd style="{";".join(style)}">' if style else "<mtd>"
            cells.append(f"{opening}{_nodes(cell, font)}</mtd>")
        rows.append(f"<mtr>{''.join(cells)}</mtr>")
    opening = '<mtable displaystyle="true">' if grid.kind == "aligned" else "<mtable>"
    return f"{opening}{''.join(rows)}</mtable>"
