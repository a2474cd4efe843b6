"""Reading what students type, and comparing it with a key."""

from extremum.grader.answers.cells import as_text, is_blank
from extremum.grader.answers.context import Unreadable
from extremum.grader.answers.reading import read

__all__ = ["Unreadable", "as_text", "is_blank", "read"]
