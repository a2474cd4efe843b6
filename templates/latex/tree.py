"""The parse tree of LaTeX mathematics."""

from dataclasses import dataclass
from typing import Literal

# TeX's classes of symbols, which decide the space around them.
Role = Literal["letter", "ordinary", "binary", "relation", "open", "close", "punctuation", "large"]


@dataclass(frozen=True, slots=True)
class Symbol:
    char: str
    role: Role


@dataclass(frozen=True, slots=True)
class Number:
    """Digits, with a decimal point or comma."""

    text: str


@dataclass(frozen=True, slots=True)
class Words:
    """Ordinary text inside mathematics."""

    text: str
    style: Literal["plain", "bold", "italic"] = "plain"


@dataclass(frozen=True, slots=True)
class Operator:
    """An upright name such as sin. With `limits`, a display puts its subscript underneath."""

    name: str
    limits: bool = False


@dataclass(frozen=True, slots=True)
class Space:
    em: float


@dataclass(frozen=True, slots=True)
class Group:
    body: "Row"


@dataclass(frozen=True, slots=True)
class Fraction:
    numerator: "Row"
    denominator: "Row"


@dataclass(frozen=True, slots=True)
class Binomial:
    upper: "Row"
    lower: "Row"


@dataclass(frozen=True, slots=True)
class Root:
    body: "Row"
    index: "Row | None" = None


@dataclass(frozen=True, slots=True)
class Scripts:
    """`limits` forces the scripts over and under the base (True), or beside it (False)."""

    base: "Node"
    below: "Row | None" = None
    above: "Row | None" = None
    primes: int = 0
    limits: bool | None = None


@dataclass(frozen=True, slots=True)
class Fenced:
    """Delimiters that grow with the body. An absent one is empty."""

    left: str
    body: "Row"
    right: str


@dataclass(frozen=True, slots=True)
class Sized:
    """A delimiter enlarged by a factor, as by \\bigl. Factor 0 stands for \\middle."""

    symbol: Symbol
    factor: float


@dataclass(frozen=True, slots=True)
class Decorated:
    """`name` is a value of `symbols.DECORATIONS`: an accent, a line, a brace or a box."""

    name: str
    body: "Row"


@dataclass(frozen=True, slots=True)
class Styled:
    """`name` is a value of `symbols.FONTS` or `symbols.SIZES`."""

    name: str
    body: "Row"


@dataclass(frozen=True, slots=True)
class Grid:
    """Rows of cells. A rule's number is how many rows or columns come before it."""

    rows: tuple[tuple["Row", ...], ...]
    # One of l, c and r per column.
    columns: str
    kind: Literal["matrix", "array", "cases", "aligned", "stack"]
    row_rules: tuple[int, ...] = ()
    column_rules: tuple[int, ...] = ()


Node = (
    Symbol
    | Number
    | Words
    | Operator
    | Space
    | Group
    | Fraction
    | Binomial
    | Root
    | Scripts
    | Fenced
    | Sized
    | Decorated
    | Styled
    | Grid
)
Row = tuple[Node, ...]
