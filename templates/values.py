"""Numbers and formulas in a language's notation, and their fit into surrounding mathematics."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache

from extremum.solvers.formulas import (
    Formula,
    FormulaError,
    Notation,
    Undefined,
    parse,
    parse_condition,
)
from extremum.solvers.formulas.vocabulary import CONSTANTS, FUNCTIONS, GREEK
from extremum.solvers.rounding import LARGE, decimals, fixed, scientific
from extremum.solvers.working import Value
from extremum.templates.latex.tokens import TOKEN

DECIMAL = re.compile(r"-?[0-9]+(?:\.[0-9]+)?")
RATIO = re.compile(r"(-?)([0-9]+)/([0-9]+)")
_RELATION = re.compile(r"[<>=≤≥≠]")
_WORD = re.compile(r"(?<![\w.])[^\W\d]\w+")
_RESERVED = {*FUNCTIONS, *CONSTANTS, "and", "or", "not", "otherwise", "True", "true"}
_TEXT_ESCAPES = str.maketrans(
    {char: f"\\{char}" for char in "{}%&#$_"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
)

_ATOM = re.compile(r"[0-9]+(?:(?:\.|\{,\})[0-9]+)?|(?:[A-Za-z]|\\[A-Za-z]+)(?:_\{\w+\})?")
_FUNCTION = r"\\(?:(?:arc)?(?:sin|cos|tan|cot)h?|ln|lg|exp)(?![A-Za-z])"
_GREEK = rf"\\(?:{'|'.join(GREEK)}|varepsilon|varphi|pi)(?![A-Za-z])"
# What a value is subtracted from or multiplied by, so that a sum needs brackets.
_BINDS_AFTER = re.compile(
    rf"(?:[-/)]|{_GREEK}|[_^]\{{\w+\}}|\\frac\{{\w+\}}\{{\w+\}}|\\cdot|\\times|\\pm|\\mp|{_FUNCTION}|(?<![\\A-Za-z])[A-Za-z]|[0-9])$"
)
_BINDS_BEFORE = re.compile(
    rf"[A-Za-z(/]|\\cdot(?!s)|\\times|\\left\(|\\sqrt|{_GREEK}|{_FUNCTION}|\\,\s*(?:d|\\Delta|\\mathrm\{{d)"
)
_OPENERS = frozenset({"(", "[", "{", "\\left", "\\begin"})
_CLOSERS = frozenset({")", "]", "}", "\\right", "\\end"})
_RELATIONS = frozenset({"=", "<", ">", "\\le", "\\ge", "\\ne", "\\approx"})


def text_latex(text: str) -> str:
    """Text as it must be written inside mathematics."""
    return rf"\text{{{text.translate(_TEXT_ESCAPES)}}}"


def is_ordinary(value: float) -> bool:
    """Whether the number prints with fixed decimals, rather than with a power of ten."""
    return abs(value) < LARGE


def digits_text(digits: str, notation: Notation) -> str:
    return digits.replace(".", notation.decimal_mark).replace("-", "−")


def digits_latex(digits: str, notation: Notation) -> str:
    return digits.replace(".", "{,}") if notation.decimal_mark == "," else digits


def float_latex(value: float, digits: int, notation: Notation) -> str:
    if is_ordinary(value):
        return digits_latex(fixed(value, digits), notation)
    if math.isnan(value):
        return text_latex("—")
    if math.isinf(value):
        return r"+\infty" if value > 0 else r"-\infty"
    mantissa, power = scientific(value)
    return rf"{digits_latex(mantissa, notation)} \cdot 10^{{{power}}}"


def read_formula(text: str) -> Formula:
    return parse(text, _names(text))


def _names(text: str) -> list[str]:
    """Stored formulas write every product with *, so a longer word is one variable."""
    return [word for word in _WORD.findall(text) if word not in _RESERVED and word.isalpha()]


@lru_cache(maxsize=8192)
def formula_latex(text: str, notation: Notation) -> str | None:
    """A formula, a relation or a chain in LaTeX, or None if the text is none of these."""
    if DECIMAL.fullmatch(text):
        return digits_latex(text, notation)
    if ratio := RATIO.fullmatch(text):
        return rf"{ratio[1]}\frac{{{ratio[2]}}}{{{ratio[3]}}}"
    if _RELATION.search(text):
        with suppress(FormulaError):  # a piecewise formula holds relations too
            return parse_condition(text, _names(text)).latex(notation)
    try:
        return read_formula(text).latex(notation)
    except FormulaError:
        return None


def bracketed(latex: str, left: str = "(", right: str = ")") -> str:
    if "\\frac" in latex or "\\begin" in latex:
        return rf"\left{left}{latex}\right{right}"
    return f"{left}{latex}{right}"


@lru_cache(maxsize=4096)
def _surroundings(before: str, after: str) -> tuple[bool, bool, bool]:
    """Whether a negative value, a sum, and anything but one symbol need brackets here."""
    before, after = before.rstrip(), after.lstrip()
    bound = bool(_BINDS_AFTER.search(before))
    raised = after.startswith("^")
    return bound or before.endswith("+"), bound or bool(_BINDS_BEFORE.match(after)), raised


def _outer_tokens(latex: str) -> list[str]:
    """The tokens that stand outside all brackets."""
    outer, depth = [], 0
    for token in TOKEN.findall(latex):
        depth += (token in _OPENERS) - (token in _CLOSERS)
        if not depth and token not in _CLOSERS:
            outer.append(token)
    return outer


def fitted(before: str, latex: str, after: str) -> str:
    """A number or a formula, in brackets where it would otherwise change its meaning."""
    if before.rstrip().endswith(("^", "_")):
        return latex
    negative, a_sum, raised = _surroundings(before, after)
    if not (negative or a_sum or raised) or _ATOM.fullmatch(latex):
        return latex
    outer = _outer_tokens(latex)
    if not _RELATIONS.isdisjoint(outer):
        return latex
    divisor = before.rstrip().endswith("/") and len(outer) > 1
    if raised or divisor or (negative and latex[0] in "+-"):
        return bracketed(latex)
    return bracketed(latex) if a_sum and ("+" in outer[1:] or "-" in outer[1:]) else latex


def joined(left: str, right: str) -> str:
    """A space keeps a letter from running into a command before it."""
    return f"{left} {right}" if left[-1:].isalpha() and right[:1].isalpha() else left + right


def environment(name: str, rows: Sequence[str]) -> str:
    # A bracket straight after \\ would be read as a length.
    body = r" \\ ".join(f"{{}}{row}" if row.startswith(("[", "*")) else row for row in rows)
    return rf"\begin{{{name}}} {body} \end{{{name}}}"


def as_decimal(value: Value, digits: int) -> tuple[Value, bool] | None:
    """An exact constant's decimal and whether that is exact, unless it says nothing new."""
    if not isinstance(value, str) or DECIMAL.fullmatch(value):
        return None
    formula = read_formula(value)
    if formula.names or "inf" in value:
        return None
    places = None if formula.fraction is None else decimals(formula.fraction)
    if formula.fraction is not None and places is not None and places <= digits:
        return fixed(formula.fraction, places), True
    try:
        return float(formula), False
    except Undefined:
        return None
