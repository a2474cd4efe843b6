"""Any text as TeX that prints it as written, under every engine."""

import re
import unicodedata
from collections.abc import Callable

from pylatex.utils import escape_latex

from extremum.templates.latex.symbols import COMMAND_OF


def _span(first: int, last: int) -> str:
    return "".join(map(chr, range(first, last + 1)))


# What both pdflatex's T1 and T2A fonts and the Unicode engines' CMU Serif have.
NATIVE = frozenset(
    _span(0x20, 0x7E) + _span(0xC0, 0x17E) + _span(0x400, 0x45F) + "Ґґ«»–—‘’“”„…№°§£€"
) - frozenset("ĢģĦħĮįĶķĻļŅņŖŗŲųŦŧĸĿŀŉĲĳЀѐЍѝ")
_PLAIN_IN_MATHS = {"−": "-", "·": r"\cdot", "′": "'", "√": r"\surd"}
ESCAPES = {
    **{char: escape_latex(char) for char in "&%$#_{}~^\\[]"},
    **{char: rf"\ensuremath{{\{name}}}" for char, name in COMMAND_OF.items()},
    **{char: rf"\ensuremath{{{code}}}" for char, code in _PLAIN_IN_MATHS.items()},
    **{char: rf"\textsubscript{{{n}}}" for n, char in enumerate("₀₁₂₃₄₅₆₇₈₉")},
    **{char: rf"\textsuperscript{{{n}}}" for n, char in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")},
    **dict.fromkeys(_span(0, 0x1F) + _span(0x7F, 0x9F) + "\u2028\u2029", " "),
    "\ufeff": "",
    "\u200b": r"\allowbreak{}",
    '"': r"\textquotedbl{}",
    "'": r"\textquotesingle{}",
    "`": r"\textasciigrave{}",
    "*": "{*}",
    "…": r"\dots{}",
    "ʼ": "’",
    "\u00a0": "~",
    "\u00ad": r"\-",
    "\u202f": r"\,",
}
_TABLE = str.maketrans(ESCAPES)
_KNOWN = re.escape("".join(sorted({*NATIVE, *ESCAPES})))
_FOREIGN = re.compile(f"[^{_KNOWN}]")
_WORD = rf"[^\W\d_]{{0,20}}[^{_KNOWN}](?:[^\W\d_]|[^{_KNOWN}]){{0,20}}"
# A few words at a time, so that a name written from right to left keeps its order.
_FOREIGN_WORDS = re.compile(rf"({_WORD}(?: {_WORD}){{0,4}})")
_LIGATURE = re.compile(r"([-<>,])(?=\1)")


def escaped(text: str, picture: Callable[[str], str]) -> str:
    """`picture` gives the TeX for words whose letters TeX's fonts may lack."""
    text = unicodedata.normalize("NFC", text)
    if not _FOREIGN.search(text):
        return _native(text)
    parts = _FOREIGN_WORDS.split(text)
    return "".join(picture(part) if at % 2 else _native(part) for at, part in enumerate(parts))


def _native(text: str) -> str:
    return _LIGATURE.sub(r"\1\\kern0pt ", text.translate(_TABLE))
