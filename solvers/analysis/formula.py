"""A question in the instructor's own words, whose answer is a formula in the parameters."""

from typing import Annotated, Any

from pydantic import PlainSerializer, PlainValidator, ValidationInfo

from extremum.solvers.errors import Unsolved
from extremum.solvers.formulas import Formula, Undefined, natural_order
from extremum.solvers.inputs import parameters, read_formula
from extremum.solvers.problem import Problem, Solution
from extremum.solvers.prose import Text
from extremum.solvers.questions import Question
from extremum.solvers.working import Item, plain, say


def _answer(value: Any, info: ValidationInfo) -> Formula | tuple[Formula, ...]:
    if not isinstance(value, list):
        return read_formula(value, parameters(info))
    if not value:
        raise ValueError("the list is empty. Write the point's coordinates")
    return tuple(read_formula(coordinate, parameters(info)) for coordinate in value)


class FormulaProblem(Problem):
    kind = "formula"
    topic = "calculus"

    statement: Text
    answer: Annotated[
        Formula | tuple[Formula, ...], PlainValidator(_answer), PlainSerializer(plain)
    ]

    @property
    def _parts(self) -> tuple[Formula, ...]:
        return self.answer if isinstance(self.answer, tuple) else (self.answer,)

    def solve(self) -> Solution:
        for part in self._parts:
            if not part.names:
                try:
                    float(part)
                except Undefined:
                    raise Unsolved(f"{part.text} is no real number. Correct it", "answer") from None
        return Solution({"value": plain(self.answer)}, explain=list)

    def task(self) -> list[Item]:
        return [self.own_words(self.statement)]

    def questions(self) -> list[Question]:
        label = say("formula.value")
        names = natural_order(name for part in self._parts for name in part.names)
        if isinstance(self.answer, Formula):
            return [Question("value", "formula" if names else "number", label, names)]
        if names:
            return [Question("value", "formulas", label, names)]
        coordinates = tuple(f"x{n}" for n in range(1, len(self.answer) + 1))
        return [Question("value", "point", label, coordinates)]
