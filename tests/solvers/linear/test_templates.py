import pytest

from support.classes import run, stored, written

OUTCOMES = {
    "unique": {("optimal", True)},
    "non-unique": {("optimal", False)},
    "unbounded": {("unbounded", None)},
    "infeasible": {("infeasible", None)},
}
OUTCOMES["mixed"] = set().union(*OUTCOMES.values())
DESIGNED = {f"{m}-{name}": OUTCOMES[name] for m in ("graphical", "simplex") for name in OUTCOMES}
OTHERS = ["graphical-equalities", "simplex-phase-one", "canonical-free", "production", "cutting"]


@pytest.mark.parametrize(("number", "name"), list(enumerate([*DESIGNED, *OTHERS])))
def test_outcomes_are_as_designed_and_keys_earn_full_marks(tmp_path, number, name):
    task, out = written(tmp_path, f'[[problem]]\nuse = "linear/{name}"'), tmp_path / "class"
    options = ("--lang", ("en", "ru", "uk")[number % 3], "--engine", "none", "--workers", 1)
    run("generate", task, "--count", 10 if "mixed" in name else 2, "--out", out, *options)
    answers = [student["problems"][0]["answer"] for student in stored(out).values()]
    if name in DESIGNED:
        outcomes = {(answer["status"], answer.get("unique")) for answer in answers}
        assert outcomes <= DESIGNED[name]
        assert len(outcomes) >= min(len(DESIGNED[name]), 3)
    run("grade", out, out / "keys.csv")
    assert {student["score"] for student in stored(out, "grades.json").values()} == {1}
