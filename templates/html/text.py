"""Text, and mathematics for MathJax, as HTML that is also well-formed XML."""

import html
import re
from functools import lru_cache

from extremum.templates.latex.harmless import harmless

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff\ufffe\uffff]")
_SPECIAL = re.compile(f"[&<>'\"{_NOT_IN_XML.pattern[1:]}")
# What opens mathematics for MathJax, which looks for it in one stretch of text at a time.
_OPENS_MATH = re.compile(r"[\\$`]")


def escaped(text: str) -> str:
    """Safe between tags and inside quotes."""
    if not _SPECIAL.search(text):
        return text
    return html.escape(_NOT_IN_XML.sub("\ufffd", text))


def beside_tex(text: str) -> str:
    """Text for a page with MathJax, which must not take it for mathematics."""
    return _OPENS_MATH.sub(r'<span class="nolink mathjax_ignore">\g<0></span>', escaped(text))


@lru_cache(maxsize=8192)
def tex(latex: str, display: bool = False) -> str:
    """Mathematics between the brackets that MathJax looks for."""
    body = escaped(harmless(latex, str))
    return rf"\[{body}\]" if display else rf"\({body}\)"
