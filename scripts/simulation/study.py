"""The whole study of one kind, and the report on all of them."""

import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from simulation import copying, lab, tables
from simulation.classes import LAB, Class
from simulation.tally import Tally

EXPERIMENTS = (*tables.EXPERIMENTS, "copying", "lab")
# Each measure, with the least share that is acceptable where there is one.
MEASURES = {
    "honest": 1.0,
    "answer alone": 1.0,
    "decimal simplex alone": None,
    "located": 0.99,
    "located of all": None,
    "one cell": None,
    "follow-through": None,
    "no diagnosis": None,
    "named": 0.95,
    "no gain": 1.0,
    "unreported in group": 1.0,
    "unreported in class": 1.0,
    "found in group": None,
    "found in class": None,
    "trace": 1.0,
    "finished": None,
    "no crash": 1.0,
}
_LAB_VARIANTS = 30
# Made-up tables are much alike, and each is marked three times.
_MOST_GAMED = 200


@dataclass(frozen=True)
class Study:
    # Where the classes are kept.
    work: Path
    seed: int = 1
    papers: int = 1000
    class_size: int = 300
    experiments: Sequence[str] = EXPERIMENTS

    def _class(self, name: str, size: int) -> Class:
        return Class.generated(name, size, self.seed, self.work)

    def of_kind(self, kind: str, templates: Sequence[str], problems: Sequence[str]) -> Tally:
        # Drawing is slow, so only the first template of a kind gets a class of full size.
        small = min(self.class_size, 2 * copying.GROUP)
        sizes = [self.class_size, *[small] * len(templates)]
        drawn = list(map(self._class, templates, sizes))
        fixed = [self._class(name, 1) for name in problems]
        tally = Tally()
        for experiment in self.experiments:
            rng = random.Random(f"{self.seed} {kind} {experiment}")
            if experiment in tables.EXPERIMENTS:
                count = min(self.papers, _MOST_GAMED) if experiment == "gaming" else self.papers
                tally.add(tables.run(experiment, drawn, fixed, count, rng))
            elif experiment == "copying":
                for group in drawn:
                    tally.add(copying.run(group, rng))
            elif kind == "gradient-descent":
                tally.add(lab.run(self._class(LAB, min(self.class_size, _LAB_VARIANTS)), rng))
        return tally


def missed(tally: Tally, kinds: Sequence[str]) -> Iterator[str]:
    for kind in kinds:
        for measure, target in MEASURES.items():
            met, tried = tally.of(measure, [kind])
            if target and met < target * tried:
                yield f"{kind}: {measure} {met}/{tried}"


def line(name: str, tally: Tally, kinds: Sequence[str]) -> str:
    counts = {measure: tally.of(measure, kinds) for measure in MEASURES}
    return f"{name}: " + ", ".join(f"{m} {met}/{n}" for m, (met, n) in counts.items() if n)
