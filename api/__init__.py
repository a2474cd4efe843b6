"""The public Python API: solve, generate and grade. Everything else in extremum is private."""

from extremum.api._generate import Generated, GenerateOptions, generate
from extremum.api._grade import Graded, GradeOptions, grade
from extremum.api._solve import Solved, solve
from extremum.solvers.errors import ExtremumError

__all__ = [
    "ExtremumError",
    "GenerateOptions",
    "Generated",
    "GradeOptions",
    "Graded",
    "Solved",
    "generate",
    "grade",
    "solve",
]
