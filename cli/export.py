"""`extremum export`."""

from pathlib import Path
from typing import Any

import click

from extremum.cli.common import PATH, progress_bar, warn


def _asked(
    _ctx: click.Context, _option: click.Parameter, given: tuple[str, ...]
) -> dict[int, list[str]]:
    asked: dict[int, list[str]] = {}
    for text in given:
        number, _, keys = (part.strip() for part in text.partition("="))
        names = keys.replace(",", " ").split()
        if not (number.isdecimal() and names):
            raise click.BadParameter("write the problem's number and its answers, such as 2=x,f")
        asked.setdefault(int(number), []).extend(names)
    return asked


@click.command()
@click.argument("folder", metavar="DIR", type=PATH)
@click.option(
    "--to",
    required=True,
    type=click.Choice(["moodle-quiz", "canvas-quiz", "moodle-grades", "canvas-grades"]),
    help="A quiz with every variant, or the total marks.",
)
@click.option("--out", required=True, type=PATH, metavar="FILE", help="The file to write.")
@click.option(
    "--ask",
    multiple=True,
    callback=_asked,
    metavar="N=KEYS",
    help="Quiz: in problem N ask for these answers only, so that the LMS can mark it.",
)
@click.option(
    "--variants",
    type=click.IntRange(min=1),
    metavar="N",
    help="Quiz: at most N variants of each problem, for a smaller file.",
)
@click.option("--item", metavar="NAME", help="Grades: the column's name, instead of the title.")
@click.option(
    "--match",
    type=click.Choice(["email", "username", "id"]),
    help="Moodle grades: how to find students. By default, what most of them have.",
)
@click.option(
    "--grades",
    type=PATH,
    metavar="DIR",
    help="Grades: where `grade --out` put them, if not in DIR.",
)
def export(folder: Path, to: str, out: Path, **flags: Any) -> None:
    """Write the class in DIR as a quiz, or its marks, for Moodle or Canvas.

    Before the file is written, you are told which students the LMS could not match, which
    answers you will mark by hand, and where the LMS marks otherwise than `extremum grade`.

    \b
    Examples:
      extremum export class --to moodle-quiz --out quiz.xml
      extremum export class --to canvas-quiz --out quiz.zip --ask 1=x --ask 2=f
      extremum export class --to moodle-grades --out moodle.csv
      extremum export class --to canvas-grades --out canvas.csv --item "Test 1"
    """
    from extremum import api

    with progress_bar() as progress:
        options = api.ExportOptions(progress=progress, warn=warn, **flags)
        exported = api.export(folder, to=to, out=out, options=options)
    click.echo(f"Wrote {exported.path}: {exported.summary}.")
    for number, step in enumerate(exported.steps, 1):
        click.echo(f"  {number}. {step}")
