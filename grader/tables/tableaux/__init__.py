"""Marking simplex tableaux, each against the pivot step from the student's own one before it."""

from extremum.grader.tables.tableaux.marking import mark_tableaux

__all__ = ["mark_tableaux"]
