"""What the jobs share."""

from collections.abc import Callable
from os import PathLike

from extremum.generator.record import LanguageCode
from extremum.solvers.working import say
from extremum.templates.language import language

File = str | PathLike[str]
# Called with a stage's name, the work done and the total.
Progress = Callable[[str, int, int], None]


def unwatched(_stage: str, _done: int, _total: int) -> None:
    """Progress that nobody follows."""


def counting(progress: Progress, stage: str, total: int) -> Callable[[int], None]:
    """For work that reports how much more it has done."""
    done = 0

    def advance(more: int) -> None:
        nonlocal done
        done += more
        progress(stage, done, total)

    advance(0)
    return advance


def warning_text(code: str, language_code: LanguageCode = "en") -> str:
    return language(language_code).plain(say(f"warning.{code}"))
