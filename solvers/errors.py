"""The faults that users are told about. Any other exception is a bug of ours."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches


class ExtremumError(Exception):
    """A fault whose message names the file, the place and the cure."""

    def __init__(self, message: str, *places: object) -> None:
        super().__init__(message)
        self.message = message
        self.places = tuple(str(place) for place in places)

    def __str__(self) -> str:
        return ": ".join((*self.places, self.message))


class InputError(ExtremumError):
    """Something that a user wrote is wrong."""


class LimitError(InputError):
    """The input is past one of the limits, which the message names."""


class Unsolved(ExtremumError):
    """The solver cannot establish the answer, and will not guess it."""


class OutputError(ExtremumError):
    """A result could not be typeset or written."""


@contextmanager
def located(*places: object) -> Iterator[None]:
    """Put a file or a place in front of any user's fault raised inside."""
    try:
        yield
    except ExtremumError as error:
        error.places = (*map(str, places), *error.places)
        raise


def suggestion(name: str, valid: Iterable[str]) -> str:
    """The cure for a misspelt name: the nearest valid one, or else all of them."""
    names = sorted(valid)
    longer = [full for full in names if len(name) > 3 and full.startswith(name.lower())]
    if nearest := longer if len(longer) == 1 else get_close_matches(name.lower(), names, n=1):
        return f'Did you mean "{nearest[0]}"?'
    return f"Use one of: {', '.join(names[:40])}{', ...' if len(names) > 40 else '.'}"
