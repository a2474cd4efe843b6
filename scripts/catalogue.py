"""Write docs/catalogue.md from the built-in banks."""

from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from extremum.generator.catalogue import Filter, Listing, catalogue

PAGE = Path(__file__).resolve().parent.parent / "docs" / "catalogue.md"
_INTRODUCTION = """# Catalogue

In an assignment, write `use = "NAME"`. `extremum list --preview NAME` shows an entry with its key.
`scripts/catalogue.py` writes this page from the banks."""


def page() -> str:
    return "\n".join(_lines(catalogue("en", Filter()))) + "\n"


def _lines(listings: list[Listing]) -> Iterator[str]:
    templates = [listing for listing in listings if listing.template]
    yield _INTRODUCTION
    yield f"\n## Templates ({len(templates)})\n\n| Name | Kind | Title |\n|---|---|---|"
    for listing in templates:
        title = listing.title.replace("|", r"\|")
        yield f"| `{listing.name}` | {listing.kind} | {title} |"
    yield f"\n## Fixed problems ({len(listings) - len(templates)})\n"
    yield "Each is named `bank/id`. A † marks one that is [faulty in its source](sources.md).\n"
    yield "| Bank | Kind | Ids |\n|---|---|---|"
    fixed = defaultdict(list)
    for listing in listings:
        if not listing.template:
            bank, _, name = listing.name.partition("/")
            fixed[bank, listing.kind].append(f"`{name}`{'†' if listing.faulty else ''}")
    for (bank, kind), names in fixed.items():
        yield f"| `{bank}` | {kind} | {' '.join(names)} |"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
