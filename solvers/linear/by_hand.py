"""The simplex method as students do it: in rounded decimals, or with a wrong ratio test."""

from collections.abc import Iterator
from itertools import islice, pairwise
from typing import Any

from extremum.solvers.linear.method import RatioTest, Run, descend, least_ratio
from extremum.solvers.linear.program import ZERO
from extremum.solvers.linear.tableau import Tableau
from extremum.solvers.rounding import rounded_float
from extremum.solvers.working import plain

# What a student rounds before using it again: nothing, the new pivot row, or the new column.
_HABITS = ("rectangle", "row", "column")
_LONGEST_BY_HAND = 12

Grid = list[list[float]]


def rounding_drift(finished: Run, digits: int) -> dict[str, float]:
    """How far x and f land from the key when its pivots are worked in decimals."""
    scale = 10**digits
    entries = (entry for step in finished.steps for row in step.tableau.rows for entry in row)
    if finished.status != "optimal" or len(finished.steps) > _LONGEST_BY_HAND:
        return {}
    if not any(scale % entry.denominator for entry in entries):
        return {}
    try:
        right = [float(row[-1]) for row in finished.last.rows]
        ends = [[row[-1] for row in _replayed(finished, digits, habit)] for habit in _HABITS]
    except ArithmeticError:  # a pivot rounds to zero, so decimals cannot do this problem
        return {}
    gaps = [max(abs(end[i] - value) for end in ends) for i, value in enumerate(right)]
    asked = zip(finished.last.basis, gaps, strict=False)
    x = max((gap for name, gap in asked if name not in finished.form.slacks), default=0.0)
    drifts = {"x": x, "f": gaps[-1]}
    # Rounded up, so that the value that was reached is itself within the bound.
    return {
        key: rounded_float(gap + 0.5 / scale, digits)
        for key, gap in drifts.items()
        if gap * scale > 1
    }


def _replayed(finished: Run, digits: int, habit: str) -> Grid:
    form, steps = finished.form, finished.steps
    grid = [[rounded_float(float(entry), digits) for entry in row] for row in steps[0].tableau.rows]
    for step, following in pairwise(steps):
        old, new = step.tableau, following.tableau
        if step.row is not None and step.column is not None:
            grid = _pivoted(grid, step.row, step.column, digits, habit)
            if len(new.free) < len(old.free):
                grid = [row[: step.column] + row[step.column + 1 :] for row in grid]
        else:
            grid, costs = [grid[old.basis.index(name)] for name in new.basis], form.costs
            last = [*(float(costs[name]) for name in new.free), -float(form.constant)]
            for name, row in zip(new.basis, grid, strict=True):
                last = [a - float(costs[name]) * b for a, b in zip(last, row, strict=True)]
            grid.append([rounded_float(entry, digits) for entry in last])
    return grid


def _pivoted(grid: Grid, row: int, column: int, digits: int, habit: str) -> Grid:
    lead, pivot = grid[row], grid[row][column]

    def entry(i: int, j: int) -> float:
        if i == row:
            return (1 if j == column else lead[j]) / pivot
        if j == column:
            return -grid[i][j] / pivot
        if habit == "row":
            return grid[i][j] - grid[i][column] * rounded_float(lead[j] / pivot, digits)
        share = grid[i][column] / pivot
        return grid[i][j] - lead[j] * (rounded_float(share, digits) if habit == "column" else share)

    return [
        [rounded_float(entry(i, j), digits) for j in range(len(lead))] for i in range(len(grid))
    ]


def _greatest_ratio(tableau: Tableau, column: int) -> int | None:
    ratios = tableau.ratios(column)
    return max(ratios, key=ratios.__getitem__, default=None)


def _least_ratio_of_any_sign(tableau: Tableau, column: int) -> int | None:
    rows = tableau.rows
    usable = (i for i in range(len(tableau.basis)) if rows[i][column])
    return min(usable, key=lambda i: rows[i][-1] / rows[i][column], default=None)


def after_wrong_ratio_tests(finished: Run) -> list[dict[str, Any]]:
    """Where phase two ends if one leaving row is wrong, or all are by a wrong rule."""
    steps = [step for step in finished.steps if step.phase == 2]
    if not steps or len(steps) > _LONGEST_BY_HAND or len(steps[0].tableau.basis) > _LONGEST_BY_HAND:
        return []
    rules: list[RatioTest] = [_greatest_ratio, _least_ratio_of_any_sign]
    answers = [a for rule in rules for a in _ending(finished, steps[0].tableau, rule)]
    for step in steps:
        if step.column is not None:
            ratios = step.tableau.ratios(step.column)
            for row in (i for i, ratio in ratios.items() if ratio > min(ratios.values())):
                answers += _ending(finished, step.tableau.pivot(row, step.column), least_ratio)
    return answers


def _ending(finished: Run, tableau: Tableau, rule: RatioTest) -> Iterator[dict[str, Any]]:
    form = finished.form
    *_, end = islice(descend(form, tableau, ratio_test=rule), _LONGEST_BY_HAND)
    if end.column is None:
        x = form.original(end.tableau.values, ZERO)
        yield plain({"status": "optimal", "x": x, "f": form.program.value(x)})
