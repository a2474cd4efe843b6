"""The public Python API: solve, generate and grade. Everything else in extremum is private."""

from extremum.api._generate import Generated, GenerateOptions, generate
from extremum.api._solve import Solved, solve
from extremum.solvers.errors import ExtremumError

__all__ = ["ExtremumError", "GenerateOptions", "Generated", "Solved", "generate", "solve"]
