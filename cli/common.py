"""Options and output that commands share."""

import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

if TYPE_CHECKING:
    from rich.console import Console

# A missing file is a fault in the input, which the readers explain, and not a wrong call.
PATH = click.Path(path_type=Path, readable=False)

language_option = click.option(
    "--lang",
    "language",
    type=click.Choice(["en", "ru", "uk"]),
    help="The language to print in, instead of the file's.",
)
engine_option = click.option(
    "--engine",
    type=click.Choice(["typst", "xelatex", "pdflatex", "lualatex", "none"]),
    default="typst",
    show_default=True,
    help="What makes the PDFs. typst is built in; none writes only .tex.",
)
page_templates_option = click.option(
    "--page-templates",
    type=PATH,
    metavar="DIR",
    help="Your own page templates, from `extremum init --page-templates`.",
)
layout_option = click.option(
    "--layout",
    type=click.Choice(["homework", "exam", "slips"]),
    help="Compact sheets (the default), room to work, or slips to cut.",
)
paper_option = click.option("--paper", type=click.Choice(["a4", "letter"], case_sensitive=False))
per_student_option = click.option(
    "--per-student", is_flag=True, help="Also write one PDF per student."
)
json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON.")
workers_option = click.option(
    "--workers",
    type=click.IntRange(0, 60),
    default=0,
    metavar="N",
    help="Processes to use. By default every core, on a large job.",
)


def console(*, stderr: bool = False) -> "Console":
    from rich.console import Console

    # Users' text is never markup. A file or a pipe has no width to fit.
    screen = Console(stderr=stderr, markup=False, highlight=False, emoji=False)
    if not screen.is_terminal:
        screen.width = 160
    return screen


def print_json(value: Any) -> None:
    click.echo(json.dumps(value, indent=2))


def warn(message: str) -> None:
    click.echo(f"{click.style('Warning:', fg='yellow')} {message}", err=True)


@contextmanager
def progress_bar() -> Iterator[Callable[[str, int, int], None]]:
    """A bar per stage, on standard error, and only on a terminal."""
    from rich.progress import Progress, TaskID

    screen = console(stderr=True)
    stages: dict[str, TaskID] = {}
    with Progress(console=screen, transient=True, disable=not screen.is_terminal) as bars:

        def update(stage: str, done: int, total: int) -> None:
            if stage not in stages:
                stages[stage] = bars.add_task(stage)
            bars.update(stages[stage], completed=done, total=total)

        yield update


def pairs(_ctx: click.Context, option: click.Parameter, given: tuple[str, ...]) -> dict[str, str]:
    """Reads a repeated option of the form KEY=VALUE."""
    if wrong := [text for text in given if "=" not in text]:
        raise click.BadParameter(f'write {option.metavar}, not "{wrong[0]}"')
    return {key.strip(): value.strip() for key, _, value in (t.partition("=") for t in given)}
