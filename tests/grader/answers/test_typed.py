import tomllib
from pathlib import Path

import pytest

from extremum.generator.issue import issue
from extremum.solvers.kinds import build
from extremum.templates.answers import hint, shown_key, typed_key
from extremum.templates.language import language
from support.answers import PLAIN, box, outcome

DATA = Path(__file__).parents[2] / "data"


def cases(name):
    return tomllib.loads((DATA / name).read_text(encoding="utf-8"))["case"]


def answers(name):
    return [
        pytest.param(case, typed, wanted, id=f"{number}-{wanted}-{i}")
        for number, case in enumerate(cases(name))
        for wanted in ("right", "partly", "wrong", "flagged")
        for i, typed in enumerate(case.get(wanted, ()))
    ]


def issued_for(case):
    choices, name = tuple(case.get("choices", ())), case.get("name", "value")
    return box(case["shape"], case["key"], case.get("variables", ""), choices, name)


@pytest.mark.parametrize(("case", "typed", "wanted"), answers("reference/typed-answers.toml"))
def test_reference_answers(case, typed, wanted):
    issued = issue(build({**PLAIN, "answer": case["answer"]}))
    assert (typed, outcome(issued, typed)) == (typed, wanted)


@pytest.mark.parametrize(("case", "typed", "wanted"), answers("typed-shapes.toml"))
def test_every_shape(case, typed, wanted):
    assert (typed, outcome(issued_for(case), typed)) == (typed, wanted)


@pytest.mark.parametrize("code", ["en", "ru", "uk"])
@pytest.mark.parametrize("case", cases("typed-shapes.toml"), ids=lambda case: case["shape"])
def test_the_key_is_right_both_as_typed_and_as_printed(case, code):
    issued, words = issued_for(case), language(code)
    [question] = issued.questions
    for text in (typed_key(issued, question, words), words.plain(shown_key(issued, question))):
        assert (text, outcome(issued, text)) == (text, "right")
    assert question.shape == "number" or words.plain(hint(question))
