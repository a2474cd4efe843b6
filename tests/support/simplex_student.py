"""A student who works the simplex method by hand, with arithmetic of their own."""

import math
import random
from dataclasses import dataclass, field
from fractions import Fraction

HABITS = ("rectangle", "row", "column", "inverse", "calculator")


def random_program(chance):
    """Small whole numbers, so that ties, zeros and every outcome are common."""
    names = [f"x{j + 1}" for j in range(chance.randint(2, 4))]

    def terms(row):
        return " + ".join(f"({a})*{name}" for a, name in zip(row, names, strict=True))

    rows = []
    for _ in range(chance.randint(1, 4)):
        a = [chance.choice([-2, -1, 0, 1, 1, 2, 3, 5, 7]) for _ in names]
        rows.append((a, chance.choice(["<=", "<=", "<=", ">=", "="]), chance.randint(-2, 12)))
    if chance.random() < 0.2:
        a, op, b = chance.choice(rows)
        rows.append(([2 * entry for entry in a], op, 2 * b))
    c = rows[0][0] if chance.random() < 0.15 else [chance.randint(-4, 6) for _ in names]
    table = {
        "kind": "simplex",
        "f": terms(c),
        "vars": names,
        "goal": chance.choice(["min", "max"]),
        "constraints": [f"{terms(a)} {op} {b}" for a, op, b in rows],
        "free": [name for name in names if chance.random() < 0.1],
    }
    return table, c, rows


@dataclass
class Student:
    chance: random.Random = field(default_factory=lambda: random.Random(0))
    # None works in fractions. The "calculator" habit writes rounded numbers but keeps exact ones.
    digits: int | None = None
    habit: str = "rectangle"
    any_pivot: bool = False
    shuffles: bool = False
    keeps_artificial: bool = False
    # (tableau, row, column, change), which is carried on with.
    slip: tuple | None = None
    # "greatest-ratio", "positive-costs" or "not-negated"
    mistake: str = ""

    def work(self, issued):
        """The tableaux, and the final answers that are read off them."""
        self.form, first = issued.concrete().form, issued.steps[0]
        self.basis, self.free = list(first["basis"]), list(first["free"])
        self.rows = [[self._kept(Fraction(entry)) for entry in row] for row in first["tableau"]]
        self.steps = []
        if first["phase"] == 1:
            if self._descend(1) == "unfinished":
                return self.steps, {"status": "unfinished"}
            if not self._is_feasible():
                return self.steps, {"status": "infeasible"}
            self._second_phase()
        if self.mistake == "not-negated":
            self.rows[-1] = [-entry for entry in self.rows[-1]]
        status = self._descend(2)
        if status != "optimal":
            return self.steps, {"status": status}
        values = {name: row[-1] for name, row in zip(self.basis, self.rows, strict=False)}
        x = self.form.original(values, Fraction(0))
        f = self.rows[-1][-1] * (1 if self.form.program.maximise else -1)
        return self.steps, {"status": status, "x": list(map(self._text, x)), "f": self._text(f)}

    def _rounded(self, value):
        scale = 10**self.digits
        size = Fraction(math.floor(abs(value) * scale + Fraction(1, 2)), scale)
        return size if value >= 0 else -size

    def _kept(self, value):
        return value if self.digits is None or self.habit == "calculator" else self._rounded(value)

    def _text(self, value):
        if self.digits is None:
            return str(value)
        return f"{float(self._rounded(value)):.{self.digits}f}".replace(".", ",")

    def _sign(self, value):
        """A few units of the last decimal are seen to be a zero."""
        small = self.digits is not None and abs(value) * 10**self.digits < 8
        return 0 if small or not value else 1 if value > 0 else -1

    def _is_feasible(self):
        rows = zip(self.basis, self.rows, strict=False)
        return not any(self._sign(row[-1]) for name, row in rows if name in self.form.artificial)

    def _write(self):
        if self.slip and self.slip[0] == len(self.steps):
            _, i, j, change = self.slip
            self.rows[i][j] += change
        down, across = list(range(len(self.basis))), list(range(len(self.free)))
        if self.shuffles:
            self.chance.shuffle(down)
            self.chance.shuffle(across)
        grid = [[self._text(self.rows[i][j]) for j in (*across, -1)] for i in (*down, -1)]
        basis, free = [self.basis[i] for i in down], [self.free[j] for j in across]
        self.steps.append({"basis": basis, "free": free, "tableau": grid})

    def _descend(self, phase):
        wanted = 1 if self.mistake == "positive-costs" and phase == 2 else -1
        for _ in range(12):
            self._write()
            costs = self.rows[-1]
            real = [j for j, name in enumerate(self.free) if name not in self.form.artificial]
            columns = [j for j in real if self._sign(costs[j]) == wanted]
            if not columns or (phase == 1 and self._is_feasible()):
                return "optimal"
            best = max(columns, key=lambda j: abs(costs[j]))
            j = self.chance.choice(columns) if self.any_pivot else best
            body = enumerate(self.rows[:-1])
            ratios = {i: row[-1] / row[j] for i, row in body if self._sign(row[j]) > 0}
            if not ratios:
                return "unbounded"
            ratio = (max if self.mistake == "greatest-ratio" else min)(ratios.values())
            ties = [i for i in ratios if ratios[i] == ratio]
            self._pivot(self.chance.choice(ties) if self.any_pivot else ties[0], j)
        return "unfinished"

    def _pivot(self, r, s):
        old, kept = self.rows, self._kept
        p = old[r][s]

        def over_pivot(value):
            return kept(value * kept(1 / p) if self.habit == "inverse" else value / p)

        def entry(i, j):
            if i == r:
                return over_pivot(1 if j == s else old[r][j])
            if j == s:
                return over_pivot(-old[i][s])
            if self.habit == "rectangle":
                return kept(old[i][j] - old[i][s] * old[r][j] / p)
            if self.habit == "row":
                return kept(old[i][j] - old[i][s] * over_pivot(old[r][j]))
            return kept(old[i][j] - kept(old[r][j] * over_pivot(old[i][s])))

        self.rows = [[entry(i, j) for j in range(len(old[0]))] for i in range(len(old))]
        self.basis[r], self.free[s] = self.free[s], self.basis[r]
        if self.free[s] in self.form.artificial and not self.keeps_artificial:
            self._drop_column(s)

    def _drop_column(self, j):
        del self.free[j]
        for row in self.rows:
            del row[j]

    def _second_phase(self):
        artificial, costs = self.form.artificial, self.form.costs
        for name in [name for name in self.basis if name in artificial]:
            i = self.basis.index(name)
            real = [j for j, other in enumerate(self.free) if other not in artificial]
            if usable := [j for j in real if self._sign(self.rows[i][j])]:
                self._pivot(i, usable[0])
                self._write()
        for name in [name for name in self.basis if name in artificial]:
            del self.rows[self.basis.index(name)]
            self.basis.remove(name)
        for name in [name for name in self.free if name in artificial]:
            self._drop_column(self.free.index(name))
        own = [*(costs[name] for name in self.free), -self.form.constant]
        body = list(zip(self.basis, self.rows, strict=False))
        self.rows[-1] = [
            self._kept(cost - sum(costs[name] * row[j] for name, row in body))
            for j, cost in enumerate(own)
        ]
