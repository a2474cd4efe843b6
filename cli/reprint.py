"""`extremum reprint`."""

from pathlib import Path
from typing import Any

import click

from extremum.cli.common import (
    PATH,
    engine_option,
    language_option,
    layout_option,
    page_templates_option,
    paper_option,
    per_student_option,
    progress_bar,
)
from extremum.solvers.errors import InputError


@click.command()
@click.argument("folder", metavar="DIR", type=PATH)
@click.option("--student", "students", multiple=True, metavar="ID", help="An id or a full name.")
@click.option("--out", type=PATH, metavar="DIR", help="By default, the folder reprint in DIR.")
@language_option
@engine_option
@layout_option
@paper_option
@click.option("--duplex/--no-duplex", default=None, help="Start each student on a front page.")
@per_student_option
@page_templates_option
def reprint(folder: Path, students: tuple[str, ...], out: Path | None, **flags: Any) -> None:
    """Print sheets and keys again from the stored class in DIR. No variant changes.

    \b
    Examples:
      extremum reprint class --student 00417
      extremum reprint class --layout exam --paper letter --out exam-room
    """
    from extremum.api._common import counting
    from extremum.files.output import replacing
    from extremum.generator import store
    from extremum.generator.record import Printing
    from extremum.templates.printing import PrintOptions, print_class

    record = store.load(folder)
    changes = {key: flags[key] for key in Printing.model_fields if flags.get(key) is not None}
    printing = record.printing.model_copy(update=changes)
    language = flags["language"] or record.language
    record = record.model_copy(update={"printing": printing, "language": language})
    ids = tuple(
        found
        for wanted in students
        for found in [s.id for s in record.students if wanted in (s.id, s.name)] or [wanted]
    )
    out = out or folder / "reprint"
    if ids and (out / store.FILE).exists():
        raise InputError("this would replace a whole class's sheets. Choose another --out", out)
    options = PrintOptions(flags["engine"], flags["page_templates"], flags["per_student"], ids)
    total = len(ids or record.students)
    with progress_bar() as progress, replacing(out) as staging:
        print_class(record, staging, options, counting(progress, "Typesetting", total))
    click.echo(f"Wrote the sheets and keys of {total} to {out}.")
