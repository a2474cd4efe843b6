"""Where the time of generating goes, measured in one process."""

import time
from collections import Counter
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path
from pkgutil import resolve_name
from typing import Any
from unittest.mock import patch

from extremum import api
from extremum.files.workers import collect_rarely

# Each stage is the time inside a function, less that of the stages which it calls.
_STAGES = {
    "drawing and dealing": "extremum.api._generate.draw_class",
    "solving, vetting and explaining": "extremum.generator.supply.vet",
    "laying out, and writing TeX and Typst": "extremum.api._generate.print_class",
    "drawing figures": "extremum.templates.writers.chunks.svg",
    "the typesetter itself": "extremum.templates.writers.chunks.compile_typst",
}
_REST = "reading, storing and the answer tables"


def split(workload: Path, students: int, out: Path) -> dict[str, float]:
    collect_rarely()
    seconds: Counter[str] = Counter()
    running = [_REST]

    def timed(stage: str, function: Callable[..., Any]) -> Callable[..., Any]:
        def call(*arguments: Any, **options: Any) -> Any:
            running.append(stage)
            start = time.perf_counter()
            try:
                return function(*arguments, **options)
            finally:
                spent = time.perf_counter() - start
                seconds[running.pop()] += spent
                seconds[running[-1]] -= spent

        return call

    with ExitStack() as patches:
        for stage, name in _STAGES.items():
            patches.enter_context(patch(name, timed(stage, resolve_name(name))))
        start = time.perf_counter()
        api.generate(workload, out, count=students)
        seconds[_REST] += time.perf_counter() - start
    return {stage: seconds[stage] for stage in (*_STAGES, _REST)}
