"""Counts of what went as it should, with the cases that did not."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any


@dataclass
class Tally:
    """By kind and measure."""

    tried: Counter[tuple[str, str]] = field(default_factory=Counter)
    met: Counter[tuple[str, str]] = field(default_factory=Counter)
    misses: list[dict[str, Any]] = field(default_factory=list)

    def count(self, kind: str, measure: str, met: bool, case: dict[str, Any]) -> None:
        self.tried[kind, measure] += 1
        self.met[kind, measure] += met
        if not met:
            self.misses.append({"kind": kind, "measure": measure, **case})

    def add(self, other: "Tally") -> None:
        self.tried += other.tried
        self.met += other.met
        self.misses += other.misses

    def of(self, measure: str, kinds: Iterable[str]) -> tuple[int, int]:
        """How many cases met the measure, and how many there were."""
        keys = [(kind, measure) for kind in kinds]
        return sum(self.met[key] for key in keys), sum(self.tried[key] for key in keys)
