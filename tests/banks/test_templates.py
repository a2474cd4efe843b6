"""A seeded sample of scripts/sweep.py."""

import pytest
from sweep import faults, templates

from extremum import api
from extremum.generator.library import bank, resolve
from extremum.solvers.kinds import kinds
from support.classes import run

TEMPLATES = templates()


def test_there_are_sixty_and_one_for_every_kind():
    assert len(TEMPLATES) >= 60
    assert set(kinds()) - {template.kind for template in TEMPLATES} == {"open"}


def test_each_has_its_words_in_three_languages():
    for template in TEMPLATES:
        table = resolve(bank(template.name.partition("/")[0])[template.name])[0]
        assert set(table["title"]) == {"en", "ru", "uk"}, template.name
        assert set(table.get("statement", table["title"])) == {"en", "ru", "uk"}, template.name


@pytest.mark.parametrize("name", sorted({t.name.partition("/")[0] for t in TEMPLATES}))
def test_variants_are_fair_print_and_earn_full_marks(name, tmp_path):
    chosen = [template for template in TEMPLATES if template.name.startswith(f"{name}/")]
    assert list(faults(chosen, 4, tmp_path, api.GenerateOptions(language="ru", seed=7))) == []
    for language in ("en", "uk"):
        run("reprint", tmp_path / "class", "--student", 1, "--lang", language)
