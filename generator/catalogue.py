"""The built-in problems, for finding one."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import get_args

from extremum.generator.library import built_in, resolve
from extremum.generator.template import read_template
from extremum.solvers.errors import InputError, suggestion
from extremum.solvers.kinds import kind_named
from extremum.solvers.problem import Topic
from extremum.solvers.prose import in_language


@dataclass(frozen=True)
class Listing:
    name: str
    kind: str
    template: bool
    topic: str
    title: str
    source: str
    faulty: str


@dataclass(frozen=True)
class Filter:
    words: tuple[str, ...] = ()
    topic: str | None = None
    kind: str | None = None
    template: bool | None = None
    # What each kind is called, so that a method's name finds the entries that have no title.
    kind_names: Mapping[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if self.kind:
            kind_named(self.kind)
        if self.topic and self.topic not in (topics := get_args(Topic)):
            raise InputError(f'there is no topic "{self.topic}". {suggestion(self.topic, topics)}')

    def admits(self, listing: Listing, text: str) -> bool:
        text += " " + self.kind_names.get(listing.kind, "")
        return (
            self.topic in (None, listing.topic)
            and self.kind in (None, listing.kind)
            and self.template in (None, listing.template)
            and all(word.casefold() in text.casefold() for word in self.words)
        )


def catalogue(language: str, wanted: Filter) -> list[Listing]:
    """Words are looked for in all languages."""
    found = []
    for name, entry in built_in().items():
        table = resolve(entry)[0]
        template = read_template(table)
        rules = template.rules
        title = in_language(rules.title, language) or str(table.get("f", ""))
        faulty = in_language(rules.faulty, language)
        drawn = not template.is_fixed
        listing = Listing(name, template.kind, drawn, template.topic, title, rules.source, faulty)
        if wanted.admits(listing, f"{name} {template.topic} {list(table.values())}"):
            found.append(listing)
    return found
