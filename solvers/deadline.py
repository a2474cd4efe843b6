"""A time limit on symbolic work that needs no signals, so it also holds on Windows."""

import ctypes
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from extremum.solvers.limits import SOLVER_SECONDS


class _Expired(BaseException):
    """Not an Exception, so that SymPy's own handlers let it through."""


def _interrupt(thread: int) -> None:
    ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(thread), ctypes.py_object(_Expired))


@contextmanager
def deadline(seconds: float = SOLVER_SECONDS.most) -> Iterator[None]:
    """Stop the Python code inside with a LimitError once its time is up."""
    thread, done, lock = threading.get_ident(), threading.Event(), threading.Lock()

    def watch() -> None:
        wait = seconds
        # Again and again, since an interruption that lands in a finaliser is lost.
        while not done.wait(wait):
            with lock:
                if not done.is_set():
                    _interrupt(thread)
            wait = 0.5

    threading.Thread(target=watch, daemon=True).start()
    try:
        try:
            yield
        finally:
            with lock:
                done.set()
    except _Expired:
        done.set()
        raise SOLVER_SECONDS.error("Simplify the problem, or choose tidier numbers.") from None
