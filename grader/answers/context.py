"""What a reader knows about the answer it expects, and how it says that it cannot read one."""

from dataclasses import dataclass
from typing import Any

from extremum.solvers.working import say


@dataclass(frozen=True)
class Context:
    key: str = ""
    variables: tuple[str, ...] = ()
    choices: tuple[str, ...] = ()
    # The likely length of a list or of a matrix's row. It only tells commas apart, as in (1,5).
    size: int | None = None
    goal: str = "min"
    # Empty for the usual reading, or one of `SECOND_READINGS`.
    style: str = ""


# Other things that a student may have meant, each with the phrase that tells the instructor so.
SECOND_READINGS = {
    "thousands": "answer.thousands",  # 885,000 as 885000
    "commas": "answer.commas",  # -1,1 as two numbers
    "paired": "answer.signs",  # (±1, ±1) as two points, not four
    "bare": "answer.unit",  # 45° as 45, 5% as 5
    "euler": "answer.brackets",  # 2e-1 as 2*e - 1
    "joined": "answer.brackets",  # "a, b or c" as "a, (b or c)"
    "labels": "answer.order",  # a list in the order of its labels
    "unbounded": "answer.no-solution",  # "no solution" said of an unbounded problem
    **{f"habit-{n}": "answer.brackets" for n in range(4)},  # 1/2x as 1/(2x), and the like
    **{f"date-{n}": "answer.date" for n in range(4)},  # 46143, the serial number of 1 May
}


class Unreadable(Exception):
    """An answer that cannot be marked. With `review`, it has a meaning that we cannot settle."""

    def __init__(self, cause: str, review: bool = False, **values: Any) -> None:
        super().__init__(cause)
        self.cause, self.review = cause, review
        self.message = say(f"answer.{cause}", **values)
