"""The time and memory of a command, over all the processes that it starts."""

import subprocess
import threading
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import psutil


@dataclass(frozen=True)
class Cost:
    seconds: float
    # The peak of the resident sizes added up, which counts shared libraries once per process.
    megabytes: float


def measured(command: list[object], folder: Path) -> Cost:
    peak, ended = 0, threading.Event()

    def watch(root: psutil.Process) -> None:
        nonlocal peak
        while not ended.wait(0.5):
            with suppress(psutil.Error):
                family = (root, *root.children(recursive=True))
                peak = max(peak, sum(process.memory_info().rss for process in family))

    start = time.perf_counter()
    words = [str(word) for word in command]
    with psutil.Popen(words, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.STDOUT) as child:
        threading.Thread(target=watch, args=(child,), daemon=True).start()
        output, _ = child.communicate()
    seconds = time.perf_counter() - start
    ended.set()
    if child.returncode:
        raise SystemExit(f"{' '.join(words)} failed:\n{output.decode(errors='replace')[-2000:]}")
    return Cost(seconds, peak / 1e6)
