"""Worker processes that also start on Windows and macOS, and give their results in order."""

import gc
import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from typing import Self, TypeVar

from extremum.solvers.errors import OutputError

Task = TypeVar("Task")
Result = TypeVar("Result")

# Each worker holds its own SymPy and typesetter, so more would mostly cost memory.
_MOST = 16


def cores() -> int:
    available = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(available or 1, _MOST)


def collect_rarely() -> None:
    """For a process of ours. Its work makes millions of small objects and hardly any cycles."""
    gc.set_threshold(100_000, 20, 20)


def slices(tasks: Sequence[Task], size: int) -> Iterator[Sequence[Task]]:
    """Slices rather than lists, so that what is packed travels to a worker packed."""
    return (tasks[start : start + size] for start in range(0, len(tasks), size))


def _start() -> None:
    collect_rarely()
    # Each core has a worker already, and these libraries' idle threads spin.
    os.environ.update(RAYON_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
    # Ctrl-C reaches the whole group, and the parent alone should answer it.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_follow_parent, daemon=True).start()


def _follow_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


class Workers:
    """With a count of 1, the work is done in this process."""

    def __init__(self, count: int = 1) -> None:
        self.count = count
        self._pool: ProcessPoolExecutor | None = None

    @classmethod
    def for_job(cls, asked: int, *, large: bool) -> Self:
        """As many as were asked for; 0 means every core, if the job is large."""
        return cls(asked or (cores() if large else 1))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, failure: type[BaseException] | None, *_: object) -> None:
        if self._pool is None:
            return
        if failure:
            # The pool has no public way to stop a running task before Python 3.14.
            for process in list((self._pool._processes or {}).values()):
                process.terminate()
        self._pool.shutdown(cancel_futures=True)
        self._pool = None

    def _started(self) -> ProcessPoolExecutor:
        if self._pool is None:
            context = multiprocessing.get_context("spawn")
            self._pool = ProcessPoolExecutor(self.count, context, _start)
        return self._pool

    def prepare(self, load: Callable[[], object]) -> None:
        """Have the workers start and import what they need, while this process goes on."""
        for _ in range(self.count if self.count > 1 else 0):
            self._started().submit(load)

    def map(
        self, function: Callable[[Task], Result], tasks: Iterable[Task]
    ) -> Generator[Result, None, None]:
        """Takes only a few tasks ahead, so `tasks` may be endless and memory stays small."""
        if self.count == 1:
            yield from map(function, tasks)
            return
        running: deque[Future[Result]] = deque()
        try:
            for task in tasks:
                running.append(self._started().submit(function, task))
                if len(running) > 2 * self.count:
                    yield running.popleft().result()
            while running:
                yield running.popleft().result()
        except BrokenProcessPool:
            raise OutputError(
                "a worker process was stopped, perhaps for lack of memory. Nothing was changed. "
                "Run the command again, with --workers 1 if this repeats."
            ) from None
        finally:
            for future in running:
                future.cancel()
