"""`extremum list`."""

from dataclasses import asdict
from pathlib import Path
from typing import Any, get_args

import click

from extremum.cli.common import (
    PATH,
    console,
    engine_option,
    json_option,
    language_option,
    print_json,
)


@click.command("list")
@click.argument("words", nargs=-1)
@click.option("--topic", help="calculus, one-variable, several-variables, search, descent, linear.")
@click.option("--kind", help="Only this kind, such as golden-section.")
@click.option("--templates/--fixed", default=None, help="Only templates, or only fixed problems.")
@click.option(
    "--preview", metavar="NAME", help="Show a few variants of one entry, with their keys."
)
@click.option("--count", type=click.IntRange(1, 50), default=3, help="Variants in a preview.")
@click.option("--out", type=PATH, metavar="DIR", help="Write the preview here as .tex and PDF.")
@language_option
@engine_option
@json_option
def list_problems(preview: str | None, as_json: bool, language: Any, **flags: Any) -> None:
    """Find built-in problems and templates by WORDS in their name, title or statement.

    \b
    Examples:
      extremum list --templates
      extremum list --topic linear diet
      extremum list --kind golden-section --json
      extremum list --preview search/golden-cubic --lang uk
    """
    if preview:
        _preview(preview, language, flags)
        return
    from rich.table import Table

    from extremum.generator.catalogue import Filter, catalogue

    names = _kind_names() if flags["words"] else {}
    wanted = Filter(flags["words"], flags["topic"], flags["kind"], flags["templates"], names)
    found = catalogue(language or "en", wanted)
    if as_json:
        print_json([asdict(listing) for listing in found])
        return
    table = Table("name", "kind", "variants", "title", box=None, pad_edge=False)
    for column in table.columns[:2]:
        column.no_wrap = True
    for listing in found:
        sort = "template" if listing.template else "faulty" if listing.faulty else "fixed"
        table.add_row(listing.name, listing.kind, sort, listing.title)
    if found:
        console().print(table)
    click.echo(f'{len(found)} found. In an assignment, write use = "NAME".', err=True)


def _kind_names() -> dict[str, str]:
    from extremum.generator.record import LanguageCode
    from extremum.solvers.kinds import kinds
    from extremum.solvers.working import say
    from extremum.templates.language import language

    languages = [language(code) for code in get_args(LanguageCode)]
    return {kind: " ".join(w.plain(say(f"{kind}.name")) for w in languages) for kind in kinds()}


def _preview(name: str, code: Any, flags: dict[str, Any]) -> None:
    from extremum.api._solve import typeset, variants_of
    from extremum.generator.assignment import assignment_using
    from extremum.templates.language import language
    from extremum.templates.terminal import show

    assignment = assignment_using([name]).changed(language=code)
    variants = variants_of(assignment.slots[0], "preview", flags["count"])
    out: Path | None = flags["out"]
    if out:
        typeset(assignment, variants, out, flags["engine"])
        click.echo(f"Wrote the preview to {out}.")
        return
    screen = console()
    for number, issued in enumerate(variants, 1):
        screen.rule(f"{name}, {number} of {len(variants)}")
        show(issued, language(assignment.settings.language), screen)
