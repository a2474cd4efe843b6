"""Tokens to a syntax tree, by the rules of grammar.lark."""

from collections.abc import Iterator
from functools import cache
from importlib.resources import files
from typing import Any

import lark

from extremum.solvers.formulas.errors import FormulaError, FormulaLimitError
from extremum.solvers.formulas.tokens import Token, tokenize
from extremum.solvers.limits import NESTING

Syntax = lark.Tree[lark.Token] | lark.Token


class _Ready(lark.lexer.Lexer):
    """Hands lark the tokens that we have already cut."""

    def __init__(self, _: object) -> None:
        pass

    def lex(self, tokens: list[Token]) -> Iterator[lark.Token]:  # type: ignore[override]
        return (lark.Token(*token) for token in tokens)


@cache
def _parser() -> Any:
    grammar = files("extremum.solvers.formulas").joinpath("grammar.lark").read_text("utf-8")
    return lark.Lark(grammar, parser="lalr", lexer=_Ready)


def read_syntax(text: str, names: tuple[str, ...]) -> Syntax:
    tokens = tokenize(text, names)
    if not tokens:
        raise FormulaError("the formula is empty. Write a number or a formula.")
    try:
        syntax: Syntax = _parser().parse(tokens)
    except lark.UnexpectedToken as error:
        raise _explain(error.token, text) from None
    if len(tokens) > NESTING.most:  # each level takes a token
        _check_depth(syntax, text)
    return syntax


def _explain(token: lark.Token, text: str) -> FormulaError:
    if token.type == "$END":
        reason = "the formula ends too early. Add what is missing."
        return FormulaError(reason, text, len(text.rstrip()), "incomplete")
    if token.type == "COMMA":
        reason = "a comma cannot stand here. Write decimals with a point, as in 1.5."
    else:
        reason = f'a number or a name is missing before "{token}".'
    return FormulaError(reason, text, start_of(token))


def _check_depth(syntax: Syntax, text: str) -> None:
    """Towers such as x^x^x... nest without any brackets."""
    stack = [(syntax, 0)]
    while stack:
        node, depth = stack.pop()
        if isinstance(node, lark.Tree):
            if node.data in ("power", "denial", "group", "bars"):
                depth += 1
            elif node.data in ("term", "run"):
                signs = [child for child in node.children if isinstance(child, lark.Token)]
                depth += sum(sign == "/" or sign.type == "HEAD" for sign in signs)
            if depth > NESTING.most:
                error = NESTING.error("Write the formula more simply.")
                raise FormulaLimitError.at(error, text, start_of(node))
            stack.extend((child, depth) for child in node.children)


def start_of(syntax: Syntax) -> int:
    while isinstance(syntax, lark.Tree):
        syntax = syntax.children[0]
    return syntax.start_pos or 0
