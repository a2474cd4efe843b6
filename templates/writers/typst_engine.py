"""The embedded typesetter. It reads no file outside the page templates' folder."""

import re
from functools import cache
from pathlib import Path

import typst

from extremum.solvers.errors import OutputError
from extremum.templates.writers.pages import BUILT_IN

_NO_GLYPH = re.compile(r'the text `?"(.*)"`? could not be displayed', re.DOTALL)
# A fixed date gives identical bytes on every run.
_TIMESTAMP = 946_684_800


class MissingGlyph(OutputError):
    """Neither the embedded fonts nor the system's can print a character."""


@cache
def _compiler(system_fonts: bool) -> typst.Compiler:
    return typst.Compiler(font_paths=typst.Fonts(system_fonts), root=BUILT_IN)


def _forget() -> None:
    """Typst keeps all the work of its last ten runs. Empty runs cut that to the last two."""
    for _ in range(4):
        _compiler(False).compile(b"", format="svg")


def compile_typst(source: str, templates: Path | None = None) -> bytes:
    """The PDF. System fonts are slow to find and vary, so they are the second attempt."""
    for system_fonts in (False, True):
        try:
            pdf, warnings = _compiler(system_fonts).compile_with_warnings(
                source.encode("utf-8", "replace"),
                root=templates or BUILT_IN,
                # PDF/A makes a missing glyph an error, where it would be a silent box.
                pdf_standards="a-2b",
                timestamp=_TIMESTAMP,
                pdf_tags=False,
            )
        except typst.TypstError as error:
            if not (missing := _NO_GLYPH.search(error.message)):
                cure = "Check the page templates." if templates else "Try --engine xelatex."
                raise OutputError(f"the typesetter stopped: {error.message}. {cure}") from None
            continue
        if system_fonts or not any("unknown font" in warning.message for warning in warnings):
            assert isinstance(pdf, bytes)
            _forget()
            return pdf
    assert missing is not None
    raise MissingGlyph(
        f'no font on this computer has the character "{missing[1]}". '
        "Install a font that has it, or spell the text without it."
    )
