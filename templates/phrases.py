"""The wording files, and the splitting of a phrase into words, mathematics and holes."""

import re
import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, Literal

from extremum.solvers.errors import InputError

WORDING = Path(__file__).parent / "wording"
HOLE = re.compile(r"<<([\w-]+)>>")

Mode = Literal["text", "math", "display", "paragraph"]
_MARKS = re.compile(r"(\\.|\$\$|\$|\n[ \t\r]*\n\s*)", re.DOTALL)
_OPENS: dict[str, tuple[Mode, str]] = {
    "$": ("math", "$"),
    "$$": ("display", "$$"),
    "\\(": ("math", "\\)"),
    "\\[": ("display", "\\]"),
}
_SPACE = re.compile(r"[ \t\r\n]+")


@dataclass(frozen=True)
class Run:
    """A stretch in one mode. Between each two `literals` is a hole, given by its number."""

    mode: Mode
    literals: tuple[str, ...] = ("",)
    holes: tuple[int, ...] = ()


@cache
def wording(code: str) -> Mapping[str, str]:
    """All phrases of a language, by dotted key."""
    phrases: dict[str, str] = {}
    for path in sorted((WORDING / code).glob("*.toml")):
        phrases.update(read_phrases(path))
    return phrases


def read_phrases(path: Path) -> dict[str, str]:
    return dict(_flattened(tomllib.loads(path.read_text(encoding="utf-8")), ""))


def _flattened(table: Mapping[str, Any], prefix: str) -> Iterator[tuple[str, str]]:
    for key, value in table.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{key}.")
        else:
            yield prefix + key, value


@lru_cache(maxsize=4096)
def split_holes(phrase: str) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The text around the holes, and the holes' names."""
    parts = HOLE.split(phrase)
    return tuple(parts[::2]), tuple(parts[1::2])


@lru_cache(maxsize=4096)
def runs(literals: tuple[str, ...]) -> tuple[Run, ...]:
    """Split text at its dollars and blank lines. There is a hole between each two literals."""
    splitter = _Splitter()
    for index, literal in enumerate(literals):
        if index:
            splitter.holes.append(index - 1)
            splitter.literals.append("")
        for token in _MARKS.split(literal):
            splitter.read(token)
    if splitter.closer:
        opened = " ".join("...".join(splitter.literals).split())[:40]
        raise InputError(
            f'the mathematics that starts with "{opened}" is not closed. '
            f"End it with {splitter.closer}, or write \\$ for a dollar sign."
        )
    splitter.switch("text")
    return tuple(splitter.runs)


class _Splitter:
    def __init__(self) -> None:
        self.runs: list[Run] = []
        self.mode: Mode = "text"
        self.closer = ""
        self.literals = [""]
        self.holes: list[int] = []

    def read(self, token: str) -> None:
        if self.closer == "$" and token == "$$":  # as in $a$$b$
            self.switch("math", "$")
        elif self.closer and token == self.closer:
            self.switch("text")
        elif self.closer:
            self.literals[-1] += token
        elif token in _OPENS:
            self.switch(*_OPENS[token])
        elif token.count("\n") > 1 and token.isspace():
            self.switch("text")
            self.runs.append(Run("paragraph"))
        else:
            self.literals[-1] += token[1] if token in ("\\$", "\\%") else token

    def switch(self, mode: Mode, closer: str = "") -> None:
        if self.holes or self.literals[0]:
            text = self.mode == "text"
            literals = [_SPACE.sub(" ", part) if text else part for part in self.literals]
            self.runs.append(Run(self.mode, tuple(literals), tuple(self.holes)))
        self.mode, self.closer, self.literals, self.holes = mode, closer, [""], []
