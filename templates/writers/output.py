"""Writes a document's files from its chunks, holding no more than one chunk in memory."""

import re
import shutil
from contextlib import ExitStack
from pathlib import Path
from typing import Self

from pypdf import PdfReader, PdfWriter

from extremum.files.output import safe_name
from extremum.templates.document import Part
from extremum.templates.writers.chunks import Chunk, Job
from extremum.templates.writers.joining import JoinedPdf
from extremum.templates.writers.pages import images
from extremum.templates.writers.tex_blocks import PICTURE_MARK
from extremum.templates.writers.tex_engine import compile_tex, find_engine

IMAGES = "images"
_PICTURE = re.compile(f"{PICTURE_MARK}([0-9]+){PICTURE_MARK}")


class Output:
    """A context manager. The files are complete once it is left without an error."""

    def __init__(self, job: Job, folder: Path, separate_folder: str = "students") -> None:
        self._job, self._folder = job, folder
        self._separate_folder = folder / separate_folder
        self._tex_path = folder / f"{job.name}.tex"
        self._by_tex = job.engine not in ("typst", "none")
        self._files = ExitStack()
        self._pdfs: dict[str, JoinedPdf] = {}
        self._heads: list[Part] = []
        self._file_names: set[str] = set()

    def __enter__(self) -> Self:
        if self._by_tex:
            find_engine(self._job.engine)
        self._folder.mkdir(parents=True, exist_ok=True)
        for image in images(self._job.templates):
            (self._folder / IMAGES).mkdir(exist_ok=True)
            shutil.copyfile(image, self._folder / IMAGES / image.name)
        tex = self._tex_path.open("w", encoding="utf-8", errors="replace", newline="\n")
        self._tex = self._files.enter_context(tex)
        return self

    def add(self, chunk: Chunk) -> None:
        tex = chunk.tex if self._heads else chunk.preamble + chunk.tex
        if chunk.pictures:
            pictures = self._pdf(self._job.pictures)
            tex = _PICTURE.sub(lambda found: str(pictures.count + int(found[1])), tex)
            pictures.add(chunk.pictures)
        self._tex.write(tex)
        if chunk.pages:
            self._pdf(f"{self._job.name}.pdf").add(chunk.pages, [p.bookmark for p in chunk.heads])
        for part, pdf in zip(chunk.heads, chunk.separate, strict=False):
            self._separate_path(part).write_bytes(pdf)
        self._heads += chunk.heads

    def __exit__(self, failure: type[BaseException] | None, *_: object) -> None:
        with self._files:
            if failure or not self._heads:
                return
            self._tex.write("\\end{document}\n")
            for pdf in self._pdfs.values():
                pdf.finish(self._job.setup.header.title)
        if self._by_tex:
            self._run_tex()

    def _pdf(self, name: str) -> JoinedPdf:
        if name not in self._pdfs:
            self._pdfs[name] = JoinedPdf(
                self._files.enter_context((self._folder / name).open("wb"))
            )
        return self._pdfs[name]

    def _separate_path(self, part: Part) -> Path:
        """Names that differ only in case or in forbidden characters must not share a file."""
        stem = safe_name(f"{part.student_id or part.variant} {part.name}".strip())
        name, copy = stem, 1
        while name.casefold() in self._file_names:
            copy += 1
            name = f"{stem} ({copy})"
        self._file_names.add(name.casefold())
        self._separate_folder.mkdir(exist_ok=True)
        return self._separate_folder / f"{name}.pdf"

    def _run_tex(self) -> None:
        needs = [self._folder / name for name in self._pdfs]
        needs += [self._folder / IMAGES] if images(self._job.templates) else []
        owners = [part.owner for part in self._heads]
        starts = compile_tex(self._job.engine, self._tex_path, needs, owners)
        path = self._tex_path.with_suffix(".pdf")
        reader = PdfReader(path)
        whole = PdfWriter(clone_from=reader)
        for part, start in zip(self._heads, starts, strict=True):
            whole.add_outline_item(title=part.bookmark, page_number=start)
        whole.write(path)
        if self._job.separately:
            ends = [*starts[1:], len(reader.pages)]
            for part, start, end in zip(self._heads, starts, ends, strict=True):
                own = PdfWriter()
                for page in reader.pages[start:end]:
                    own.add_page(page)
                own.write(self._separate_path(part))
