import random
from dataclasses import replace

from extremum.generator.record import ClassRecord, Issued, Sheet
from extremum.grader.copying import find_copying
from extremum.grader.score import mark_problem
from extremum.grader.work import Attempt, HandedIn, Work
from extremum.solvers.questions import Question
from support.answers import PLAIN, box


def reports(variants, answers):
    """Per reported student, the matches in each problem. Both arguments are lists per student."""
    sheets = [Sheet(id=str(i), number=i + 1, problems=own) for i, own in enumerate(variants)]
    work = {
        str(i): Work({n + 1: Attempt(typed) for n, typed in enumerate(own)})
        for i, own in enumerate(answers)
    }
    marks = {
        sheet.id: [*map(mark_problem, sheet.problems, work[sheet.id].attempts.values())]
        for sheet in sheets
    }
    found = find_copying(ClassRecord(fingerprint="", students=sheets), HandedIn(work), marks)
    assert {
        i: [replace(m, matches_variant_of=()) for m in own] for i, own in found.items()
    } == marks
    matches = {i: [mark.matches_variant_of for mark in own] for i, own in found.items()}
    return {i: own for i, own in matches.items() if any(own)}


def keys(variants):
    return [[dict(issued.answer) for issued in own] for own in variants]


def searches(count, rng):
    questions = [Question("x", "number", "x"), Question("f", "number", "f")]
    answers = ({"x": rng.uniform(1, 2), "f": rng.uniform(-50, 0)} for _ in range(count))
    return [
        [Issued(problem=PLAIN, answer=answer, task=[], working=[], questions=questions)]
        for answer in answers
    ]


def test_a_copied_answer_names_its_source():
    variants = searches(30, random.Random(1))
    answers = keys(variants)
    answers[4] = [{key: f"{value:.3f}".replace(".", ",") for key, value in answers[9][0].items()}]
    assert reports(variants, answers) == {"4": [("9",)]}


def test_everyone_may_copy_a_neighbour():
    variants = searches(20, random.Random(2))
    answers = keys(variants)
    found = reports(variants, answers[1:] + answers[:1])
    assert found == {str(i): [(str((i + 1) % 20),)] for i in range(20)}


def test_honest_slips_in_a_large_class_are_not_reported():
    rng = random.Random(3)
    variants = searches(1000, rng)
    answers = [
        [{"x": round(rng.uniform(1, 2), 3), "f": rng.choice([None, key["f"] + rng.gauss(0, 1)])}]
        for [key] in keys(variants)
    ]
    assert reports(variants, answers) == {}


def test_answers_that_fit_by_chance_do_not_count():
    for shape, own, other in [("number", "5", "0"), ("number", "5", "2"), ("yes-no", True, False)]:
        variants = [[box(shape, own)], [box(shape, other)]]
        assert reports(variants, [[{"value": other}], [{"value": other}]]) == {}


def test_a_long_number_counts_alone():
    variants = [[box("number", str(n))] for n in (1274, 3391, 5120, 877)]
    answers = keys(variants)
    answers[0] = answers[2]
    assert reports(variants, answers) == {"0": [("2",)]}


def test_weak_fits_count_together():
    variants = [[box("number", str(11 + n * step % 60)) for step in (1, 7, 11)] for n in range(60)]
    answers = keys(variants)
    answers[0] = answers[40]
    answers[1][0] = answers[50][0]
    assert reports(variants, answers) == {"0": [("40",)] * 3}


def test_formulas_and_sets_are_traced_however_they_are_typed():
    variants = [
        [
            box("formula", f"{n}*x^2 + {n + 3}*y", "x y"),
            box("point-set", [[str(n), "7"], [str(-n), f"{n}/3"]], "x y"),
        ]
        for n in range(2, 12)
    ]
    answers = keys(variants)
    answers[0] = [{"value": "10у + 7х²"}, {"value": "(-7; 2,333), (7; 7)"}]
    assert reports(variants, answers) == {"0": [("5",), ("5",)]}
