"""Whether two formulas are the same real function, judged by their values at fixed points.

Floats look at many points for a difference, and high precision then confirms it or clears it.
"""

import random
from collections.abc import Callable
from functools import cache
from typing import Any, Literal

import mpmath
import numpy as np

from extremum.solvers.formulas import Formula, Undefined, natural_order

# "narrower": equal where both are defined, but the answer is undefined where the key is not.
Likeness = Literal["same", "different", "narrower", "unknown"]

_SCALES = (1, 3, 0.3, 10, 1, 3, 30, 0.03, 100, 1000)
_ENOUGH = 8


@cache
def sample(dimension: int, count: int) -> Any:
    """Points at many scales, one per column; a third of them have no negative coordinate."""
    draw = random.Random(dimension).random  # its stream is the same in every Python

    def coordinate(i: int) -> float:
        scale = _SCALES[i % len(_SCALES)] if i % 7 else _SCALES[int(draw() * len(_SCALES))]
        return scale * (2 * draw() - 1 if i % 3 else draw())

    return np.array([[coordinate(i) for i in range(count)] for _ in range(dimension)])


def compare_functions(given: Formula, key: Formula, within: Formula | None = None) -> Likeness:
    """Compare wherever the key is defined, and `within` too."""
    if given.text == key.text:
        return "same"
    names = natural_order(given.names + key.names + (within.names if within else ())) or ("x",)
    for count in (300, 20_000):
        points = sample(len(names), count)
        right = key.function(names, "numpy")(*points)
        defined = ~np.isnan(right)
        if within:
            defined &= ~np.isnan(within.function(names, "numpy")(*points))
        if defined.sum() >= _ENOUGH:
            break
    else:
        return "unknown"
    points, right = points[:, defined][:, :300], right[defined][:300]
    values = given.function(names, "numpy")(*points)
    with np.errstate(all="ignore"):
        apart = np.abs(values - right) > 1e-9 * (np.abs(values) + np.abs(right))
    # Rounding makes false alarms, mostly far out, so suspects are taken from near and far alike.
    by_size = np.argsort(np.abs(points).max(axis=0))
    suspects = [*_spread(by_size[apart[by_size]], 8), 0, 1]
    gaps = _spread(by_size[np.isnan(values)[by_size]], 4)
    pair = given.function(names, "mp"), key.function(names, "mp")
    narrower = False
    for index in dict.fromkeys(suspects + gaps):
        likeness = _at(pair, points[:, index].tolist())
        # Where floats overflow, as in cosh(x)^2 - sinh(x)^2, no precision is sure to be enough.
        if likeness == "different" and not np.isnan(values[index]):
            return likeness
        narrower |= likeness == "narrower"
    if narrower:
        return "different" if np.isnan(values).all() else "narrower"
    return "unknown" if np.isnan(values).all() else "same"


def _spread(indices: Any, count: int) -> list[int]:
    return [
        int(indices[i * (len(indices) - 1) // (count - 1)])
        for i in range(count * bool(len(indices)))
    ]


def _at(pair: tuple[Callable[..., Any], Callable[..., Any]], point: list[float]) -> Likeness:
    """A true difference keeps its size as the precision grows; a rounding error does not."""
    differences = []
    for digits in (40, 360):  # 360 digits span the whole range of floats
        with mpmath.workdps(digits):
            try:
                right = pair[1](*point)
            except Undefined:
                return "unknown"
            try:
                difference = pair[0](*point) - right
            except Undefined as error:
                return "unknown" if isinstance(error.__cause__, OverflowError) else "narrower"
            if abs(difference) <= 1e-32 * abs(right):
                return "same"
            differences.append(difference)
    rough, fine = differences
    return "different" if abs(rough - fine) < abs(fine) / 1000 else "same"
