"""`extremum init`."""

import shutil
from pathlib import Path

import click

from extremum.cli.common import PATH, language_option
from extremum.solvers.errors import InputError

_STARTER = Path(__file__).parent / "starter"


@click.command()
@click.argument("folder", metavar="[DIR]", type=PATH, default=".")
@language_option
@click.option("--page-templates", is_flag=True, help="Copy out the page templates instead.")
def init(folder: Path, language: str | None, page_templates: bool) -> None:
    """Write a commented assignment and a roster to start from.

    \b
    Examples:
      extremum init test1
      extremum init test1 --lang uk
      extremum init pages --page-templates
    """
    from extremum.files.output import replacing

    with replacing(folder) as staging:
        if page_templates:
            from extremum.templates.printing import copy_page_templates

            copy_page_templates(staging)
        else:
            _write_starter(staging, language or "en")
        names = sorted(path.name for path in staging.iterdir())
        if taken := [folder / name for name in names if (folder / name).exists()]:
            raise InputError("it already exists, and is left as it is. Name a new folder", taken[0])
    click.echo(f"Wrote {', '.join(names)} to {folder}. Edit them, then run:")
    assignment, roster = _quoted(folder / "assignment.toml"), _quoted(folder / "roster.csv")
    if page_templates:
        click.echo(f"  extremum generate ... --page-templates {_quoted(folder)}")
    else:
        out = _quoted(folder / "class")
        click.echo(f"  extremum generate {assignment} --roster {roster} --out {out}")


def _write_starter(folder: Path, language: str) -> None:
    text = (_STARTER / "assignment.toml").read_text(encoding="utf-8")
    text = text.replace('language = "en"', f'language = "{language}"')
    (folder / "assignment.toml").write_text(text, encoding="utf-8")
    shutil.copyfile(_STARTER / "roster.csv", folder / "roster.csv")


def _quoted(path: Path) -> str:
    return f'"{path}"' if " " in str(path) else str(path)
