"""Generate a class from each built-in template, and grade its keys.

Usage: python scripts/sweep.py [--count 300] [PATTERN...], for example "linear/*".
"""

import argparse
import json
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from fnmatch import fnmatchcase
from itertools import cycle
from pathlib import Path

from extremum import api
from extremum.files.workers import collect_rarely
from extremum.generator import store
from extremum.generator.catalogue import Filter, Listing, catalogue
from extremum.generator.record import Issued, LanguageCode
from extremum.solvers.kinds import kind_named
from extremum.solvers.problem import Problem

LANGUAGES: tuple[LanguageCode, ...] = ("en", "ru", "uk")


def templates() -> list[Listing]:
    """The lab's bank is a table of 30 rows, so it is left out."""
    return [t for t in catalogue("en", Filter(template=True)) if not t.name.startswith("lab/")]


def faults(
    chosen: Sequence[Listing], count: int, folder: Path, options: api.GenerateOptions
) -> Iterator[str]:
    """What is wrong with a class of `count` that has a problem from each template."""
    (folder / "task.toml").write_text("".join(map(_entry, chosen)), encoding="utf-8")
    out = folder / "class"
    yield from api.generate(folder / "task.toml", out, count=count, options=options).warnings
    sheets, graded = store.load(out).students, api.grade(out, out / "keys.csv").students
    for index, template in enumerate(chosen):
        marks = [student.problems[index] for student in graded]
        found = list(_unfair([sheet.problems[index] for sheet in sheets]))
        if lost := [n for n, mark in enumerate(marks, 1) if mark.score != mark.max_score]:
            found.append(f"the keys of variants {lost[:10]} lose marks")
        yield from (f"{template.name}: {fault}" for fault in found)


def _entry(template: Listing) -> str:
    has_table = kind_named(template.kind).table_form is not Problem.table_form
    return f'[[problem]]\nuse = "{template.name}"\nsteps_share = {0.5 if has_table else 0}\n'


def _unfair(variants: Sequence[Issued]) -> Iterator[str]:
    distinct = len({json.dumps(variant.task) for variant in variants})
    if distinct < len(variants):
        yield f"only {distinct} statements differ"
    work = [variant.work for variant in variants]
    if max(work) - min(work) > 1:
        yield f"the work ranges from {min(work)} to {max(work)}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("patterns", nargs="*", default=["*"])
    parser.add_argument("--count", type=int, default=300)
    parser.add_argument("--engine", choices=("typst", "none"), default="typst")
    arguments = parser.parse_args()
    collect_rarely()
    chosen = [t for t in templates() if any(fnmatchcase(t.name, p) for p in arguments.patterns)]
    failed = 0
    for template, language in zip(chosen, cycle(LANGUAGES)):
        start = time.perf_counter()
        options = api.GenerateOptions(language=language, engine=arguments.engine)
        with tempfile.TemporaryDirectory() as folder:
            try:
                found = list(faults([template], arguments.count, Path(folder), options))
            except api.ExtremumError as error:
                found = [str(error)]
        seconds = time.perf_counter() - start
        print(f"{template.name} ({seconds:.0f} s): {'; '.join(found) or 'sound'}", flush=True)
        failed += bool(found)
    print(f"{len(chosen) - failed} of {len(chosen)} templates are sound.")
    return 1 if failed or not chosen else 0


if __name__ == "__main__":
    sys.exit(main())
