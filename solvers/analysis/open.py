"""A proof or a discussion, which the instructor marks."""

from extremum.solvers.problem import Problem, Solution
from extremum.solvers.prose import Text
from extremum.solvers.questions import Question
from extremum.solvers.working import Item, say


class Open(Problem):
    kind = "open"
    topic = "calculus"

    statement: Text

    def solve(self) -> Solution:
        return Solution({}, explain=list)

    def task(self) -> list[Item]:
        return [self.own_words(self.statement)]

    def questions(self) -> list[Question]:
        return [Question("answer", "manual", say("open.answer"))]
