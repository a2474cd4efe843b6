"""LaTeX mathematics as one line of readable Unicode."""

import re
from functools import lru_cache

from extremum.solvers.errors import InputError
from extremum.templates.latex import tree
from extremum.templates.latex.parser import parse_latex
from extremum.templates.latex.tree import Node, Row

SUBSCRIPTS = dict(
    zip("0123456789+−=()aehijklmnoprstuvx", "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ", strict=True)
)
SUPERSCRIPTS = dict(zip("0123456789+−=()nikT⊤", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁿⁱᵏᵀᵀ", strict=True))
BLACKBOARD = dict(zip("CNQRZ", "ℂℕℚℝℤ", strict=True))
_ALREADY_RAISED = {"∗": "*", "⋆": "*", "∘": "°", "′": "′"}
_FAMILIAR = {"⋅": "·", "∗": "*", "∣": "|", "⩽": "≤", "⩾": "≥"}
_ACCENTS = {"hat": "\u0302", "tilde": "\u0303", "bar": "\u0304", "overline": "\u0305"}
_ACCENTS |= {"breve": "\u0306", "dot": "\u0307", "ddot": "\u0308", "check": "\u030c"}
_ACCENTS |= {"arrow": "\u20d7"}
_BEFORE_A_SIGN = ("binary", "relation", "open", "punctuation", "large")


@lru_cache(maxsize=4096)
def to_plain(latex: str, separator: str = ",") -> str:
    """`separator` goes between a matrix's entries. What only TeX knows is left as it is typed."""
    try:
        row = parse_latex(latex)
    except InputError:
        return " ".join(latex.split())
    text = re.sub(r" +", " ", _Plain(separator).row(row)).lstrip()
    # As in TeX, empty braces keep the space after a last sign.
    return text if latex.endswith("{}") else text.rstrip()


def _core(node: Node) -> Node:
    """The node without wrappers that change only its looks."""
    while isinstance(node, tree.Group | tree.Styled) and len(node.body) == 1:
        node = node.body[0]
    return node


def _role(node: Node) -> str:
    node = _core(node)
    if isinstance(node, tree.Scripts):
        return _role(node.base)
    if isinstance(node, tree.Sized):
        return node.symbol.role
    if isinstance(node, tree.Operator):
        return "large"
    return node.role if isinstance(node, tree.Symbol) else type(node).__name__


def _roles(row: Row) -> list[str]:
    """A bare bar opens where an operand is expected, so that the sign in |−x| stays close."""
    roles = ["open"]
    for node in row:
        bar = isinstance(node, tree.Symbol) and node.char in "|‖" and node.role == "ordinary"
        opens = bar and roles[-1] in _BEFORE_A_SIGN[:-1]
        roles.append("open" if opens else _role(node))
    return roles[1:]


def _is_fraction(node: Node) -> bool:
    return isinstance(_core(node), tree.Fraction)


class _Plain:
    def __init__(self, separator: str) -> None:
        self.separator = separator

    def row(self, row: Row) -> str:
        text, before, last = "", "open", "open"
        roles = [*_roles(row), "close"]
        for node, role, after in zip(row, roles, roles[1:], strict=False):
            part = self.node(node)
            if role == "relation" or (role == "binary" and last not in _BEFORE_A_SIGN):
                text = text.rstrip() if role == before == "relation" else text
                part = part if part == "·" else f"{' ' * (before != 'relation')}{part} "
            elif role == "punctuation":
                part += " "
            elif role == "large":
                part = part if before in _BEFORE_A_SIGN else f" {part}"
                part += "" if after in ("open", "close", "Fenced", "punctuation") else " "
            elif self._runs_on(node, before, after):
                part = f"({part})"
            text, before, last = text + part, role, last if role == "Space" else role
        return text

    def _runs_on(self, node: Node, before: str, after: str) -> bool:
        """Whether the node would merge with a neighbour: 1/2 and x are not 1/2x."""
        apart = ("binary", "relation", "punctuation", "Space", "Words")
        if _is_fraction(node):
            return before not in (*apart, "open") or after not in (*apart, "close")
        return isinstance(_core(node), tree.Root) and after in ("letter", "Number")

    def _operand(self, row: Row, product: bool = False) -> str:
        """The row in brackets, unless it is one factor or, if that is allowed, a product."""
        text = self.row(row).strip()
        nodes = [_core(node) for node in row]
        if len(nodes) == 2 and nodes[0] == tree.Symbol("∂", "ordinary"):
            return text
        simple = tree.Symbol | tree.Number | tree.Scripts | tree.Fenced | tree.Root | tree.Decorated
        if " " in text and not (len(nodes) == 1 and isinstance(nodes[0], tree.Fenced)):
            return f"({text})"
        if all(isinstance(node, simple) for node in nodes) and (product or len(nodes) == 1):
            return text
        return f"({text})"

    def _script(self, row: Row | None, sign: str, small: dict[str, str]) -> str:
        if row is None:
            return ""
        text = self.row(row).strip()
        tight = text.replace(" ", "")
        if sign == "^" and all(char in "*⋆∘′" for char in tight):
            return "".join(_ALREADY_RAISED.get(char, char) for char in tight)
        if all(char in small for char in tight):
            return "".join(small[char] for char in tight)
        return f"{sign}{text}" if text.isalnum() and sign == "_" else f"{sign}({text})"

    def node(self, node: Node) -> str:
        match node:
            case tree.Symbol(char) | tree.Sized(tree.Symbol(char)):
                return _FAMILIAR.get(char, char)
            case tree.Number(text) | tree.Words(text) | tree.Operator(text):
                return text
            case tree.Space(em):
                return " " if em > 0 else ""
            case tree.Styled("blackboard", body):
                return "".join(BLACKBOARD.get(char, char) for char in self.row(body))
            case tree.Group(body) | tree.Styled(_, body):
                return self.node(body[0]) if len(body) == 1 else self.row(body)
            case tree.Fraction(numerator, denominator):
                return f"{self._operand(numerator, product=True)}/{self._operand(denominator)}"
            case tree.Binomial(upper, lower):
                return f"C({self.row(upper)}{self.separator} {self.row(lower)})"
            case tree.Root(body, index):
                degree = self._script(index, "^", SUPERSCRIPTS)
                raised = len(body) == 1 and isinstance(body[0], tree.Scripts) and body[0].above
                inside = f"({self.row(body)})" if raised else self._operand(body)
                return ("∛" if degree == "³" else f"{degree}√") + inside
            case tree.Scripts(base, below, above, primes):
                text = self.node(base)
                text = f"({text})" if _is_fraction(base) else text
                text += {2: "″", 3: "‴"}.get(primes, "′" * primes)
                text += self._script(below, "_", SUBSCRIPTS)
                return text + self._script(above, "^", SUPERSCRIPTS)
            case tree.Fenced("{", (tree.Grid() as grid,), ""):
                return f"{{ {self._grid(grid)} }}"
            case tree.Fenced(left, body, right):
                return f"{left}{self.row(body).strip()}{right}"
            case tree.Decorated("overbrace" | "underbrace", body):
                return f"({self.row(body)})"
            case tree.Decorated(name, body):
                return "" if name == "phantom" else self.row(body) + _ACCENTS.get(name, "")
            case tree.Grid():
                return self._grid(node)

    def _grid(self, grid: tree.Grid) -> str:
        rows = [[self.row(cell).strip() for cell in row] for row in grid.rows]
        if grid.kind == "matrix":
            between = f"{self.separator} "
            if len(grid.columns) == 1:
                return between.join(row[0] for row in rows)
            return between.join(f"({between.join(row)})" for row in rows)
        between = " | " if grid.kind == "array" else " "
        return "; ".join(between.join(row).strip().rstrip(",;") for row in rows)
