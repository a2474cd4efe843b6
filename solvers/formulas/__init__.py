"""One grammar for the formulas of instructors and students. See formula.py for what they can do.

SymPy is imported only when it is needed: by `.expr`, `symbol`, `Formula.of(expression)`, and for
`RealRoot`, which stands for an odd root in every `.expr`.
"""

from typing import Any

from extremum.solvers.formulas.errors import FormulaError, Inexact, Undefined
from extremum.solvers.formulas.formula import Condition, Formula, Relation, symbol
from extremum.solvers.formulas.latex import ENGLISH, Notation, name_latex
from extremum.solvers.formulas.parser import (
    other_readings,
    parse,
    parse_condition,
    parse_relations,
)
from extremum.solvers.formulas.tree import natural_order

__all__ = [
    "ENGLISH",
    "Condition",
    "Formula",
    "FormulaError",
    "Inexact",
    "Notation",
    "Relation",
    "Undefined",
    "name_latex",
    "natural_order",
    "other_readings",
    "parse",
    "parse_condition",
    "parse_relations",
    "symbol",
]


def __getattr__(name: str) -> Any:
    if name == "RealRoot":
        from extremum.solvers.formulas.real_root import RealRoot

        return RealRoot
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
