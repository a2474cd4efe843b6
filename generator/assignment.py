"""An assignment file: its settings and its problems."""

import datetime
import hashlib
import json
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any, Self

from pydantic import BaseModel, field_validator

from extremum.files.toml import read_toml
from extremum.generator.library import Entry, Table, bank, bank_names, entries_of, resolve
from extremum.generator.misplaced import check_placement
from extremum.generator.record import Header, LanguageCode, Printing
from extremum.generator.scales import thresholds
from extremum.generator.template import MARKING_KEYS, Template, read_template
from extremum.solvers.errors import InputError, located
from extremum.solvers.validation import check_keys, keys_of, validated

# Editing these leaves the problems as they were.
_UNPRINTED = (*MARKING_KEYS, "title", "source", "topic", "faulty")
# Their values are words from a short list, and "A4" is as good as "a4".
_CASELESS = ("language", "paper", "layout")


class Settings(BaseModel):
    language: LanguageCode = "en"
    seed: int = 0
    scale: dict[str, float] = {}

    @field_validator("scale", mode="before")
    @classmethod
    def _named_scale(cls, scale: Any) -> Any:
        return thresholds(scale)


_SETTINGS = [key for part in (Settings, Header, Printing) for key in keys_of(part)]


@dataclass(frozen=True)
class Slot:
    """One numbered problem. It is read on first use, so a fault in it spares the others."""

    entry: Entry

    @contextmanager
    def located(self) -> Iterator[None]:
        in_file = self.entry.path != Path()
        with located(*((self.entry.path, self.entry.place) if in_file else ())):
            yield

    @cached_property
    def tables(self) -> list[Table]:
        tables = resolve(self.entry)
        check_placement(self.entry.table, tables, _SETTINGS)
        return tables

    @cached_property
    def pool(self) -> list[Template]:
        return [read_template(table) for table in self.tables]


@dataclass(frozen=True)
class Assignment:
    settings: Settings
    header: Header
    printing: Printing
    slots: list[Slot]

    def changed(self, **settings: Any) -> Self:
        """With those of `settings` that an assignment has and that are not None."""
        given = {key: value for key, value in settings.items() if value is not None}
        drawing = validated(Settings, _part(given, Settings)).model_dump(exclude_unset=True)
        printing = validated(Printing, _part(given, Printing)).model_dump(exclude_unset=True)
        return replace(
            self,
            settings=self.settings.model_copy(update=drawing),
            printing=self.printing.model_copy(update=printing),
        )

    def fingerprint(self) -> str:
        """Reads and checks every problem."""
        problems = []
        for slot in self.slots:
            with slot.located():
                problems.append([_essence(t) for t, _ in zip(slot.tables, slot.pool, strict=True)])
        text = json.dumps(problems, sort_keys=True, default=str)
        return hashlib.sha256(text.encode()).hexdigest()[:12]


def _essence(table: Table) -> Table:
    return {key: value for key, value in table.items() if key not in _UNPRINTED}


def read_assignment(path: Path) -> Assignment:
    document = read_toml(path)
    with located(path):
        if "params" in document:
            raise InputError("[params] belongs to no problem. Write [problem.params]")
        check_keys(document, ["problem", "source", "topic", *_SETTINGS])
        for key in _CASELESS:
            if isinstance(document.get(key), str):
                document[key] = document[key].lower()
        settings = validated(Settings, _part(document, Settings))
        written = _part(document, Header)
        header = {key: _header_text(value, settings.language) for key, value in written.items()}
        printing = validated(Printing, _part(document, Printing))
        checked = validated(Header, header)
    return Assignment(settings, checked, printing, [Slot(e) for e in entries_of(document, path)])


def assignment_using(names: Iterable[str]) -> Assignment:
    """The assignment that would `use` these problems."""
    entries = [Entry({"use": name}, Path(), number) for number, name in enumerate(names, 1)]
    return Assignment(Settings(), Header(), Printing(), [Slot(entry) for entry in entries])


def read_file_or_bank(path: Path) -> Assignment:
    """Where there is no such file, the name may be a built-in bank or problem."""
    name = path.as_posix()
    first = name.partition("/")[0]
    if path.is_file() or first not in bank_names():
        return read_assignment(path)
    return assignment_using(bank(first) if name == first else [name])


def _part(document: Table, model: type[BaseModel]) -> Table:
    return {key: value for key, value in document.items() if key in model.model_fields}


def _header_text(value: Any, language: str) -> Any:
    """TOML reads an unquoted date as a date, and the sheet needs it as text."""
    if isinstance(value, datetime.date):
        return value.strftime("%Y-%m-%d" if language == "en" else "%d.%m.%Y")
    return value.strftime("%H:%M") if isinstance(value, datetime.time) else value
