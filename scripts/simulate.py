"""Measure the marking on simulated students. docs/marking-accuracy.md explains the measures.

The exit status is 1 if a target is missed.
"""

import argparse
import json
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from simulation.classes import catalogue
from simulation.students import METHODS
from simulation.study import EXPERIMENTS, Study, line, missed
from simulation.tally import Tally


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--kinds", nargs="+", choices=list(METHODS), default=list(METHODS), metavar="KIND")
    add("--experiments", nargs="+", choices=EXPERIMENTS, default=EXPERIMENTS)
    add("--papers", type=int, default=1000, help="per kind and experiment")
    add("--class-size", type=int, default=300, help="a multiple of 30")
    add("--seed", type=int, default=1)
    add("--workers", type=int, default=None, help="default: one per core")
    add("--classes", type=Path, help="keep the drawn classes in this folder, and reuse them")
    add("--misses", type=Path, help="write each case that missed a measure, as a line of JSON")
    return parser.parse_args()


def main() -> int:
    options, names, total = _arguments(), catalogue(), Tally()
    kinds = options.kinds
    with tempfile.TemporaryDirectory() as scratch, ProcessPoolExecutor(options.workers) as pool:
        work = options.classes or Path(scratch)
        study = Study(work, options.seed, options.papers, options.class_size, options.experiments)
        problems = [[names[kind, template] for kind in kinds] for template in (True, False)]
        for kind, tally in zip(kinds, pool.map(study.of_kind, kinds, *problems), strict=True):
            total.add(tally)
            print(line(kind, tally, [kind]), flush=True)
            if options.misses:
                cases = "".join(json.dumps(case, default=str) + "\n" for case in total.misses)
                options.misses.write_text(cases, encoding="utf-8")
    print(line("all", total, kinds))
    shortfalls = list(missed(total, kinds))
    for shortfall in shortfalls:
        print(f"Missed: {shortfall}", file=sys.stderr)
    return 1 if shortfalls else 0


if __name__ == "__main__":
    sys.exit(main())
