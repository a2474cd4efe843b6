"""Random choices that are the same on every machine and in every Python."""

import random
from collections.abc import Iterable
from typing import TypeVar

Element = TypeVar("Element")


class Chance:
    """Uses `random()` alone, the one method whose stream Python promises to keep."""

    def __init__(self, *seed: object) -> None:
        self._random = random.Random("/".join(map(str, seed))).random

    def below(self, count: int) -> int:
        return min(int(self._random() * count), count - 1)

    def shuffled(self, elements: Iterable[Element]) -> list[Element]:
        return sorted(elements, key=lambda _: self._random())
