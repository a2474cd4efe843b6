"""The simplex method on short tableaux, in one phase or two."""

from simulation.students.algebra import Matrix, Vector, eliminated, moved, scaled
from simulation.students.formula import ONE, ZERO, Number
from simulation.students.paper import Paper, Stuck

_MOST_TABLEAUX = 12
# In a decimal tableau, an entry within so many units of the last decimal is taken for zero.
_NOISE = 5


class _Simplex:
    def __init__(self, paper: Paper) -> None:
        self.paper, sheet = paper, paper.sheet
        self.noise = ZERO if paper.habits.fractions else _NOISE * paper.unit
        self.artificial = self.named("artificial", "names")
        self.basis = self.named("basis", "basis")
        names = [*sheet.names, *self.named("slacks", "names"), *self.artificial]
        self.free = [name for name in names if name not in self.basis]
        rows = eliminated(self.equations(names), [names.index(name) for name in self.basis])
        self.body: Matrix = [[*(r[names.index(name)] for name in self.free), r[-1]] for r in rows]
        # A small coefficient of the problem itself is not a residue of rounding.
        self.noise = min([self.noise, *(abs(a) / 2 for row in self.body for a in row if a)])
        self.costs: Vector = []
        # One who maximises either leaves out the change of sign, or lets positive costs enter.
        self.wanted = -1 if paper.mistake == "maximised" and paper.erring.random() < 0.5 else 1
        self.sign = paper.sign * self.wanted
        self.ratio_test = "least"
        if paper.mistake == "wrong-ratio-test":
            self.ratio_test = paper.erring.choice(("greatest", "absolute", "signed"))

    def named(self, rule: str, hole: str) -> list[str]:
        said = self.paper.sheet.says.get(f"simplex.rule-{rule}")
        return list(said[hole]["each"]) if said else []

    def equations(self, names: list[str]) -> Matrix:
        sheet, slacks, rows = self.paper.sheet, iter(self.named("slacks", "names")), []
        for number, (row, relation, bound) in enumerate(sheet.constraints, 1):
            terms = dict(zip(sheet.names, row, strict=True))
            if relation != "=":
                terms[next(slacks)] = ONE if relation == "<=" else -ONE
            terms[f"y{number}"] = -ONE if bound < 0 else ONE
            rows.append([*(terms.get(name, ZERO) for name in names), bound])
        return rows

    def begin_phase(self, prices: dict[str, Number], constant: Number) -> None:
        self.costs = [*(prices.get(name, ZERO) for name in self.free), -constant]
        for name, row in zip(self.basis, self.body, strict=True):
            self.costs = moved(self.costs, -prices.get(name, ZERO), row)
        self.write()

    def write(self) -> None:
        paper, k = self.paper, len(self.paper.labels)
        if k == _MOST_TABLEAUX:
            raise Stuck
        if paper.habits.reorders:
            order = paper.rng.sample(range(len(self.basis)), len(self.basis))
            self.basis, self.body = [self.basis[i] for i in order], [self.body[i] for i in order]
        *self.body, self.costs = [
            [paper.write(k, "tableau", entry, i, j) for j, entry in enumerate(row)]
            for i, row in enumerate([*self.body, self.costs])
        ]
        paper.labels.append({"basis": list(self.basis), "free": list(self.free)})

    def choose(self, options: list[int]) -> int:
        return self.paper.rng.choice(options) if self.paper.habits.any_pivot else options[0]

    def leaving(self, j: int) -> int | None:
        entries = {i: row[j] for i, row in enumerate(self.body) if abs(row[j]) > self.noise}
        if all(entry < 0 for entry in entries.values()):
            return None
        ratios = {i: self.body[i][-1] / entry for i, entry in entries.items()}
        if self.ratio_test == "absolute":
            ratios = {i: abs(ratio) for i, ratio in ratios.items()}
        elif self.ratio_test != "signed":
            ratios = {i: ratio for i, ratio in ratios.items() if entries[i] > 0}
        best = (max if self.ratio_test == "greatest" else min)(ratios.values())
        return self.choose([i for i, ratio in ratios.items() if ratio == best])

    def improve(self, wanted: int) -> bool:
        """Pivot to the end of a phase. False where the objective is unbounded."""
        while entering := [j for j, c in enumerate(self.costs[:-1]) if wanted * c < -self.noise]:
            j = self.choose(sorted(entering, key=lambda j: wanted * self.costs[j]))
            if (i := self.leaving(j)) is None:
                return False
            self.pivot(i, j)
        return True

    def pivot(self, i: int, j: int) -> None:
        def with_entry(row: Vector, entry: Number) -> Vector:
            return [*row[:j], entry, *row[j + 1 :]]

        # The new pivot row comes first, and those who round it use it as rounded.
        lead = scaled(1 / self.body[i][j], with_entry(self.body[i], ONE))
        lead = [self.paper.jot(entry) for entry in lead]
        rows = [moved(with_entry(row, ZERO), -row[j], lead) for row in [*self.body, self.costs]]
        rows[i] = lead
        self.basis[i], self.free[j] = self.free[j], self.basis[i]
        if self.free[j] in self.artificial:
            del self.free[j]
            rows = [row[:j] + row[j + 1 :] for row in rows]
        *self.body, self.costs = rows
        self.write()

    def find_vertex(self) -> bool:
        """Phase one. False where there is no feasible point."""
        self.begin_phase(dict.fromkeys(self.artificial, ONE), ZERO)
        if not self.improve(1):
            raise Stuck
        left = [name for name in self.basis if name in self.artificial]
        if left and abs(self.costs[-1]) > 10 * self.noise:
            return False
        for name in left:
            i = self.basis.index(name)
            self.pivot(i, max((abs(a), j) for j, a in enumerate(self.body[i][:-1]))[1])
        return True

    def run(self) -> None:
        paper, sheet = self.paper, self.paper.sheet
        if self.artificial and not self.find_vertex():
            paper.answers["status"] = "infeasible"
            return
        prices, constant = sheet.linear(sheet.f)
        prices = scaled(self.sign, prices)
        self.begin_phase(dict(zip(sheet.names, prices, strict=True)), self.sign * constant)
        if not self.improve(self.wanted):
            paper.answers["status"] = "unbounded"
            return
        values = {name: row[-1] for name, row in zip(self.basis, self.body, strict=True)}
        paper.report([values.get(name, ZERO) for name in sheet.names], -self.sign * self.costs[-1])
        paper.answers |= {"status": "optimal", "unique": "no" if self.has_edge() else "yes"}

    def has_edge(self) -> bool:
        """Whether a variable that costs nothing can grow."""
        stuck_rows = [row for row in self.body if abs(row[-1]) <= self.noise]
        return any(
            abs(cost) <= self.noise and all(row[j] <= self.noise for row in stuck_rows)
            for j, cost in enumerate(self.costs[:-1])
        )


def solve(paper: Paper) -> None:
    _Simplex(paper).run()
