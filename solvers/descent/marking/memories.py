"""What a student may carry from one step into the next."""

from extremum.solvers.descent.marking.courses import Input
from extremum.solvers.descent.marking.state import (
    Memory,
    Plan,
    State,
    difference,
    moved,
    single,
    sure,
    widened,
)
from extremum.solvers.stepwise import (
    Entry,
)


def memories_of(
    state: State, x: Entry, plan: Plan, fits: bool, reads: frozenset[Input], half: float
) -> tuple[Memory, ...]:
    """For the step from `state` to `x`, which `fits` the plan or does not."""
    course, step = plan.course, plan.in_force or plan.step.value[0]
    memory = Memory(step, course.active if course else ())
    if course is None or not reads - {"x"}:
        # After a wrong point, the student may see that it is off the boundary, or may not.
        return (memory,) if fits or not memory.active else (memory, Memory(step))
    shift = difference(x, state.x)
    memory = memory._replace(
        course=course,
        gradient=state.gradient if "gradient" in reads else None,
        shift=shift if "shift" in reads else None,
    )
    if "shift" in reads and not fits:
        planned = moved(sure([0.0] * len(x.value)), plan.step, course.direction)
        return memory, memory._replace(shift=widened(planned, half))
    if "direction" not in reads or abs(step) <= 2 * plan.step.error[0]:
        return (memory,)
    # The two points show which direction was really taken.
    share = single(1 / step, 2 * plan.step.error[0] / step**2)
    seen = moved(sure([0.0] * len(x.value)), share, widened(shift, 2 * half))
    other = memory._replace(course=course._replace(direction=seen))
    if not fits:
        return memory, other
    return (other,) if sum(seen.error) < sum(course.direction.error) else (memory,)
