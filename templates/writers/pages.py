"""The Jinja2 page templates, and the values that they are given."""

import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from traceback import extract_tb
from typing import Any, Literal

from jinja2 import (
    FunctionLoader,
    StrictUndefined,
    TemplateError,
    TemplateSyntaxError,
    Undefined,
    pass_context,
)
from jinja2.bccache import Bucket, BytecodeCache
from jinja2.sandbox import ImmutableSandboxedEnvironment
from markupsafe import Markup

from extremum.files.text import read_text
from extremum.generator.record import Header
from extremum.solvers.errors import InputError, OutputError
from extremum.templates.phrases import wording

BUILT_IN = Path(__file__).parent.parent / "pages"
IMAGE_SUFFIXES = (".pdf", ".png", ".jpg", ".jpeg")


@dataclass(frozen=True)
class PageSetup:
    """What all pages of a document share."""

    language: str = "en"
    header: Header = field(default_factory=Header)
    paper: Literal["a4", "letter"] = "a4"
    # Whether each part starts on a front page.
    duplex: bool = False
    # A page template tells documents apart by this: exam, homework, slips, keys, marking, ...
    layout: str = "homework"


class _Compiled(BytecodeCache):
    """Each chunk has an environment of its own, and need not compile the templates again."""

    def __init__(self) -> None:
        self._code: dict[str, bytes] = {}

    def load_bytecode(self, bucket: Bucket) -> None:
        bucket.bytecode_from_string(self._code.get(bucket.key, b""))

    def dump_bytecode(self, bucket: Bucket) -> None:
        self._code[bucket.key] = bucket.bytecode_to_string()


_COMPILED = _Compiled()


def copy_page_templates(folder: Path) -> list[Path]:
    """Write the built-in templates into a folder, to be edited. Nothing is overwritten."""
    copies = {source: folder / source.name for source in sorted(BUILT_IN.glob("*.j2"))}
    if taken := [copy for copy in copies.values() if copy.exists()]:
        raise InputError("the file exists already. Move it away, or name another folder.", taken[0])
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for source, copy in copies.items():
            shutil.copyfile(source, copy)
    except OSError as error:
        raise OutputError(
            f"cannot write here: {error.strerror}. Name another folder.", folder
        ) from None
    return list(copies.values())


def images(folder: Path | None) -> list[Path]:
    """The pictures that an instructor keeps with their templates."""
    if folder is None:
        return []
    if not folder.is_dir():
        raise InputError("there is no such folder of page templates. Check its name.", folder)
    return sorted(path for path in folder.iterdir() if path.suffix.lower() in IMAGE_SUFFIXES)


class PageTemplates:
    """The templates of one format. Every value is escaped, unless it is `Markup` of ours."""

    def __init__(
        self, suffix: str, escape: Callable[[str], str], setup: PageSetup, folder: Path | None
    ) -> None:
        self._suffix, self._folder = suffix, folder

        # With a context, Jinja2 leaves constants for run time, so that compiled code can be shared.
        @pass_context
        def written(_: object, value: Any) -> Any:
            return value if isinstance(value, Markup | Undefined) else escape(str(value))

        self._environment = ImmutableSandboxedEnvironment(
            *("<%", "%>", "<<", ">>", "<#", "#>"),
            trim_blocks=True,
            lstrip_blocks=True,
            keep_trailing_newline=True,
            undefined=StrictUndefined,
            finalize=written,
            loader=FunctionLoader(self._source),
            bytecode_cache=_COMPILED,
        )
        phrases = wording(setup.language)
        words = {key[5:]: text for key, text in phrases.items() if key.startswith("page.")}
        logos = (path.name for path in images(folder) if path.stem == "logo")
        self._shared = {
            **setup.header.model_dump(),
            "words": words,
            "logo": Markup(next(logos, "")),
            "language": Markup(setup.language),
            "paper": setup.paper,
            "duplex": setup.duplex,
            "layout": setup.layout,
        }

    def _path(self, name: str) -> Path:
        own = self._folder is not None and (self._folder / name).is_file()
        return self._folder / name if self._folder and own else BUILT_IN / name

    def _source(self, name: str) -> tuple[str, str, None] | None:
        path = self._path(name)
        if Path(name).name != name or path.suffix != ".j2" or not path.is_file():
            return None
        return read_text(path), str(path), None

    def render(self, stem: str, **values: Any) -> str:
        name = f"{stem}.{self._suffix}.j2"
        with self._blaming(name):
            text = self._environment.get_template(name).render({**self._shared, **values})
        for needed in ("start", "body"):
            if values.get(needed, "") not in text:
                message = f"the template leaves out << {needed} >>. Put it back."
                raise InputError(message, self._path(name))
        return text

    @contextmanager
    def _blaming(self, name: str) -> Iterator[None]:
        try:
            yield
        except (TemplateError, TypeError, ArithmeticError) as error:
            path = self._path(name)
            if path.parent == BUILT_IN:
                raise
            lines = [f.lineno for f in extract_tb(error.__traceback__) if f.filename == str(path)]
            line = error.lineno if isinstance(error, TemplateSyntaxError) else [1, *lines][-1]
            cure = "Correct it, or delete the file to use the built-in template."
            raise InputError(f"{str(error).rstrip('.')}. {cure}", path, f"line {line}") from None
