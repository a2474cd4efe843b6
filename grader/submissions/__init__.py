"""Reading what students hand in, in any of the accepted forms, and finding whose it is."""

from extremum.grader.submissions.collecting import collect

__all__ = ["collect"]
