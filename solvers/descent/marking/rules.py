"""Tells the table marker what follows from a student's own rows."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

from extremum.solvers.descent.iteration.method import Method, Pencil
from extremum.solvers.descent.iteration.run import Run
from extremum.solvers.descent.iteration.strides import Constant, Halving
from extremum.solvers.descent.iteration.vectors import floats, norm, scaled
from extremum.solvers.descent.marking.courses import Input, course_of
from extremum.solvers.descent.marking.hand import is_for_program
from extremum.solvers.descent.marking.shortcuts import is_nearly_done, is_slip
from extremum.solvers.descent.marking.state import (
    NOTHING,
    Memory,
    Plan,
    State,
    difference,
    moved,
    row_of,
    single,
    sure,
    widened,
)
from extremum.solvers.descent.marking.steps import Site, Stepper, gradient_at, value_at
from extremum.solvers.descent.marking.sweeps import Sweeper
from extremum.solvers.stepwise import (
    Entry,
    Mistake,
    Numbers,
    Option,
    Results,
    Rules,
    Stop,
    last_place,
)

# These are how a student works throughout. The other mistakes may be made on one step only.
_HABITS = ("maximised", "degrees", "lg-for-ln")
# C++ prints six significant figures unless it is told otherwise.
_PRINTED_FIGURES = 6


class _Memo(NamedTuple):
    expected: Entry
    plan: Plan | None = None


@dataclass(frozen=True)
class DescentRules(Rules[State]):
    method: Method
    digits: int
    key: Run
    reads: frozenset[Input] = frozenset()
    mistaken: Callable[[], Mapping[str, Method]] = dict
    # Two mistakes that only a table shows: a right step added with the wrong sign, and a sweep
    # that takes all its derivatives at the old point.
    backwards: bool = False
    stale: bool = False

    @cached_property
    def _stepper(self) -> Stepper:
        # With a pencil, a point within rounding of a boundary is on it.
        method = replace(self.method, pencil=Pencil(self.digits, ("point",)))
        return Stepper(method, self.digits)

    @cached_property
    def _gradients(self) -> dict[Entry, Entry]:
        return {}

    def _gradient(self, x: Entry) -> Entry:
        if x not in self._gradients:
            self._gradients[x] = gradient_at(self.method.objective, x)
        return self._gradients[x]

    @cached_property
    def _offered(self) -> dict[tuple[State, str], Sequence[Option]]:
        return {}

    @cached_property
    def _by_program(self) -> bool:
        return is_for_program(self.method, self.key)

    @property
    def _halves_by_program(self) -> bool:
        return self._by_program and isinstance(self.method.stride, Halving)

    def _last_place(self, value: float) -> float:
        place = last_place(value, self.digits)
        if self._by_program and abs(value) >= 1:
            return max(place, 10.0 ** (math.floor(math.log10(abs(value))) + 1 - _PRINTED_FIGURES))
        return place

    def start(self) -> State:
        return State()

    def options(self, state: State, column: str) -> Sequence[Option]:
        # A table with an error is walked several times.
        if (options := self._offered.get((state, column))) is None:
            options = self._offered[state, column] = self._options(state, column)
        return options

    def _options(self, state: State, column: str) -> Sequence[Option]:
        half = self._stepper.half
        # A sum may be rounded term by term, which the widening allows for.
        if column == "f":
            value = value_at(self.method.objective, state.x, self._gradient(state.x))
            return [self._option(widened(value, 2 * half))]
        if column == "gradient":
            return [self._option(widened(self._gradient(state.x), half))]
        if column == "step":
            return self._step_options(state)
        if not state.k:
            return [self._option(sure(floats(self.key.rows[0].x)))]
        plans = [state.plan] if state.plan else self._usual_plans(state._replace(k=state.k - 1))
        return [self._option(self._end(state, plan), plan) for plan in plans]

    def unusual(self, state: State, column: str) -> Sequence[Option]:
        if not self._halves_by_program:
            return ()
        if column == "step":
            return [self._option(plan.step, plan) for plan in self._plans(state)]
        plans = self._plans(state._replace(k=state.k - 1)) if column == "x" and state.k else []
        return [self._option(self._end(state, plan), plan) for plan in plans]

    def _usual_plans(self, state: State) -> list[Plan]:
        """Near the optimum a trace's decimals leave every halving open, and few programs halve."""
        plans = self._plans(state)
        return [max(plans, key=lambda plan: plan.in_force)] if self._halves_by_program else plans

    def _option(self, expected: Entry, plan: Plan | None = None) -> Option:
        if not all(map(math.isfinite, (*expected.value, *expected.error))):
            raise OverflowError("the values of this table have no finite result")
        return Option(expected.value, self._tolerance(expected), _Memo(expected, plan))

    def _tolerance(self, expected: Entry) -> Numbers:
        return tuple([e + self._last_place(v) for v, e in zip(*expected, strict=True)])

    def _plans(self, state: State) -> list[Plan]:
        stepper, plans = self._stepper, []
        for memory in state.memories or (None,):
            site = Site(state.x, state.f, state.gradient, memory.step if memory else None)
            if self.method.sweeps:
                plans += Sweeper(stepper, self.backwards, self.stale).plans(site)
            else:
                course = course_of(stepper.method, state, memory, self.reads, stepper.half)
                plans += stepper.plans(site, course)
        if not plans:
            raise ArithmeticError("no step follows from this row")
        return list(dict.fromkeys(plans))

    def _end(self, state: State, plan: Plan) -> Entry:
        if plan.course:
            value, error = plan.course.direction
            direction = Entry(floats(scaled(-1, value)) if self.backwards else value, error)
            return moved(state.x, plan.step, direction)
        if plan.end:
            return plan.end
        # A sweep with a wrong step goes on with that step throughout.
        steady = Stepper(replace(self.method, stride=Constant(plan.in_force)), self.digits)
        site = Site(state.x, state.f, state.gradient)
        return Sweeper(steady, self.backwards, self.stale).plans(site)[0].end or NOTHING

    def _step_options(self, state: State) -> list[Option]:
        stop = self.stop(state)
        try:
            plans = self._usual_plans(state)
        except ArithmeticError:
            if stop == "must-not":
                raise
            plans = []
        options = [self._option(plan.step, plan) for plan in plans]
        if self._by_program and isinstance(rule := self.method.stride, Halving):
            # A program may print the step that it came with, before it halves it.
            came = state.memories[0].step if state.memories else float(rule.first)
            shown = self._option(single(came))
            late = (plan for plan in plans[:1] if plan.in_force != came)
            options += [shown._replace(memo=_Memo(NOTHING, plan)) for plan in late]
        if stop != "must-not":
            # No step is taken from the last row, so whatever stands there does no harm.
            last = state.memories[0].step if state.memories else 0.0
            idle = [Option((v,), (self._stepper.half,), _Memo(NOTHING)) for v in (0.0, last)]
            options += [Option((last,), (1e300,), _Memo(NOTHING))] if stop == "must" else idle
        return options

    def enter(self, state: State, column: str, entry: Entry, memo: Any) -> State:
        expected, plan = memo
        if expected is NOTHING:
            return state._replace(plan=plan)
        if self._by_program:
            halves = (self._last_place(value) / 2 for value in entry.value)
            entry = Entry(entry.value, tuple(map(max, entry.error, halves)))
        gaps = [abs(a - b) for a, b in zip(entry.value, expected.value, strict=True)]
        bounds = zip(gaps, self._tolerance(expected), entry.error, strict=True)
        fits = all(gap <= tolerance + own for gap, tolerance, own in bounds)
        # What the student went on with is near both what is written and what was to be written.
        triples = zip(entry.error, gaps, expected.error, strict=True)
        entry = Entry(entry.value, tuple([min(own, gap + error) for own, gap, error in triples]))
        if column == "x":
            return self._arrived(state, entry, plan, fits)
        if column == "gradient":
            return state._replace(gradient=entry)
        if column == "step":
            if not fits:
                plan = plan._replace(end=None, in_force=entry.value[0])
            elif plan.end and gaps[0]:  # a sweep may have used its step as rounded
                plan = plan._replace(end=widened(plan.end, gaps[0] * norm(state.gradient.value)))
            return state._replace(plan=plan._replace(step=entry))
        return self._compared(state._replace(f=entry))

    def _arrived(self, state: State, x: Entry, plan: Plan | None, fits: bool) -> State:
        if plan is None:
            return State(state.k, x)
        stopping = self.method.stopping
        before = (state.x, state.f) if not stopping or stopping.eps2 else None
        stalled = fits and (self.method.sweeps or any(plan.step.value)) and x.value == state.x.value
        memories = self._memories(state, x, plan, fits)
        return State(state.k, x, memories=memories, before=before, calm=state.calm, stalled=stalled)

    def _memories(self, state: State, x: Entry, plan: Plan, fits: bool) -> tuple[Memory, ...]:
        course, step = plan.course, plan.in_force or plan.step.value[0]
        memory = Memory(step, course.active if course else ())
        if course is None or not self.reads - {"x"}:
            # After a wrong point, the student may see that it is off the boundary, or may not.
            return (memory,) if fits or not memory.active else (memory, Memory(step))
        shift = difference(x, state.x)
        memory = memory._replace(
            course=course,
            gradient=state.gradient if "gradient" in self.reads else None,
            shift=shift if "shift" in self.reads else None,
        )
        if "shift" in self.reads and not fits:
            planned = moved(sure([0.0] * len(x.value)), plan.step, course.direction)
            return memory, memory._replace(shift=widened(planned, self._stepper.half))
        if "direction" not in self.reads or abs(step) <= 2 * plan.step.error[0]:
            return (memory,)
        # The two points show which direction was really taken.
        share = single(1 / step, 2 * plan.step.error[0] / step**2)
        seen = moved(sure([0.0] * len(x.value)), share, widened(shift, 2 * self._stepper.half))
        other = memory._replace(course=course._replace(direction=seen))
        if not fits:
            return memory, other
        return (other,) if sum(seen.error) < sum(course.direction.error) else (memory,)

    def _compared(self, state: State) -> State:
        """With the eps2 rule applied to the step that led here."""
        stopping = self.method.stopping
        if state.before is None or stopping is None or stopping.eps2 is None:
            return state
        changes = [difference(a, b) for a, b in zip((state.x, state.f), state.before, strict=True)]
        sizes = [(norm(value), norm(error) + self._stepper.half) for value, error in changes]
        surely = all(size + doubt < stopping.eps2 for size, doubt in sizes)
        maybe = all(size - doubt < stopping.eps2 for size, doubt in sizes)
        least, most = state.calm
        return state._replace(calm=((least + 1) * surely, (most + 1) * maybe), before=None)

    def stop(self, state: State) -> Stop:
        stopping = self.method.stopping
        if stopping is None:
            return "must" if state.k else "must-not"
        if state.k >= stopping.most or state.calm[0] >= 2:
            return "must"
        verdicts = [self._tested(state, memory) for memory in state.memories or (None,)]
        if all(verdict == "must" for verdict in verdicts):
            return "must"
        may = any(verdict != "must-not" for verdict in verdicts) or state.calm[1] >= 2
        return "may" if may or state.stalled or self._has_failed(state) else "must-not"

    def _tested(self, state: State, memory: Memory | None) -> Stop:
        method, (gradient, errors) = self._stepper.method, state.gradient
        assert method.stopping
        eps = float(method.stopping.eps)
        if method.stopping.test == "partials":
            pairs = list(zip(map(abs, gradient), errors, strict=True))
            low, high = max(g - e for g, e in pairs), max(g + e for g, e in pairs)
        else:
            doubt = norm(errors) + self._stepper.half
            if method.stopping.test == "feasible":
                # The rate along a rounded unit direction is off in proportion to the gradient.
                doubt += self._stepper.half * sum(map(abs, gradient))
                gradient = floats(method.residual(method, row_of(state, memory)))
            low, high = norm(gradient) - doubt, norm(gradient) + doubt
        return "must" if high < eps else "may" if low <= eps else "must-not"

    def _has_failed(self, state: State) -> bool:
        """Whether the table is long enough to show that the method fails."""
        if self.key.converged or self.key.ending == "limit":
            return False
        shown_by = 2 if self.key.ending in ("cycle", "runaway") else self.key.last.k
        return state.k >= min(shown_by, self.key.last.k)

    def next_row(self, state: State) -> State:
        return state._replace(k=state.k + 1)

    def required(self, state: State, column: str) -> bool:
        if column == "x":
            return state.k > 0
        if self.method.stopping is None:
            return column == "f" or (column == "gradient" and not state.k)
        if self._by_program:  # its points prove the gradients and steps that it does not print
            return column == "f"
        return column != "step" or self.stop(state) == "must-not"

    def results(self, state: State) -> Results:
        if self.stop(state) == "must-not" and not is_nearly_done(self.key, state, self.method):
            return Results()
        value = value_at(self.method.objective, state.x, self._gradient(state.x))
        answers = []
        for (f,) in (state.f.value, value.value):
            answer: dict[str, Any] = {"x": list(state.x.value), "f": f}
            if self.method.stopping is None and state.before:
                answer["decreased"] = f < state.before[1].value[0]
            answers.append(answer)
        unit = 2 * self._stepper.half
        drift = {"x": max(state.x.error), "f": max(state.f.error[0], value.error[0])}
        return Results(tuple(answers), {key: error + unit / 2 for key, error in drift.items()})

    def plausible(self, state: State, column: str, value: Numbers) -> bool:
        options = self.options(state, column)
        right = options[0]
        if column == "f":
            return abs(value[0]) <= 20 * (1 + abs(right.value[0]))
        if column != "step":
            return is_slip(self._stepper.method, state, column, right, value)
        plan = right.memo.plan
        if plan is None or not value[0]:
            return False
        wrong = plan._replace(step=single(value[0]), end=None, in_force=value[0])
        # A wrong step moves every coordinate, so only where it lands is asked.
        landing = Option(self._end(state, plan).value, (math.inf,) * len(state.x.value))
        end = self._end(state, wrong).value
        return is_slip(self._stepper.method, self.next_row(state), "x", landing, end)

    def mistakes(self) -> Sequence[Mistake[State]]:
        swapped = [(code, replace(self, method=method)) for code, method in self.mistaken().items()]
        swapped.append(("along-gradient", replace(self, backwards=True)))
        if self.method.sweeps:
            swapped.append(("old-coordinates", replace(self, stale=True)))
        return [Mistake(code, rules, code in _HABITS) for code, rules in swapped]
