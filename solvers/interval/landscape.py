"""A numerical survey of a function on an interval: where it is defined, falls and rises."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from extremum.solvers.errors import InputError
from extremum.solvers.formulas import Relation
from extremum.solvers.formulas import tree as t
from extremum.solvers.interval.objective import Objective
from extremum.solvers.problem import WarningCode

Array = NDArray[np.float64]

_PARTS = 1024
# The nodes crowd towards the ends, to tell an optimum at an end from one just inside.
_EDGE = 2.0 ** -np.arange(34, 10, -1)
_SHARES = np.concatenate([_EDGE, np.arange(1, _PARTS) / _PARTS, 1 - _EDGE[::-1]])
_ZOOM = np.linspace(0, 1, 65)
_MOST_DIPS = 12
# A sum is known to this share of its terms.
_NOISE = 1e-14
_KINKED = frozenset({"abs", "sign", "min", "max", "floor", "ceil", "mod", "round"})


@dataclass(frozen=True)
class Landscape:
    """Everything is said of sign * f, so that the optimum is a minimum."""

    objective: Objective
    a: float
    b: float

    @cached_property
    def warnings(self) -> list[WarningCode]:
        """Raises InputError if f has no value somewhere inside the interval."""
        self._check_defined()
        found: dict[WarningCode, bool] = {
            "undefined-at-end": bool(self.undefined_ends),
            "not-unimodal": not self.unimodal,
            "minimum-at-end": self.unimodal and len(self.trends) == 1,
        }
        return [code for code, holds in found.items() if holds]

    @cached_property
    def undefined_ends(self) -> tuple[float, ...]:
        return tuple(end for end in (self.a, self.b) if not self._defined_at(end))

    @cached_property
    def smooth(self) -> bool:
        return not any(
            isinstance(node, t.Piecewise) or (isinstance(node, t.Call) and node.function in _KINKED)
            for node in t.walk(self.objective.f.tree)
        )

    @cached_property
    def trends(self) -> tuple[int, ...]:
        """-1 for each stretch where the function falls, and 1 where it rises."""
        signs = self._signs[1]
        return tuple(int(sign) for sign in (*signs[:1], *signs[self._turns + 1]))

    @property
    def turns(self) -> list[float]:
        """Roughly where the trend changes."""
        places = self._signs[0]
        return [float(places[i] + places[i + 1]) / 2 for i in self._turns]

    @cached_property
    def unimodal(self) -> bool:
        return self.trends in ((-1, 1), (-1,), (1,)) and not (self._has_plateau() or self._wavers())

    @cached_property
    def convex(self) -> bool:
        """Whether the second derivative shows the function to be unimodal."""
        if not (self.smooth and self.unimodal):
            return False
        (slopes, noise), (bends, _) = self._slopes, self._sampled(self.objective.slope.slope)
        return bool((bends >= 0).all() and (np.diff(slopes) >= -noise[1:]).all())

    @cached_property
    def minima(self) -> tuple[float, ...]:
        """The local minima from left to right, those at the ends included."""
        places, signs = self._signs
        inner = [self._bottom(places[i], places[i + 1]) for i in self._turns[:1000] if signs[i] < 0]
        left = [self.a] if self.trends[:1] != (-1,) else []
        return (*left, *inner, *([self.b] if self.trends[-1:] == (-1,) else []))

    def optima(self, found: float) -> tuple[float, ...]:
        """The minimum that a search ending at `found` was closing in on, and the least of all."""
        nearest = min(self.minima, key=lambda x: abs(x - found))
        least = min(self.minima, key=lambda x: self.objective.sign * self.objective.or_worst(x))
        return (nearest,) if nearest == least else (nearest, least)

    @cached_property
    def _nodes(self) -> Array:
        nodes = self.a + (self.b - self.a) * _SHARES
        inside: Array = nodes[(self.a < nodes) & (nodes < self.b)]
        return inside

    def _sampled(self, objective: Objective, nodes: Array | None = None) -> tuple[Array, Array]:
        """The values at the nodes, and how much of each may be rounding."""
        nodes = self._nodes if nodes is None else nodes
        terms = np.array([g.function((objective.name,), "numpy")(nodes) for g in objective.terms])
        with np.errstate(all="ignore"):
            return objective.sign * terms.sum(axis=0), _NOISE * np.abs(terms).sum(axis=0)

    @cached_property
    def _values(self) -> tuple[Array, Array]:
        return self._sampled(self.objective)

    @cached_property
    def _slopes(self) -> tuple[Array, Array]:
        return self._sampled(self.objective.slope)

    @cached_property
    def _signs(self) -> tuple[Array, Array]:
        """Each place where the function clearly falls or rises, and which it does.

        The derivative sees what is too flat for differences, and differences see the jumps.
        """
        nodes, (values, noise), (slopes, slope_noise) = self._nodes, self._values, self._slopes
        places, signs = np.zeros((2, 2 * len(nodes) - 1))
        places[::2], places[1::2] = nodes, (nodes[:-1] + nodes[1:]) / 2
        signs[::2] = np.where(np.abs(slopes) > slope_noise, np.sign(slopes), 0)
        rises = np.diff(values)
        # One term can hide a cancellation, so tiny differences are not trusted either.
        floor = noise[:-1] + noise[1:] + 1e-9 * np.abs(rises[len(rises) // 4])
        signs[1::2] = np.where(np.abs(rises) > floor, np.sign(rises), 0)
        return places[signs != 0], signs[signs != 0]

    @cached_property
    def _turns(self) -> NDArray[np.intp]:
        return np.flatnonzero(np.diff(self._signs[1]))

    def _has_plateau(self) -> bool:
        if self.smooth:
            return False
        slopes, noise = self._slopes
        level = np.abs(slopes) <= noise
        return bool((level[:-2] & level[1:-1] & level[2:])[len(_EDGE) : -len(_EDGE)].any())

    def _wavers(self) -> bool:
        """Whether the derivative changes sign twice between two nodes."""
        slopes, noise = self._slopes
        for i in _dips(slopes, noise):
            side = np.sign(slopes[i - 1])
            least = _lowest(self._signed(self.objective.slope, side), *self._nodes[[i - 1, i + 1]])
            if least[1] < -10 * noise[i]:
                return True
        return False

    def _signed(self, objective: Objective, side: float) -> Callable[[Array], Array]:
        return lambda nodes: side * self._sampled(objective, nodes)[0]

    def _bottom(self, left: float, right: float) -> float:
        reach = (self.b - self.a) / _PARTS
        left, right = max(self.a, float(left) - reach), min(self.b, float(right) + reach)
        if not self.smooth:
            return _lowest(self._signed(self.objective, 1), left, right)[0]
        # The derivative places a flat minimum more sharply than the values do.
        with suppress(ArithmeticError):  # a cusp, which is the minimum
            while left < (middle := (left + right) / 2) < right and right - left > reach * 1e-13:
                falling = self.objective.sign * self.objective.slope(middle) < 0
                left, right = (middle, right) if falling else (left, middle)
        return (left + right) / 2

    @cached_property
    def _conditions(self) -> tuple[Relation, ...]:
        return self.objective.f.domain()

    def _defined_at(self, end: float) -> bool:
        try:
            self.objective(end)
            for condition in self._conditions:
                # A rounded pi/2 just misses the zero of a denominator.
                gap = Objective(condition.gap, self.objective.name, 1)
                inward = end + (self.b - self.a) / _PARTS * (1 if end == self.a else -1)
                if condition.op in ("!=", "<", ">") and abs(gap(end)) < 1e-11 * abs(gap(inward)):
                    return False
        except ArithmeticError:
            return False
        return True

    def _check_defined(self) -> None:
        if len(self._nodes) < _PARTS // 2 or len(set(self._nodes[::64])) < 9:
            raise InputError("the interval is too short for numbers of this size. Widen it")
        holes = self._nodes[~np.isfinite(self._values[0])]
        # Close to an end where f has no value it may overflow.
        margin = (self.b - self.a) / _PARTS / 1.5
        places = list(holes[[0, len(holes) // 2, -1]]) if len(holes) else []
        places = [x for x in places if all(abs(x - end) > margin for end in self.undefined_ends)]
        places += [x for c in self._conditions if (x := self._breach(c)) is not None]
        if places:
            place = round(float(places[0]), 9) + 0.0
            raise InputError(
                f"f has no finite value near {self.objective.name} = {place:.6g}, inside the "
                "interval. Choose an interval on which f is defined"
            )

    def _breach(self, condition: Relation) -> float | None:
        """A point between the nodes where a denominator vanishes, or a root or logarithm fails."""
        gap, nodes = Objective(condition.gap, self.objective.name, 1), self._nodes
        values, noise = self._sampled(gap)
        strict = condition.op in ("!=", "<", ">")
        for i in np.flatnonzero(np.sign(values[:-1]) * np.sign(values[1:]) < 0)[:_MOST_DIPS]:
            x, least = _lowest(lambda xs: np.abs(self._sampled(gap, xs)[0]), *nodes[[i, i + 1]])
            if least < 1e-3 * np.abs(values[i : i + 2]).max():  # otherwise it jumps over zero
                return x
        for i in _dips(values, noise):
            x, least = _lowest(self._signed(gap, np.sign(values[i - 1])), *nodes[[i - 1, i + 1]])
            if least < (1e-6 * abs(values[i - 1]) if strict else -10 * noise[i]):
                return x
        return None


def _dips(values: Array, noise: Array) -> list[int]:
    """The nodes where the values come towards zero and turn back, the closest first."""
    sizes = np.abs(values)
    before, here, after = sizes[:-2], sizes[1:-1], sizes[2:]
    one_side = np.sign(values[:-2]) == np.sign(values[2:])
    low = (here < before - noise[1:-1]) & (here <= after) & (2 * here < np.maximum(before, after))
    found = np.flatnonzero(one_side & low) + 1
    return [int(i) for i in found[np.argsort(sizes[found], kind="stable")][:_MOST_DIPS]]


def _lowest(function: Callable[[Array], Array], *ends: float) -> tuple[float, float]:
    """The least point between the ends and its value, by ever finer grids."""
    left, right = ends
    for _ in range(10):
        nodes = left + (right - left) * _ZOOM
        values = np.nan_to_num(function(nodes), nan=np.inf)
        i = int(values.argmin())
        left, right = nodes[max(i - 1, 0)], nodes[min(i + 1, len(nodes) - 1)]
    return float(nodes[i]), float(values[i])
