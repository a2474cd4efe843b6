"""A seeded sample of scripts/sweep.py."""

from random import Random

import pytest
from sweep import faults, templates

from extremum import api
from extremum.files.workers import Workers
from extremum.generator.library import bank, resolve
from extremum.generator.supply import Supply
from extremum.generator.template import read_template
from extremum.grader.score import mark_problem
from extremum.grader.work import Attempt
from extremum.solvers.kinds import kinds
from extremum.templates.answers import typed_key
from extremum.templates.language import language
from support.classes import run

TEMPLATES = templates()


def test_there_are_sixty_and_one_for_every_kind():
    assert len(TEMPLATES) >= 60
    assert set(kinds()) - {template.kind for template in TEMPLATES} == {"open"}


def table_of(template):
    return resolve(bank(template.name.partition("/")[0])[template.name])[0]


@pytest.mark.parametrize("template", TEMPLATES, ids=lambda template: template.name)
def test_each_gives_a_variant_whose_key_earns_full_marks(template):
    issued = next(Supply([read_template(table_of(template))], "7").variants(Workers())).issued()
    for words in map(language, ("en", "ru", "uk")):
        assert words.blocks(issued.task) and words.blocks(issued.working)
        typed = {each.key: typed_key(issued, each, words) for each in issued.questions}
        assert mark_problem(issued, Attempt(typed)).score == issued.points


def test_each_has_its_words_in_three_languages():
    for template in TEMPLATES:
        table = table_of(template)
        assert set(table["title"]) == {"en", "ru", "uk"}, template.name
        assert set(table.get("statement", table["title"])) == {"en", "ru", "uk"}, template.name


@pytest.mark.parametrize("name", sorted({t.name.partition("/")[0] for t in TEMPLATES}))
def test_variants_are_fair_print_and_earn_full_marks(name, tmp_path):
    whole = [template for template in TEMPLATES if template.name.startswith(f"{name}/")]
    chosen = Random(name).sample(whole, len(whole) // 3)
    assert list(faults(chosen, 4, tmp_path, api.GenerateOptions(language="ru", seed=7))) == []
    for code in ("en", "uk"):
        run("reprint", tmp_path / "class", "--student", 1, "--lang", code)
