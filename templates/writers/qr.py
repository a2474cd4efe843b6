"""The QR code of a sheet, for both engines."""

import re

import segno

from extremum.templates.writers.typst_blocks import picture

_BLACK = re.compile(rb"\x01+")
# Runs of black and then white, each short enough to be one digit.
_RUNS = re.compile(rb"(\x01{0,9})(\x00{0,9})")


def modules(text: str) -> list[bytes]:
    """Rows of 1 for black and 0 for white. The page's margin is the quiet zone."""
    # Any mask is valid, and choosing the best one would take five times as long.
    code = segno.make_qr(text, error="m", mask=2, encoding="utf-8")
    return [bytes(row) for row in code.matrix]


def typst_code(rows: list[bytes]) -> str:
    path = "".join(
        f"M{run.start()} {y}h{len(run[0])}v1h-{len(run[0])}z"
        for y, row in enumerate(rows)
        for run in _BLACK.finditer(row)
    )
    box = f"0 0 {len(rows)} {len(rows)}"
    svg = f"<svg xmlns='http://www.w3.org/2000/svg' viewBox='{box}'><path d='{path}'/></svg>"
    return picture(svg, ",width:15mm")


def tex_code(rows: list[bytes]) -> str:
    """The command that puts the code into the box \\Code."""
    lines = (
        "".join(f"{len(black)}{len(white)}" for black, white in _RUNS.findall(row)[:-1])
        for row in rows
    )
    return rf"\SetCode{{{len(rows)}}}{{{','.join(lines)}}}"
