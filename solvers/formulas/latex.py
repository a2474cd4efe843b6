"""A tree in LaTeX, as a textbook prints it."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from extremum.solvers.formulas import tree as t
from extremum.solvers.formulas.text import digits
from extremum.solvers.formulas.vocabulary import GREEK


@dataclass(frozen=True)
class Notation:
    """How a language writes mathematics. `functions` renames them: {"tan": "tg"}."""

    decimal_mark: str = "."
    separator: str = ","
    functions: Mapping[str, str] = field(default_factory=dict, hash=False)
    if_word: str = "if"
    otherwise_word: str = "otherwise"
    and_word: str = "and"
    or_word: str = "or"
    not_word: str = "not"


ENGLISH = Notation()

_BUILT_IN = frozenset(
    {"sin", "cos", "tan", "cot", "sec", "csc", "arcsin", "arccos", "arctan", "sinh", "cosh"}
    | {"tanh", "coth", "ln", "lg", "min", "max", "gcd"}
)
_PRINTED = {
    "asin": "arcsin", "acos": "arccos", "atan": "arctan", "acot": "arccot", "sign": "sgn",
    "asinh": "arsinh", "acosh": "arcosh", "atanh": "artanh", "acoth": "arcoth",
}  # fmt: skip
_FENCES = {"abs": ("|", "|"), "floor": (r"\lfloor ", r"\rfloor "), "ceil": (r"\lceil ", r"\rceil ")}
_ROOTS = ("sqrt", "cbrt", "root")
_SIGNS = {"<=": r"\le", ">=": r"\ge", "!=": r"\ne"}
_CONSTANTS = {"pi": r"\pi", "e": "e", "inf": r"\infty"}
_TALL = re.compile(r"\\frac|\\begin|\\left|\\sqrt")
_ENDS_IN_COMMAND = re.compile(r"\\[A-Za-z]+$")


def name_latex(name: str) -> str:
    stem, index = t.split_index(name)
    if not index and "_" in stem.strip("_"):
        stem, _, index = stem.partition("_")
        index = _letters(index)
    return f"{_letters(stem)}_{{{index}}}" if index else _letters(stem)


def _letters(word: str) -> str:
    word = "".join(c for c in word if c.isalnum())
    if word in GREEK or word == "eps":
        return r"\varepsilon" if word.startswith("eps") else rf"\{word}"
    if not word.isascii():
        return rf"\text{{{word}}}"
    return word if len(word) == 1 else rf"\mathrm{{{word}}}"


def _fenced(inner: str, left: str = "(", right: str = ")") -> str:
    if _TALL.search(inner) or (left == "|" and "|" in inner):
        return rf"\left{left}{inner}\right{right}"
    return f"{left}{inner}{right}"


def _is_operator(node: t.Node) -> bool:
    """Whether the node prints as a function's name followed by its argument."""
    return isinstance(node, t.Call) and node.function not in (*_FENCES, *_ROOTS, "exp", "expand")


def _is_fraction(node: t.Node) -> bool:
    if isinstance(node, t.Number):
        return not node.decimal and node.value.denominator != 1
    return isinstance(node, t.Quotient)


def _is_letter(node: t.Node) -> bool:
    node = node.base if isinstance(node, t.Power) and isinstance(node.exponent, t.Number) else node
    return isinstance(node, t.Name) or node == t.PI


def _is_monomial(node: t.Node) -> bool:
    """Whether the node needs no brackets after sin: x, 2x, x^2."""
    first, *rest = node.factors if isinstance(node, t.Product) else (node,)
    plain = isinstance(first, t.Number) and first.value >= 0 and not _is_fraction(first)
    if not rest:
        return plain or _is_letter(first) or (isinstance(first, t.Call) and first.function == "abs")
    return plain and len(rest) == 1 and isinstance(rest[0], t.Name)


def _unsigned(node: t.Node) -> tuple[bool, t.Node]:
    """The sign that a term starts with, taken from its first factor too."""
    minus, node = t.split_sign(node)
    if isinstance(node, t.Product):
        inner, first = _unsigned(node.factors[0])
        return minus != inner, t.Product((first, *node.factors[1:]))
    return minus, node


