"""Reading LaTeX a token at a time."""

import re

from extremum.solvers.errors import InputError
from extremum.templates.latex import symbols

TOKEN = re.compile(r"\\[A-Za-z]+|\\.|.", re.DOTALL)
_NEXT = re.compile(r"\s*(\\[A-Za-z]+|\\.|.|)", re.DOTALL)
_REST_OF_NUMBER = re.compile(r"[0-9]*(?:(?:\.|\{,\})[0-9]+)?")
_CLOSES = {"}": "{", "\\right": "\\left", "\\end": "\\begin", "]": "\\sqrt["}


class LatexError(InputError):
    """Mathematics that cannot be typeset as it is written."""


def latex_error(latex: str, message: str) -> LatexError:
    shown = " ".join(latex.split())
    return LatexError(f"{message}.", f"${shown if len(shown) <= 80 else shown[:77] + '...'}$")


class Tokens:
    """A place in a formula. Spaces are skipped, and the end is the empty token."""

    def __init__(self, latex: str) -> None:
        self.latex = latex
        self._go_to(0)

    def _go_to(self, position: int) -> None:
        self._position = position
        found = _NEXT.match(self.latex, position)
        assert found is not None
        self._token, self._after = found[1], found.end()
        if self._token[1:].isspace():
            self._token = "\\ "

    def peek(self) -> str:
        return self._token

    def take(self) -> str:
        token = self._token
        self._go_to(self._after)
        return token

    def skip(self, token: str) -> bool:
        return self._token == token and bool(self.take())

    def skip_pattern(self, pattern: str | re.Pattern[str]) -> str:
        """Pass over a match that starts right here, and return it."""
        found = re.compile(pattern).match(self.latex, self._position)
        if not found or not found[0]:
            return ""
        self._go_to(found.end())
        return found[0]

    def rest_of_number(self) -> str:
        return self.skip_pattern(_REST_OF_NUMBER).replace("{,}", ",")

    def expect(self, token: str) -> None:
        found = self.take()
        if found == token:
            return
        if token == "{":
            raise self.error("a command lacks its argument. Add it in braces")
        if found in ("&", "\\\\"):
            raise self.error(f"{found} belongs inside an array, cases or aligned. Move it there")
        if token:
            raise self.error(f"{_CLOSES[token]} is not closed. Add {token}")
        raise self.error(f"{found} has no {_CLOSES[found]} before it. Add one")

    def braced(self) -> str:
        """The source between the next pair of braces."""
        self.expect("{")
        start, depth = self._position, 1
        while depth:
            if not (token := self.take()):
                raise self.error("{ is not closed. Add }")
            depth += (token == "{") - (token == "}")
        return self.latex[start : self._position - 1]

    def text_parts(self) -> list[str]:
        """The argument of \\text: its characters, alternating with any `$..$` inside it."""
        parts = [""]
        after_word = False
        for token in TOKEN.findall(self.braced()):
            if token == "$":
                parts.append("")
            elif len(parts) % 2 == 0:
                parts[-1] += token
            elif token[0] == "\\":
                if token[1:] not in symbols.TEXT_CHARACTERS:
                    raise self.unknown(f"{token} inside \\text")
                parts[-1] += symbols.TEXT_CHARACTERS[token[1:]]
            elif token.isspace():
                parts[-1] += "" if after_word or parts[-1].endswith(" ") else " "
            elif token not in "{}":
                parts[-1] += "\u00a0" if token == "~" else token
            after_word = token[1:].isalpha()
        if len(parts) % 2 == 0:
            raise self.error("a $ inside \\text is not closed. Close it, or write \\$")
        return parts

    def error(self, message: str) -> LatexError:
        return latex_error(self.latex, message)

    def unknown(self, what: str) -> LatexError:
        return self.error(
            f"the built-in typesetter does not know {what}. Correct it or write it another way, "
            "or typeset with TeX: --engine xelatex"
        )
