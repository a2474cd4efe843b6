"""The `extremum` command. Commands import their work late, so that `--help` is instant."""

import io
import sys
from typing import Any

import click

from extremum.cli.check import check
from extremum.cli.export import export
from extremum.cli.generate import generate
from extremum.cli.grade import grade
from extremum.cli.init import init
from extremum.cli.listing import list_problems
from extremum.cli.reprint import reprint
from extremum.cli.solve import solve
from extremum.files.workers import collect_rarely
from extremum.solvers.errors import ExtremumError


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except ExtremumError as error:
            raise click.ClickException(str(error)) from None
        except OSError as error:
            if error.filename is None:
                raise
            cure = "Check the name, and that you may open this folder."
            raise click.ClickException(f"{error.filename}: {error.strerror}. {cure}") from None
        except KeyboardInterrupt:
            click.echo("\nInterrupted. Earlier files are as they were.", err=True)
            ctx.exit(130)


@click.group(
    cls=_Commands,
    commands=[init, list_problems, solve, check, generate, reprint, grade, export],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(package_name="extremum")
def cli() -> None:
    """Individual exercises, worked keys and grading for courses in optimization methods.

    \b
    A first class:
      extremum init test1
      extremum generate test1/assignment.toml --roster test1/roster.csv --out test1/class
      extremum grade test1/class test1/class/keys.csv
    """


def main() -> None:
    # Redirected output on Windows has a code page that lacks names and mathematics.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    collect_rarely()
    cli(prog_name="extremum")