class Printer:
    def __init__(self, notation: Notation, small: bool = False) -> None:
        self.notation = notation
        self.small = small  # in an exponent, where 2/3 is written with a slash

    def node(self, node: t.Node) -> str:
        terms = node.terms if isinstance(node, t.Sum) else (node,)
        text = ""
        for minus, term in map(_unsigned, terms):
            body = _fenced(self.node(term)) if isinstance(term, t.Sum) else self._term(term)
            text += f" {'+-'[minus]} {body}" if text else "-" * minus + body
        return text

    def _term(self, node: t.Node) -> str:
        match node:
            case t.Number(value) if _is_fraction(node):
                top, bottom = value.as_integer_ratio()
                return f"{top}/{bottom}" if self.small else rf"\frac{{{top}}}{{{bottom}}}"
            case t.Number():
                mark = self.notation.decimal_mark
                return digits(node).replace(".", "{,}" if mark == "," else mark)
            case t.Name(name):
                return name_latex(name)
            case t.Constant(name):
                return _CONSTANTS[name]
            case t.Product(factors):
                return self._product(factors)
            case t.Quotient(top, t.Number() as bottom) if self.small and _is_monomial(top):
                return f"{self.node(top)}/{self._base(bottom)}"
            case t.Quotient(top, bottom):
                return rf"\frac{{{self.node(top)}}}{{{self.node(bottom)}}}"
            case t.Power(base, exponent):
                return self._power(base, exponent)
            case t.Call():
                return self._call(node)
        assert isinstance(node, t.Piecewise)
        rows = r" \\ ".join(f"{self.node(v)}, & {self._case(test)}" for v, test in node.cases)
        return rf"\begin{{cases}} {rows} \end{{cases}}"

    def _case(self, test: t.Test | None) -> str:
        if test is None:
            return rf"\text{{{self.notation.otherwise_word}}}"
        return rf"\text{{{self.notation.if_word} }} {self.test(test)}"

    def _product(self, factors: tuple[t.Node, ...]) -> str:
        flat = [p for f in factors for p in (f.factors if isinstance(f, t.Product) else (f,))]
        shown = [factor for factor in flat if factor != t.ONE] or [t.ONE]
        text, previous = "", None
        for factor in shown:
            body = self.node(factor)
            slashed = self.small and _is_fraction(factor) and len(shown) > 1
            if isinstance(factor, t.Sum | t.Piecewise) or body[0] == "-" or slashed:
                body = _fenced(body)
            if previous is not None:
                text += self._between(previous, factor, text, body)
            text, previous = text + body, factor
        return text

    @staticmethod
    def _between(previous: t.Node, factor: t.Node, left: str, right: str) -> str:
        def bare(node: t.Node) -> t.Node:
            return node.base if isinstance(node, t.Power) else node

        # Side by side, 2 and 1/2 would read as a mixed number, and sin x and y as sin(xy).
        runs_on = _is_operator(bare(previous)) and not _is_operator(bare(factor))
        words = r"\mathrm" in right[:7] or (isinstance(previous, t.Name) and r"\mathrm" in left)
        if right[0].isdigit() or _is_fraction(factor) or runs_on or words:
            return r" \cdot "
        return " " if _ENDS_IN_COMMAND.search(left) or right[0] == "\\" else ""

    def _base(self, node: t.Node) -> str:
        text = self.node(node)
        closed = isinstance(node, t.Call) and node.function in _FENCES
        atom = isinstance(node, t.Name | t.Constant | t.Number) and not _is_fraction(node)
        return text if closed or (atom and text[0] != "-") else _fenced(text)

    def _power(self, base: t.Node, exponent: t.Node) -> str:
        raised = f"^{{{Printer(self.notation, small=True).node(exponent)}}}"
        whole = isinstance(exponent, t.Number) and exponent.value.denominator == 1
        if isinstance(base, t.Call) and whole and raised[2] != "-":
            if base.function == "cbrt":
                return self._call(t.Call("cbrt", (t.Power(base.arguments[0], exponent),)))
            if _is_operator(base) and len(base.arguments) == 1:
                return self._call(base, raised)
        return self._base(base) + raised

    def _call(self, node: t.Call, raised: str = "") -> str:
        function, first = node.function, node.arguments[0]
        if function == "exp":
            return self._power(t.E, first)
        inner = self.node(first)
        if function == "expand":
            return _fenced(inner)
        if function in _FENCES:
            return _fenced(inner, *_FENCES[function]).rstrip()
        if function in _ROOTS:
            index = self.node(node.arguments[1]) if function == "root" else "3"
            plain = function == "sqrt" or index == "2"
            return rf"\sqrt{{{inner}}}" if plain else rf"\sqrt[{index}]{{{inner}}}"
        word = self.notation.functions.get(function) or _PRINTED.get(function, function)
        head = (rf"\{word}" if word in _BUILT_IN else rf"\operatorname{{{word}}}") + raised
        if len(node.arguments) > 1:
            rest = map(self.node, node.arguments[1:])
            return head + _fenced(f"{self.notation.separator} ".join([inner, *rest]))
        return f"{head} {inner}" if _is_monomial(first) else head + _fenced(inner)

    def test(self, test: t.Test) -> str:
        if isinstance(test, t.Chain):
            rest = (f" {_SIGNS.get(op, op)} {self.node(right)}" for _, op, right in test.links())
            return self.node(test.operands[0]) + "".join(rest)
        parts = [
            self.test(part) if isinstance(part, t.Chain) else _fenced(self.test(part))
            for part in test.parts
        ]
        if test.op == "not":
            return rf"\text{{{self.notation.not_word} }} {parts[0]}"
        word = self.notation.and_word if test.op == "and" else self.notation.or_word
        return rf" \text{{ {word} }} ".join(parts)
