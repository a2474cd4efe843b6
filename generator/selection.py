"""Picks a class's variants: equal in work, mixed in yes and no, and with different answers."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence

from extremum.generator.template import Template
from extremum.generator.variant import Variant
from extremum.solvers.kinds import kind_named

# Variants to look at before concluding what a template usually gives.
_PROBE = 30
# Variants in a row that improve nothing before the search for better ones ends.
_PATIENCE = 100


class Selection:
    """`earlier` are this problem's variants already handed out; `answers` those of the class."""

    def __init__(
        self, pool: Sequence[Template], need: int, earlier: Sequence[Variant], answers: Counter[str]
    ) -> None:
        self._need, self._answers, self._members = need, answers, len(pool)
        self._taken = {variant.identity for variant in earlier}
        # Per template without a workload, the one amount of work that everyone gets.
        self._work: dict[str, int | None] = {
            template.id: next((v.work for v in earlier if v.template == template.id), None)
            for template in pool
            if template.is_drawn
            and kind_named(template.kind).same_work
            and not any(case.rules.workload for case in template.cases)
        }
        self._unsettled: list[Variant] = []
        self._candidates: list[tuple[int, Variant]] = []
        self._repeats = Counter(answers)
        self._fresh: Counter[tuple[str, str]] = Counter()
        self._stale = 0
        self.unequal = 0

    def __len__(self) -> int:
        return min(len(self._candidates), self._need)

    def add(self, variant: Variant) -> None:
        if variant.identity in self._taken:
            return
        if self._work.get(variant.template, 0) is not None:
            self._admit(variant)
            return
        self._unsettled.append(variant)
        if len(self._unsettled) >= _PROBE:
            self._settle()

    @property
    def is_enough(self) -> bool:
        count = len(self._candidates)
        if count < self._need:
            return False
        if self._stale >= _PATIENCE or count >= min(4 * self._need + 200, 1200):
            return True
        if len(self._fresh) == 1:
            may_vary = self._need > 1 and (self._members > 1 or next(iter(self._fresh))[1])
            return self._fresh.total() >= max(self._need, _PROBE if may_vary else 0)
        return sum(min(fresh, self._quota) for fresh in self._fresh.values()) >= self._need

    def chosen(self) -> list[Variant]:
        """New answers before repeated ones, and among them each sort in turn."""
        self._settle()
        turns: Counter[tuple[int, str, str]] = Counter()
        ranked = []
        for repeats, variant in self._candidates:
            sort = (repeats, variant.template, variant.words)
            ranked.append(((repeats, turns[sort]), variant))
            turns[sort] += 1
        ranked.sort(key=lambda entry: entry[0])
        chosen = [variant for _, variant in ranked[: self._need]]
        self._answers.update(answers_of(chosen))
        return chosen

    @property
    def _quota(self) -> int:
        return max(1, math.floor(self._need * 2 / 3))

    def _settle(self) -> None:
        waiting, self._unsettled = self._unsettled, []
        for template in dict.fromkeys(variant.template for variant in waiting):
            amounts = Counter(variant.work for variant in waiting if variant.template == template)
            # A function with no critical point is the trivial draw, however common.
            self._work[template] = max(amounts, key=lambda work: (work > 0, amounts[work], work))
        for variant in waiting:
            self._admit(variant)

    def _admit(self, variant: Variant) -> None:
        if self._work.get(variant.template, variant.work) != variant.work:
            self.unequal += 1
            return
        repeats = self._repeats[variant.numbers]
        self._repeats.update(answers_of([variant]))
        self._candidates.append((repeats, variant))
        sort = (variant.template, variant.words)
        if not repeats:
            self._fresh[sort] += 1
        helps = not repeats and (len(self._fresh) == 1 or self._fresh[sort] <= self._quota)
        self._stale = 0 if helps else self._stale + 1


def answers_of(variants: Iterable[Variant]) -> Iterable[str]:
    return (variant.numbers for variant in variants if variant.numbers)
