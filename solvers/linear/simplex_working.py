"""The worked solution of the simplex method: each tableau, with its ratios and its pivot."""

from typing import Any

from extremum.solvers.linear.method import Run, Step
from extremum.solvers.linear.optimum import Optimum, point_of
from extremum.solvers.linear.program import ZERO, linear_formula, negated
from extremum.solvers.linear.standard import StandardForm
from extremum.solvers.linear.statement import objective_line, paragraph, to_canonical
from extremum.solvers.linear.tableau import Tableau
from extremum.solvers.working import (
    Item,
    display,
    each,
    framed,
    head_and_tail,
    math,
    say,
    system,
    table,
)


def explain(finished: Run, optimum: Optimum, from_vertex: bool) -> list[Item]:
    form, steps = finished.form, finished.steps
    items = [*to_canonical(form), *_opening(form, steps[0], from_vertex)]
    for k in head_and_tail(len(steps), head=6, tail=2):
        if k is None:
            items.append(say("simplex.gap"))
            continue
        step = steps[k]
        if k and step.phase > steps[k - 1].phase:
            items += _second_phase(form, steps[k - 1].tableau, step.tableau)
        items.append(_table(form, step))
        if step.row is not None and step.column is not None:
            items.append(
                _exchange(step, step.row, step.column, k > 0 and steps[k - 1].rule == "bland")
            )
    return [*items, _conclusion(finished, optimum)]


def _objective_name(form: StandardForm, phase: int) -> str:
    return "w" if phase == 1 else "-f" if form.program.maximise else "f"


def _through_free(form: StandardForm, tableau: Tableau, phase: int) -> Item:
    formula = linear_formula(tableau.costs, tableau.free, tableau.objective)
    return display(objective_line(formula, "min", _objective_name(form, phase)))


def _opening(form: StandardForm, first: Step, from_vertex: bool) -> list[Item]:
    tableau = first.tableau
    if not tableau.basis:
        return []
    basis = each(tableau.basis)
    if first.phase == 2 and tableau.basis == form.slacks and not from_vertex:
        return [say("simplex.slack-basis", basis=basis)]
    if first.phase == 1:
        added = [name for name in tableau.basis if name in form.artificial]
        lead = say("simplex.phase-one", names=each(added), sum=" + ".join(added), basis=basis)
    else:
        lead = say("simplex.from-vertex" if from_vertex else "simplex.obvious-basis", basis=basis)
    solved = [
        math(
            "<<name>> = <<rest>>",
            name=name,
            rest=linear_formula(negated(row[:-1]), tableau.free, row[-1]),
        )
        for name, row in zip(tableau.basis, tableau.rows, strict=False)
    ]
    return [lead, system(solved), _through_free(form, tableau, first.phase)]


def _second_phase(form: StandardForm, before: Tableau, tableau: Tableau) -> list[Item]:
    left = [name for name in before.basis if name in form.artificial]
    redundant = [say("simplex.redundant", names=each(left))] if left else []
    sentences = [say("simplex.feasible"), *redundant, say("simplex.phase-two")]
    return [paragraph(sentences), _through_free(form, tableau, 2)]


def _table(form: StandardForm, step: Step) -> Item:
    tableau = step.tableau
    labels = [*tableau.basis, math(_objective_name(form, step.phase))]
    rows: list[list[Any]] = [[name, *row] for name, row in zip(labels, tableau.rows, strict=True)]
    head: list[Any] = [None, *tableau.free, math("b")]
    if step.row is not None and step.column is not None:
        rows[step.row][step.column + 1] = framed(tableau.rows[step.row][step.column])
        if step.rule != "expel":
            ratios = tableau.ratios(step.column)
            head.append(say("simplex.ratio"))
            for i, row in enumerate(rows[:-1]):
                row.append(ratios.get(i, {"text": "—"}))
    return table(head, rows, tableau=len(head) - len(tableau.free) - 1)


def _exchange(step: Step, row: int, column: int, cycled_before: bool) -> Item:
    tableau = step.tableau
    names = {"entering": tableau.free[column], "leaving": tableau.basis[row]}
    if step.rule == "expel":
        return say("simplex.expel", **names)
    ratios = tableau.ratios(column)
    values = {"cost": tableau.costs[column], "ratio": ratios[row], **names}
    if step.rule == "bland":
        cycled = [] if cycled_before else [say("simplex.cycled")]
        return paragraph([*cycled, say("simplex.bland", **values)])
    tie = [say("simplex.tie")] if [*ratios.values()].count(ratios[row]) > 1 else []
    return paragraph([say("simplex.pivot", **values), *tie])


def _conclusion(finished: Run, optimum: Optimum) -> Item:
    form, last, column = finished.form, finished.last, finished.steps[-1].column
    if optimum.status == "infeasible":
        return say("simplex.infeasible", w=last.objective)
    if column is not None:
        return say(
            "simplex.unbounded",
            name=last.free[column],
            x=point_of(finished),
            direction=form.original(last.edge(column), ZERO),
            limit=math(r"+\infty" if form.program.maximise else r"-\infty"),
        )
    key = "simplex.maximum" if form.program.maximise else "simplex.minimum"
    found = say(key, x=optimum.x, f=optimum.f)
    if optimum.other is not None:
        return paragraph([found, say("simplex.not-unique", other=optimum.other)])
    return paragraph([found, say("simplex.unique" if all(last.costs) else "simplex.still-unique")])
