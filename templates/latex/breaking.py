"""How large a formula is, and where a long one may break. Both work on any LaTeX."""

import re
from functools import lru_cache

from extremum.templates.latex import symbols
from extremum.templates.latex.tokens import TOKEN

_SILENT = re.compile(
    r"\\(?:left|right|[dt]?frac|text\w*|math\w+|operatorname|displaystyle|hline)(?![A-Za-z])"
    r"|\\begin\{array\}\{[^{}]*\}|\\(?:begin|end)\{\w+\}|[{}^_]"
)
_COMMAND = re.compile(r"\\[A-Za-z]+|\\.")
_OPENS = frozenset({"{", "\\left", "\\begin"})
_CLOSES = frozenset({"}", "\\right", "\\end"})
_RELATIONS = frozenset(
    {"=", "<", ">", *(f"\\{n}" for n, s in symbols.SYMBOLS.items() if s.role == "relation")}
)
_SIGNS = frozenset({"+", "-", "\\cdot", "\\pm"})
_GAPS = frozenset({"\\quad", "\\qquad", "\\ "})
# A break must not part these from their argument.
_WAITING = re.compile(r"(?:[\^_(\[]|\\not|\\[bB]igg?[lrm]?|\\math\w+|\\[dt]?frac.?|\\sqrt)\s*$")
# These reach to the end of their group, so the formula has to stay in one piece.
_UNBREAKABLE = re.compile(r"\\(?:over|atop|choose|color|rm|bf|it|cal)(?![A-Za-z])|\\sqrt\[[^]]{3}")


@lru_cache(maxsize=8192)
def width(latex: str) -> int:
    """A generous estimate, in widths of a digit."""
    text = _SILENT.sub("", latex).replace("\\qquad", "MMMM").replace("&", "MM")
    rows = [_COMMAND.sub("MM", row) for row in text.split("\\\\")]
    lengths = sorted(len(row) + sum(map(row.count, "=+-<>")) for row in rows)
    # Rows lie under each other, but each further array stands beside the first.
    return sum(lengths[-max(1, 2 * latex.count("\\begin") - (latex[:6] == "\\begin")) :])


def height(latex: str) -> int:
    """A generous estimate, in lines."""
    return (1 + latex.count("\\\\")) * (2 if "frac" in latex else 1)


def pieces(latex: str) -> list[str]:
    """The formula cut before each outermost relation and sign, and after each wide space."""
    if _UNBREAKABLE.search(latex):
        return [latex]
    found, depth, after_operand = [""], 0, False
    for token in TOKEN.findall(latex):
        operator = token in _RELATIONS or token in _SIGNS
        free = not depth and (operator or token in _GAPS) and not _WAITING.search(found[-1][-12:])
        if free and operator and after_operand:
            found.append("{}")
        found[-1] += token
        if free and token in _GAPS:
            found.append("")
        depth += (token in _OPENS) - (token in _CLOSES)
        if not token.isspace():
            after_operand = not operator and token not in _GAPS and token not in ",;"
    return [piece for piece in found if piece.strip()]
