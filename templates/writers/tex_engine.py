"""Running a TeX engine, without shell escape and without access to files in other folders."""

import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path

from extremum.solvers import limits
from extremum.solvers.errors import OutputError

# Each part of a .tex file starts with this line.
PART_COMMENT = "% ---- next part ----"
_FIRST_PAGE = re.compile(r"^extremum-part (\d+)$", re.MULTILINE)
_FAULT = re.compile(r"^(?:\S+?\.\w+:\d+: |! |(?=Missing character))(.+)", re.MULTILINE)
_LINE = re.compile(r"^l\.(\d+) (.*)", re.MULTILINE)
_RESTRICTIONS = {"openin_any": "p", "openout_any": "p", "shell_escape": "f"}


def find_engine(engine: str) -> str:
    if not (program := shutil.which(engine)):
        raise OutputError(
            f"{engine} is not installed, or not on PATH. Install TeX Live or MiKTeX, "
            "or use --engine typst, which needs nothing."
        )
    return program


def compile_tex(engine: str, tex: Path, needs: Sequence[Path], owners: Sequence[str]) -> list[int]:
    """Write the PDF beside `tex`, and return the first page of each part, counted from 0.

    `needs` are the files and folders that it includes, and `owners` say whose each part is.
    """
    # TeX can read all of its working folder, so that must not be the class's.
    with tempfile.TemporaryDirectory(prefix="extremum-") as scratch:
        folder = Path(scratch)
        for path in (tex, *needs):
            (shutil.copytree if path.is_dir() else shutil.copyfile)(path, folder / path.name)
        # The first run counts each student's pages.
        for _ in range(2):
            log = _run(engine, folder / tex.name, owners)
        shutil.copyfile((folder / tex.name).with_suffix(".pdf"), tex.with_suffix(".pdf"))
    return [int(page) - 1 for page in _FIRST_PAGE.findall(log)]


def _run(engine: str, tex: Path, owners: Sequence[str]) -> str:
    flags = ["-no-shell-escape", "-interaction=nonstopmode", "-halt-on-error"]
    settings = {**_RESTRICTIONS, "max_print_line": "1000", "SOURCE_DATE_EPOCH": "946684800"}
    try:
        run = subprocess.run(
            [find_engine(engine), *flags, tex.name],
            cwd=tex.parent,
            env={**os.environ, **settings},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            timeout=limits.TEX_SECONDS.most,
            check=False,
        )
    except subprocess.TimeoutExpired:
        raise limits.TEX_SECONDS.error("Use --engine typst.") from None
    record = tex.with_suffix(".log")
    log = (record.read_bytes() if record.exists() else run.stdout).decode("utf-8", "replace")
    log = log.replace("\r\n", "\n")
    # A glyph can vanish although the engine reports success.
    if run.returncode or "Missing character" in log:
        raise _fault(engine, tex, log + run.stdout[-300:].decode("utf-8", "replace"), owners)
    return log


def _fault(engine: str, tex: Path, log: str, owners: Sequence[str]) -> OutputError:
    fault = _FAULT.search(log)
    reason = (fault[1] if fault else " ".join(log[-300:].split())).rstrip(".! ")
    places, near = [], ""
    if fault and (line := _LINE.search(log, fault.end())):
        before = tex.read_text(encoding="utf-8").split("\n")[: int(line[1])]
        part = before.count(PART_COMMENT)
        places = list(filter(None, owners[part - 1 : part]))
        near = f' near "{line[2].strip()}"' if line[2].strip() else ""
    cure = "Correct the mathematics or the page template there"
    if re.search(r"not found|cannot be found|not loadable|Encoding file", reason):
        cure = "Install that part of TeX"
    return OutputError(
        f"{engine} stopped{near}: {reason}. {cure}, or use --engine typst.", tex.name, *places
    )
