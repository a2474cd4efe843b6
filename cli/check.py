"""`extremum check`."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from extremum.cli.common import PATH, json_option, print_json, progress_bar, workers_option
from extremum.solvers.errors import ExtremumError

if TYPE_CHECKING:
    from extremum.files.workers import Workers
    from extremum.generator.assignment import Slot

Report = dict[str, Any]


@click.command()
@click.argument("file", type=PATH)
@click.option(
    "--count",
    type=click.IntRange(1, 10_000),
    default=300,
    show_default=True,
    help="Variants to look for in each template.",
)
@click.option("--only", multiple=True, metavar="ID", help="Audit just this problem.")
@json_option
@workers_option
def check(file: Path, count: int, only: tuple[str, ...], as_json: bool, workers: int) -> None:
    """Audit the problems and templates in FILE before they reach a class.

    FILE may also be a built-in bank or problem, as `extremum list` names it. The exit status is 1
    if a problem cannot be issued at all.

    \b
    Examples:
      extremum check test.toml
      extremum check test.toml --count 30 --json
      extremum check textbook
    """
    from extremum.files.workers import Workers, cores
    from extremum.generator.assignment import read_file_or_bank

    assignment = read_file_or_bank(file)
    known = {name for slot in assignment.slots for name in _names(slot)}
    if unknown := [name for name in only if name not in known]:
        raise click.ClickException(f'{file}: no problem has the id "{unknown[0]}".')
    slots = [(n, s) for n, s in enumerate(assignment.slots) if not only or _names(s) & set(only)]
    reports: list[Report] = []
    with progress_bar() as progress, Workers(workers or cores()) as pool:
        for done, (index, slot) in enumerate(slots):
            progress("Checking", done, len(slots))
            reports += _reports(slot, f"{assignment.settings.seed}/{index}", count, pool)
    if as_json:
        print_json(reports)
    else:
        click.echo("\n".join(line for report in reports for line in _lines(report)))
        troubled = sum(bool(report["findings"]) for report in reports)
        marked = sum(bool(report.get("faulty")) for report in reports)
        faulty = f"; {marked} marked faulty" if marked else ""
        click.echo(f"\nChecked {len(reports)}; {troubled} with findings{faulty}.")
    if any(finding["code"] == "error" for report in reports for finding in report["findings"]):
        raise click.exceptions.Exit(1)


def _names(slot: "Slot") -> set[str]:
    """A built-in problem answers to its id with or without its bank."""
    return {slot.entry.id, slot.entry.name, slot.entry.name.rpartition("/")[2]}


def _reports(slot: "Slot", seed: str, count: int, workers: "Workers") -> Iterator[Report]:
    from extremum.api._common import warning_text
    from extremum.generator.audit import audit
    from extremum.solvers.prose import in_language

    try:
        with slot.located():
            for template in slot.pool:
                report = asdict(audit(template, seed, count, workers))
                for finding in report["findings"]:
                    finding["message"] = finding["message"] or warning_text(finding["code"])
                about = {"id": template.id, "kind": template.kind, "drawn": template.is_drawn}
                yield {**about, "faulty": in_language(template.rules.faulty, "en"), **report}
    except ExtremumError as error:
        yield {
            "id": slot.entry.name,
            "findings": [{"row": "", "code": "error", "message": str(error)}],
        }


def _lines(report: Report) -> Iterator[str]:
    kind = f" ({report['kind']})" if "kind" in report else ""
    sound = not report["findings"] and not report["drawn"] and not report["faulty"]
    yield click.style(report["id"], bold=True) + kind + (": well posed" if sound else "")
    if report.get("drawn"):
        yield from _template_lines(report)
    if report.get("variants", 0) > 1 and any(report["work"]):
        amounts = list(report["work"])
        shares = ", ".join(f"{work}: {count}" for work, count in report["work"].items())
        detail = f" (variants by work: {shares})" if 1 < len(amounts) < 9 else ""
        least, most = amounts[0], amounts[-1]
        yield f"  work: {least} to {most}, a spread of {most - least}{detail}"
    rows = defaultdict(list)
    for finding in report["findings"]:
        rows[f"{finding['code']}: {finding['message']}"].append(finding["row"])
    for message, labels in rows.items():
        yield f"  {message}" + (f" Table variants: {', '.join(labels)}." if any(labels) else "")
    if report.get("faulty"):
        yield f"  marked faulty: {report['faulty']}"


def _template_lines(report: Report) -> Iterator[str]:
    found, tried = report["variants"], report["tried"]
    extent = "exactly" if report["complete"] else "at least"
    yield f"  {extent} {found} distinct variants, with {report['answers']} different answers"
    if tried:
        yield f"  accepted {found} of {tried} draws that met require ({found / tried:.0%})"
    for reason in report["rejected"]:
        yield f"  rejected {reason['count']} for {reason['name']}: {reason['example']}"
    for reason in report["unmet"]:
        yield f"  {reason['count']} draws failed {reason['name']} (with {reason['example']})"
    if len(report["words"]) > 1:
        yield "  mix: " + ", ".join(f"{words} {count}" for words, count in report["words"].items())
