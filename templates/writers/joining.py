"""Joins the typesetter's PDFs into one file as they arrive, with bookmarks.

pypdf would hold every page in memory and parse every object. Typst writes each object plainly, so
it is enough to renumber them and to hang each file's page tree under a new root.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from io import BytesIO
from itertools import pairwise
from typing import Any, BinaryIO

from pypdf import PdfReader

_REFERENCE = re.compile(rb"(?<![\d.])(\d+) 0 R")
_STREAM = re.compile(rb">>\s*stream\r?\n")
_PAGES, _OUTLINES, _CATALOG, _INFO = 1, 2, 3, 4


@dataclass(frozen=True)
class Pages:
    """What a PDF's pages need: by number, each object's own text and the stream after it."""

    objects: dict[int, tuple[bytes, bytes]]
    tree: int
    count: int
    # The page object that each bookmark points at.
    marked: tuple[int, ...]


def take_pages(pdf: bytes) -> Pages:
    reader = PdfReader(BytesIO(pdf))
    offsets = reader.xref[0]
    starts = sorted([*offsets.values(), pdf.rindex(b"\nxref")])
    ends = dict(pairwise(starts))
    root: Any = reader.root_object
    tree = root.raw_get("/Pages").idnum
    objects: dict[int, tuple[bytes, bytes]] = {}
    waiting = [tree]
    while waiting:
        if (number := waiting.pop()) in objects:
            continue
        start = offsets[number]
        body = pdf[pdf.index(b"obj", start) + 3 : pdf.rindex(b"endobj", start, ends[start])]
        cut = stream.start() if (stream := _STREAM.search(body)) else len(body)
        objects[number] = body[:cut], body[cut:]
        waiting += map(int, _REFERENCE.findall(body, 0, cut))
    marked = []
    entry = root["/Outlines"].get("/First") if "/Outlines" in root else None
    while entry is not None:
        marked.append(entry["/Dest"][0].idnum)
        entry = entry.get("/Next")
    return Pages(objects, tree, int(root["/Pages"]["/Count"]), tuple(marked))


def _text(text: str) -> bytes:
    return b"<feff%s>" % text.encode("utf-16-be", "replace").hex().encode()


class JoinedPdf:
    def __init__(self, file: BinaryIO) -> None:
        self._file = file
        self._offsets = [0] * (_INFO + 1)
        self._trees: list[int] = []
        self._bookmarks: list[tuple[str, int]] = []
        self.count = 0
        file.write(b"%PDF-1.7\n%\x80\x80\x80\x80\n")

    def add(self, pages: Pages, bookmarks: Sequence[str] = ()) -> None:
        numbers = {old: new for new, old in enumerate(pages.objects, len(self._offsets))}
        self._offsets += [0] * len(numbers)
        for old, (text, stream) in pages.objects.items():
            text = _REFERENCE.sub(lambda found: b"%d 0 R" % numbers[int(found[1])], text)
            if old == pages.tree:
                text = text.replace(b"<<", b"<</Parent %d 0 R" % _PAGES, 1)
            self._write(numbers[old], text + stream)
        self._trees.append(numbers[pages.tree])
        self._bookmarks += zip(bookmarks, (numbers[page] for page in pages.marked), strict=True)
        self.count += pages.count

    def finish(self, title: str) -> None:
        kids = b" ".join(b"%d 0 R" % tree for tree in self._trees)
        self._write(_PAGES, b"<</Type/Pages/Count %d/Kids[%s]>>" % (self.count, kids))
        self._write_outline()
        self._write(
            _CATALOG, b"<</Type/Catalog/Pages %d 0 R/Outlines %d 0 R>>" % (_PAGES, _OUTLINES)
        )
        self._write(_INFO, b"<</Title %s/Creator(extremum)>>" % _text(title))
        start, size = self._file.tell(), len(self._offsets)
        self._file.write(b"xref\n0 %d\n0000000000 65535 f \n" % size)
        self._file.writelines(b"%010d 00000 n \n" % offset for offset in self._offsets[1:])
        trailer = b"<</Size %d/Root %d 0 R/Info %d 0 R>>" % (size, _CATALOG, _INFO)
        self._file.write(b"trailer\n%s\nstartxref\n%d\n%%%%EOF\n" % (trailer, start))

    def _write_outline(self) -> None:
        first, count = len(self._offsets), len(self._bookmarks)
        last = first + count - 1
        self._offsets += [0] * count
        for number, (title, page) in enumerate(self._bookmarks, first):
            links = b"/Prev %d 0 R" % (number - 1) if number > first else b""
            links += b"/Next %d 0 R" % (number + 1) if number < last else b""
            entry = b"/Title %s/Parent %d 0 R/Dest[%d 0 R/Fit]" % (_text(title), _OUTLINES, page)
            self._write(number, b"<<%s%s>>" % (entry, links))
        ends = b"/First %d 0 R/Last %d 0 R/Count %d" % (first, last, count) if count else b""
        self._write(_OUTLINES, b"<</Type/Outlines%s>>" % ends)

    def _write(self, number: int, body: bytes) -> None:
        self._offsets[number] = self._file.tell()
        self._file.write(b"%d 0 obj\n%s\nendobj\n" % (number, body.strip()))
