"""Simulated students. They know what a sheet prints, and use the standard library alone."""

from simulation.students import descent, search, simplex
from simulation.students.paper import Habits, Paper, Slip, Stuck
from simulation.students.sheet import Sheet

METHODS = search.METHODS | dict.fromkeys(descent.KINDS, descent.descend)
METHODS["simplex"] = simplex.solve


def work(sheet: Sheet, habits: Habits, mistake: str = "", slip: Slip | None = None) -> Paper:
    """The paper of a student who goes on until the method ends or they are stuck."""
    paper = Paper(sheet, habits, mistake, slip)
    try:
        METHODS[sheet.kind](paper)
    except (Stuck, ArithmeticError, ValueError):
        paper.stuck = True
    return paper
