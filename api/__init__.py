"""The public Python API: solve, generate, grade and export. The rest of extremum is private."""

from extremum.api._export import Exported, ExportOptions, export
from extremum.api._generate import Generated, GenerateOptions, generate
from extremum.api._grade import Graded, GradeOptions, grade
from extremum.api._solve import Solved, solve
from extremum.solvers.errors import ExtremumError

__all__ = [
    "ExportOptions",
    "Exported",
    "ExtremumError",
    "GenerateOptions",
    "Generated",
    "GradeOptions",
    "Graded",
    "Solved",
    "export",
    "generate",
    "grade",
    "solve",
]
