"""What can go wrong in reading and evaluating a formula."""

from extremum.solvers.errors import InputError, LimitError

_SHOWN = 35  # characters on each side of the caret


class FormulaError(InputError):
    """A text that is not a formula. The message points at the character.

    `cause` is a code for the kind of fault, for messages in other languages.
    """

    def __init__(self, reason: str, text: str = "", position: int = 0, cause: str = "syntax"):
        start = max(0, position - _SHOWN)
        lead = "..." if start else ""
        shown = "".join(c if c.isprintable() else " " for c in text[start : position + _SHOWN])
        tail = "..." if position + _SHOWN < len(text) else ""
        caret = " " * (len(lead) + position - start) + "^"
        super().__init__(f"{reason}\n    {lead}{shown}{tail}\n    {caret}" if text else reason)
        self.reason, self.text, self.position, self.cause = reason, text, position, cause


class FormulaLimitError(FormulaError, LimitError):
    """A formula that is too long, too deep or too large to work with."""

    @classmethod
    def at(cls, error: LimitError, text: str, position: int) -> "FormulaLimitError":
        return cls(error.message, text, position, "limit")


class Undefined(ArithmeticError):
    """The real function has no value at the point, or the value overflows."""


class Inexact(ArithmeticError):
    """Arithmetic in fractions met a value that it cannot write as a fraction."""
