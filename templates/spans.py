"""Spaces and punctuation where the pieces of a line meet."""

import re
from collections.abc import Iterable

from extremum.templates.document import Block, Display, Inline, Math, Span, Text

_PUNCTUATION = re.compile(r"\s*[.,;:](?=\s|$)")


def after_display(blocks: list[Block], piece: Text) -> Text:
    """Move a full stop or a comma that follows a display to the display's own line."""
    mark = _PUNCTUATION.match(piece.text)
    if not (mark and blocks and isinstance(blocks[-1], Display)):
        return piece
    blocks[-1] = Display(rf"{blocks[-1].latex}\,{mark[0].strip()}")
    return Text(piece.text[mark.end() :])


def tidy(spans: Iterable[Span]) -> Inline:
    """Join neighbouring texts, and drop the spaces at both ends."""
    joined: list[Span] = []
    for span in spans:
        if isinstance(span, Text) and joined and isinstance(last := joined[-1], Text):
            text = span.text.lstrip(" ") if last.text.endswith(" ") else span.text
            joined[-1] = Text(last.text + text)
        else:
            joined.append(span)
    if joined and isinstance(joined[0], Text):
        joined[0] = Text(joined[0].text.lstrip(" "))
    if joined and isinstance(joined[-1], Text):
        joined[-1] = Text(joined[-1].text.rstrip(" "))
    return tuple(span for span in joined if isinstance(span, Math) or span.text)
