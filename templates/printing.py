"""Printing a class, worked solutions, or any other document, into a folder."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import islice
from pathlib import Path
from typing import TypeVar, get_args

from extremum.files.workers import Workers, slices
from extremum.generator.record import ClassRecord, Header, Issued, Printing, Sheet
from extremum.solvers.errors import InputError, suggestion
from extremum.solvers.working import say
from extremum.templates import layouts
from extremum.templates.document import Part
from extremum.templates.language import language
from extremum.templates.writers.chunks import Chunk, Engine, Job, typeset
from extremum.templates.writers.output import IMAGES, Output
from extremum.templates.writers.pages import PageSetup, copy_page_templates

__all__ = [
    "CLASS_FILES",
    "ENGINES",
    "Engine",
    "PageSetup",
    "PrintOptions",
    "copy_page_templates",
    "print_class",
    "print_document",
    "print_solutions",
]

Element = TypeVar("Element")
# Called with the number of students that have just been done.
Progress = Callable[[int], object]

ENGINES: tuple[str, ...] = get_args(Engine)
# All that print_class may write, so that a caller can clear away what an earlier run left.
CLASS_FILES = (
    *(
        name + ending
        for name in ("sheets", "keys", "marking")
        for ending in (".tex", ".pdf", "-figures.pdf")
    ),
    "students",
    IMAGES,
)
# Fixed, so that the files do not depend on the number of workers. Slips and lines of the table of
# answers share pages, and a chunk ends a page, so theirs are longer.
STUDENTS_IN_CHUNK, SLIPS_IN_CHUNK, ANSWER_LINES_IN_CHUNK = 5, 120, 40


@dataclass(frozen=True)
class PrintOptions:
    engine: Engine = "typst"
    # A folder of an instructor's own page templates, made by copy_page_templates.
    templates: Path | None = None
    # Whether to write a PDF per student as well.
    per_student: bool = False
    # The ids of the students to print; empty for all.
    only: tuple[str, ...] = ()
    workers: Workers = field(default_factory=Workers)

    def __post_init__(self) -> None:
        if self.engine not in ENGINES:
            raise InputError(
                f'there is no engine "{self.engine}". {suggestion(self.engine, ENGINES)}'
            )
        if self.per_student and self.engine == "none":
            raise InputError("a PDF per student needs an engine. Leave out --engine none.")


def print_class(
    record: ClassRecord, folder: Path, options: PrintOptions, progress: Progress | None = None
) -> None:
    """Write sheets, keys and marking as .tex and .pdf, and on request students/."""
    jobs = _ClassJobs.of(record, options)
    chunks = slices(_chosen(record.students, options.only), STUDENTS_IN_CHUNK)
    slips: list[Part] = []
    rows: list[layouts.MarkingRow] = []
    with ExitStack() as stack:
        sheets = stack.enter_context(Output(jobs.sheets, folder))
        keys = stack.enter_context(Output(jobs.keys, folder))
        for done in options.workers.map(partial(_typeset_students, jobs), chunks):
            if done.sheets:
                sheets.add(done.sheets)
            keys.add(done.keys)
            slips += done.slips
            rows += done.rows
            if progress:
                progress(len(done.rows))
        for chunk in options.workers.map(
            partial(typeset, jobs.sheets), slices(slips, SLIPS_IN_CHUNK)
        ):
            sheets.add(chunk)
    with Output(jobs.marking, folder) as marking:
        batches = slices(rows, ANSWER_LINES_IN_CHUNK)
        for chunk in options.workers.map(partial(_typeset_answers, jobs.marking), batches):
            marking.add(chunk)


def print_solutions(
    issued: Sequence[Issued],
    language_code: str,
    folder: Path,
    options: PrintOptions,
    title: str = "",
) -> None:
    """Write solutions.tex and solutions.pdf."""
    words = language(language_code)
    label = "" if title else words.plain(say("key.solutions"))
    setup = PageSetup(language_code, Header(title=title), layout="solutions")
    part = Part(layouts.worked(issued, words), label)
    print_document([part], folder / "solutions", setup, replace(options, per_student=False))


def print_document(
    parts: Iterable[Part],
    stem: Path,
    setup: PageSetup,
    options: PrintOptions,
    progress: Progress | None = None,
) -> None:
    """Write `stem`.tex and `stem`.pdf, and on request a PDF per part into the folder `stem`."""
    job = Job(stem.name, setup, options.engine, options.templates, options.per_student)
    with Output(job, stem.parent, stem.name) as output:
        for chunk in options.workers.map(partial(typeset, job), _batched(parts, STUDENTS_IN_CHUNK)):
            output.add(chunk)
            if progress:
                progress(len(chunk.heads))


@dataclass(frozen=True)
class _ClassJobs:
    fingerprint: str
    printing: Printing
    sheets: Job
    keys: Job
    marking: Job

    @classmethod
    def of(cls, record: ClassRecord, options: PrintOptions) -> "_ClassJobs":
        printing, header = record.printing, record.header
        if printing.layout == "slips" and (printing.duplex or options.per_student):
            raise InputError(
                "slips share their pages, so they cannot be two-sided or a PDF per student. "
                "Use the homework layout for that."
            )
        titled = header.model_copy(update={"title": header.title or _default_title(record)})
        bare = header.model_copy(update={"instructions": "", "time": ""})
        setup = PageSetup(record.language, titled, printing.paper, printing.duplex, printing.layout)
        job = partial(Job, engine=options.engine, templates=options.templates)
        return cls(
            record.fingerprint,
            printing,
            job("sheets", setup, separately=options.per_student),
            job("keys", replace(setup, header=bare, layout="keys")),
            job("marking", replace(setup, header=bare, layout="marking", duplex=False)),
        )


@dataclass(frozen=True)
class _Typeset:
    """A chunk of students. Slips and rows of answers are typeset later, more at a time."""

    sheets: Chunk | None
    slips: list[Part]
    keys: Chunk
    rows: list[layouts.MarkingRow]


def _typeset_students(jobs: _ClassJobs, students: Sequence[Sheet]) -> _Typeset:
    words, students = language(jobs.sheets.setup.language), list(students)  # unpacked once
    parts = [layouts.sheet_part(s, jobs.fingerprint, jobs.printing, words) for s in students]
    cut = jobs.printing.layout == "slips"
    return _Typeset(
        None if cut else typeset(jobs.sheets, parts),
        [slip for part in parts for slip in layouts.slips(part, words)] if cut else [],
        typeset(jobs.keys, [layouts.key_part(student, words) for student in students]),
        [layouts.marking_row(student, words) for student in students],
    )


def _typeset_answers(job: Job, rows: Sequence[layouts.MarkingRow]) -> Chunk:
    return typeset(job, [layouts.marking_part(rows, language(job.setup.language))])


def _default_title(record: ClassRecord) -> str:
    return language(record.language).plain(say("page.title"))


def _chosen(students: Sequence[Sheet], ids: Sequence[str]) -> Sequence[Sheet]:
    if not ids:
        return students
    chosen = [student for student in students if student.id in ids]
    if missing := [one for one in ids if all(one != student.id for student in chosen)]:
        cure = suggestion(missing[0], (student.id for student in students))
        raise InputError(f'the class has no student with the id "{missing[0]}". {cure}')
    return chosen


def _batched(elements: Iterable[Element], size: int) -> Iterator[list[Element]]:
    rest = iter(elements)
    while batch := list(islice(rest, size)):
        yield batch
