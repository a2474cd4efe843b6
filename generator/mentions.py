"""The names that a problem may use, found before any of its formulas is parsed."""

import re
from collections.abc import Collection, Iterator, Mapping
from typing import Any

_NAME = re.compile(r"[A-Za-z]\w*")
_PLACEHOLDER = re.compile(r"\{\{.*?\}\}", re.DOTALL)
_LABELS = ("id", "kind", "table", "source", "topic", "allow")
_PROSE = ("title", "statement", "solution", "faulty")


def words_of(value: Any, prose: bool = False) -> Iterator[str]:
    """The words in a problem's formulas, and in the placeholders of its texts."""
    if isinstance(value, str):
        yield from _NAME.findall(" ".join(_PLACEHOLDER.findall(value)) if prose else value)
    elif isinstance(value, list):
        for item in value:
            yield from words_of(item, prose)
    elif isinstance(value, Mapping):
        for key, item in value.items():
            if key not in _LABELS:
                yield from words_of(item, prose or key in _PROSE)


def is_mentioned(name: str, words: Collection[str]) -> bool:
    """A product may be written without its sign, so ax mentions a."""
    return any(name in word for word in words)
