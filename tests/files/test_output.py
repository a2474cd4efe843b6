import errno
import itertools
import subprocess
import sys
from pathlib import Path

import pytest

from extremum.files.output import recover, replacing, safe_name, write_atomically
from extremum.solvers.errors import OutputError

OLD = {"class.json": "old", "keys.pdf": "old", "each/1.pdf": "old", "notes.txt": "mine"}
OLD |= {"stale.pdf": "old"}
NEW = {"class.json": "new", "keys.pdf": "new", "each/2.pdf": "new", "added.csv": "new"}
OBSOLETE = ("stale.pdf", "keys.pdf", "absent.pdf")
MOVES = 9  # the journal, one name out, one in, and three old names out and in


def put(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(text)


def content(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_text() for path in files}


def fail_at(monkeypatch, moves, fault):
    calls, real = itertools.count(), Path.replace

    def replace(source, target):
        if next(calls) in moves:
            raise fault
        return real(source, target)

    monkeypatch.setattr(Path, "replace", replace)


def test_success(tmp_path):
    put(tmp_path, OLD)
    with replacing(tmp_path, OBSOLETE) as staging:
        put(staging, NEW)
        recover(tmp_path)  # must leave a run that is still at work alone
    assert content(tmp_path) == {**NEW, "notes.txt": "mine"}


@pytest.mark.parametrize("move", range(MOVES))
@pytest.mark.parametrize(
    ("fault", "raised", "words"),
    [
        (PermissionError(errno.EACCES, "in use"), OutputError, "open in another program"),
        (OSError(errno.ENOSPC, "full"), OutputError, "disk is full"),
        (KeyboardInterrupt(), KeyboardInterrupt, None),
    ],
)
def test_a_fault_at_any_move_leaves_the_old(tmp_path, monkeypatch, move, fault, raised, words):
    put(tmp_path, OLD)
    fail_at(monkeypatch, {move}, fault)
    with pytest.raises(raised, match=words), replacing(tmp_path, OBSOLETE) as staging:
        put(staging, NEW)
    assert content(tmp_path) == OLD


def test_a_failed_undo_is_finished_by_the_next_run(tmp_path, monkeypatch):
    put(tmp_path, OLD)
    fail_at(monkeypatch, {5, 7}, PermissionError(errno.EACCES, "in use"))
    with pytest.raises(OutputError, match="are safe in"), replacing(tmp_path) as staging:
        put(staging, NEW)
    with replacing(tmp_path):
        pass
    assert content(tmp_path) == OLD


KILLED = """
import itertools, os, pathlib, sys
from extremum.files.output import replacing
calls, real = itertools.count(), pathlib.Path.replace
pathlib.Path.replace = lambda a, b: os._exit(9) if next(calls) == int(sys.argv[2]) else real(a, b)
with replacing(sys.argv[1]) as staging:
    for name in ("added.csv", "class.json", "keys.pdf"):
        (staging / name).write_text("new")
"""


@pytest.mark.parametrize("move", [0, 2, 3, 5])
def test_a_killed_process_is_recovered(tmp_path, move):
    put(tmp_path, OLD)
    assert subprocess.run([sys.executable, "-c", KILLED, tmp_path, str(move)]).returncode == 9
    assert content(tmp_path) != OLD
    recover(tmp_path)
    assert content(tmp_path) == OLD


def test_another_process_leaves_a_live_run_alone(tmp_path):
    code = "import sys; from extremum.files.output import recover; recover(sys.argv[1])"
    with replacing(tmp_path) as staging:
        put(staging, NEW)
        subprocess.run([sys.executable, "-c", code, tmp_path], check=True)
    assert content(tmp_path) == NEW


def test_a_failure_leaves_no_new_folder(tmp_path):
    with pytest.raises(OutputError, match="disk is full"), replacing(tmp_path / "a/b") as staging:
        put(staging, NEW)
        raise OSError(errno.ENOSPC, "full")
    assert not list(tmp_path.iterdir())


def test_a_file_never_replaces_a_folder(tmp_path):
    put(tmp_path, OLD)
    with pytest.raises(OutputError, match="in the way"), replacing(tmp_path) as staging:
        put(staging, {"each": "new"})
    with pytest.raises(OutputError, match="not a folder"), replacing(tmp_path / "notes.txt"):
        pass
    assert content(tmp_path) == OLD


def test_one_file(tmp_path, monkeypatch):
    write_atomically(tmp_path / "a/grades.csv", b"old")
    fail_at(monkeypatch, {0}, PermissionError(errno.EACCES, "in use"))
    with pytest.raises(OutputError, match=r"grades\.csv.*open in another program"):
        write_atomically(tmp_path / "a/grades.csv", b"new")
    assert content(tmp_path) == {"a/grades.csv": "old"}


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("Ґудзь Їжак-Обʼєкт", "Ґудзь Їжак-Обʼєкт"),
        ("../a\\b:c?", "_a_b_c_"),
        ("con", "_con"),
        ("LPT1.x", "_LPT1.x"),
        ("Conrad Jr. ", "Conrad Jr"),
        ("..", "_"),
        ("я" * 200, "я" * 60),
    ],
)
def test_safe_name(text, name):
    assert safe_name(text) == name
