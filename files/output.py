"""Writing results so that a failure, at any moment, leaves the earlier ones whole.

New files are made in a hidden work folder inside the target. A journal of their names is then
written, each old file is moved aside and its successor moved in, and the journal is deleted.
As long as a journal exists, the swap can be undone from what is on the disk alone.
"""

import errno
import json
import os
import re
import shutil
import sys
import unicodedata
import uuid
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from extremum.solvers.errors import OutputError

_WORK_PREFIX = ".extremum-"
_NAME_BYTES = 120  # leaves room for the folder within the 260 characters of a Windows path
_RESERVED = re.compile(r"(?:con|prn|aux|nul|com[0-9¹²³]|lpt[0-9¹²³]) *(?:\.|$)", re.IGNORECASE)
# A lock does not keep out its own process, so that one's work folders are listed here.
_in_use: set[str] = set()


def safe_name(text: str) -> str:
    """A file name that is valid on every system and stays inside its folder."""
    name = " ".join(unicodedata.normalize("NFC", text).split())
    name = "".join("_" if c in '<>:"/\\|?*' or not c.isprintable() else c for c in name)
    name = name.encode()[:_NAME_BYTES].decode(errors="ignore").strip(". ")
    return f"_{name}" if not name or _RESERVED.match(name) or name.startswith("~$") else name


def write_atomically(path: Path | str, data: bytes) -> None:
    path = Path(path)
    if path.is_dir():
        raise OutputError("this is a folder. Give the name of a file.", path)
    with _folder_made(path.parent):
        draft = path.with_name(f".{uuid.uuid4().hex}.part")
        try:
            draft.write_bytes(data)
            _flush(draft)
            draft.replace(path)
        except OSError as error:
            raise _explained(error, path) from None
        finally:
            with suppress(OSError):
                draft.unlink()


@contextmanager
def replacing(folder: Path | str, obsolete: Iterable[str] = ()) -> Iterator[Path]:
    """Yield a folder to write into. Its files and subfolders then replace their namesakes in
    `folder`, all of them or none. The `obsolete` names go in the same swap; the rest stays."""
    folder = Path(folder)
    with _folder_made(folder):
        recover(folder)
        try:
            with _work_folder(folder) as work:
                try:
                    yield work / "new"
                except OutputError as error:  # name the file as the user will know it
                    staged = str(work / "new")
                    error.places = tuple(p.replace(staged, str(folder)) for p in error.places)
                    raise
                _swap(work, folder, obsolete)
        except OSError as error:
            raise _explained(error, folder) from None


def recover(folder: Path | str) -> None:
    """Undo a swap that was cut short by a killed process. Call it before reading the folder."""
    folder = Path(folder)
    for work in sorted(folder.glob(f"{_WORK_PREFIX}*")):
        if work.name in _in_use or not (work / "new").is_dir():
            continue
        try:
            with (work / "lock").open("ab") as lock:
                if not _take(lock):
                    continue  # another run is at work there
                _undo(work, folder)
        except OSError as error:
            if (work / "journal").exists():
                raise _not_restored(error, work) from None
        shutil.rmtree(work, ignore_errors=True)


@contextmanager
def _folder_made(folder: Path) -> Iterator[None]:
    """Make the folder, and take it away again if nothing comes to be in it."""
    missing: list[Path] = []
    try:
        try:
            missing = [path for path in (folder, *folder.parents) if not path.exists()]
            folder.mkdir(parents=True, exist_ok=True)
        except (FileExistsError, NotADirectoryError):
            raise OutputError("this is a file, not a folder. Choose another.", folder) from None
        except OSError as error:
            raise _explained(error, folder) from None
        yield
    finally:
        for path in missing:
            with suppress(OSError):
                path.rmdir()


@contextmanager
def _work_folder(folder: Path) -> Iterator[Path]:
    # Not mkdtemp: on Windows the files would keep that folder's owner-only permissions.
    work = folder / f"{_WORK_PREFIX}{uuid.uuid4().hex[:8]}"
    _in_use.add(work.name)
    try:
        work.mkdir()
        with (work / "lock").open("ab") as lock:
            _take(lock)
            (work / "old").mkdir()
            (work / "new").mkdir()
            yield work
    finally:
        _in_use.discard(work.name)
        if not (work / "journal").exists():
            shutil.rmtree(work, ignore_errors=True)


def _take(lock: BinaryIO) -> bool:
    """Lock a file until it is closed or this process ends; False if another process has it."""
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(lock.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.lockf(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        # Some network drives have no locks at all.
        return error.errno not in (errno.EACCES, errno.EAGAIN)
    return True


def _swap(work: Path, folder: Path, obsolete: Iterable[str]) -> None:
    staged = sorted((work / "new").iterdir())
    for path in staged:
        target = folder / path.name
        if target.exists() and target.is_dir() != path.is_dir():
            raise OutputError("this is in the way of a result of that name. Move it.", target)
        if path.is_file():
            _flush(path)
    draft = work / "journal.part"
    draft.write_text(json.dumps([path.name for path in staged]), encoding="ascii")
    _flush(draft)
    try:
        draft.replace(work / "journal")
        for name in sorted({*obsolete} - {path.name for path in staged}):
            _move(folder / name, work / "old" / name, folder / name)
        for path in staged:
            target = folder / path.name
            _move(target, work / "old" / path.name, target)
            _move(path, target, target)
        (work / "journal").unlink()
    except BaseException:  # Ctrl-C too
        try:
            _undo(work, folder)
        except OSError as error:
            raise _not_restored(error, work) from None
        raise


def _move(source: Path, destination: Path, known_as: Path) -> None:
    try:
        if os.path.lexists(source):
            source.replace(destination)
    except OSError as error:
        raise _explained(error, known_as) from None


def _undo(work: Path, folder: Path) -> None:
    """Safe to repeat, should it be cut short itself."""
    journal = work / "journal"
    if not journal.exists():
        return
    try:
        names = [Path(name).name for name in json.loads(journal.read_bytes())]
    except (ValueError, TypeError):
        names = []
    for name in names:
        new, target = work / "new" / name, folder / name
        if not new.exists() and target.exists():
            target.replace(new)
    for old in sorted((work / "old").iterdir()):
        old.replace(folder / old.name)
    journal.unlink()


def _flush(path: Path) -> None:
    with path.open("r+b") as file:
        os.fsync(file.fileno())


def _explained(error: OSError, path: Path) -> OutputError:
    if error.errno in (errno.ENOSPC, errno.EDQUOT):
        cause = "the disk is full. Free some space and run again."
    elif isinstance(error, PermissionError) or error.errno == errno.EBUSY:
        cause = (
            "it is open in another program, or is read-only. "
            "Close it and run again, or choose another folder."
        )
    else:
        cause = f"{error.strerror or error}. Choose another folder."
    return OutputError(f"cannot be written: {cause} The earlier files are unchanged.", path)


def _not_restored(error: OSError, work: Path) -> OutputError:
    return OutputError(
        f"writing was interrupted, and the earlier files cannot be put back yet "
        f"({error.strerror}). They are safe in {work / 'old'}. "
        "Close the programs that use this folder and run again.",
        work.parent,
    )
