"""The frame, the axes and the labels of a figure."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import accumulate
from xml.sax.saxutils import escape

import numpy as np
from numpy.typing import ArrayLike, NDArray

from extremum.solvers.rounding import fixed, scientific

Array = NDArray[np.float64]

# In points.
WIDTH, HEIGHT = 241, 170
LEFT, RIGHT, TOP, BOTTOM = 32, 226, 13, 156
FONT = 7.5
_MOST_DOTS = 4000

_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
# Where a label may stand around its point, best first.
_PLACES = ((1, -1), (-1, -1), (1, 1), (-1, 1), (0, -1), (0, 1), (1, 0), (-1, 0))


@dataclass(frozen=True)
class Window:
    x: tuple[float, float]
    y: tuple[float, float]
    # The share of the height that is kept free under a graph, for a search's brackets.
    footer: float = 0


class Canvas:
    def __init__(self, window: Window, decimal_mark: str) -> None:
        self.window = window
        self._decimal_mark = decimal_mark
        self._under: list[str] = []
        self._shapes: list[str] = []
        self._labels: list[tuple[float, float, str]] = []
        self._circles: list[str] = []
        self._ink: list[Array] = []
        self._taken: list[tuple[float, float, float, float]] = []

    def at(self, points: ArrayLike) -> Array:
        """Places on the page, of one point or of many."""
        (x0, x1), (y0, y1) = self.window.x, self.window.y
        scale = np.array([(RIGHT - LEFT) / (x1 - x0), (TOP - BOTTOM) / (y1 - y0)])
        return (np.asarray(points, float) - (x0, y0)) * scale + (LEFT, BOTTOM)

    def path(self, lines: Iterable[Array], style: str, *, shading: bool = False) -> None:
        """Lines in page coordinates."""
        data = "".join(
            "M" + " %.1f" * line.size % tuple(line.clip(-1e5, 1e5).ravel().tolist())
            for line in lines
            if len(line) > 1
        )
        if data:
            (self._under if shading else self._shapes).append(f'<path d="{data}" {style}/>')

    def keep_clear(self, lines: Iterable[Array]) -> None:
        """Lines in page coordinates that a label should not cover."""
        self._ink += [line for line in lines if len(line) > 1]

    def circle(self, x: float, y: float, radius: float, fill: str) -> None:
        self._circles.append(
            f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{radius}" fill="{fill}" stroke-width=".7"/>'
        )
        self._taken.append((x - radius, y - radius, x + radius, y + radius))

    def label(self, x: float, y: float, text: str) -> None:
        if text and is_inside(x, y):
            self._labels.append((x, y, text))

    def finish(self, axes: Sequence[str]) -> str:
        box = f'x="{LEFT}" y="{TOP}" width="{RIGHT - LEFT}" height="{BOTTOM - TOP}"'
        clip = f"M{LEFT} {TOP}H{RIGHT}V{BOTTOM}H{LEFT}Z"
        ticks, numbers = self._ticks()
        ink = _dots_along(self._ink if self._labels else [])
        names = [re.sub(r"_?(\d+)$", lambda m: m[1].translate(_SUBSCRIPTS), name) for name in axes]
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="85mm" height="60mm" '
            f'viewBox="0 0 {WIDTH} {HEIGHT}" font-size="{FONT}" '
            'font-family="Libertinus Serif, Times New Roman, serif">'
            f'<clipPath id="frame"><path d="{clip}"/></clipPath>'
            '<g fill="none" stroke="#000" stroke-linejoin="round">'
            f'<g clip-path="url(#frame)">{"".join(self._under)}{self._zero_lines()}'
            f"{''.join(self._shapes)}</g>"
            f'<rect {box} stroke-width=".5"/><path d="{ticks}" stroke-width=".5"/>'
            f"{''.join(self._circles)}</g>{numbers}"
            '<g font-style="italic" font-size="9">'
            f"{_text(RIGHT + 3, BOTTOM + 2, names[0], 'start')}"
            f"{_text(LEFT, TOP - 4, names[1], 'middle')}</g>"
            f"{''.join(self._placed(*label, ink) for label in self._labels)}</svg>"
        )

    def _zero_lines(self) -> str:
        x, y = self.at((0, 0))
        data = f"M{x:.1f} {TOP}V{BOTTOM}" if LEFT < x < RIGHT else ""
        data += f"M{LEFT} {y:.1f}H{RIGHT}" if TOP < y < self._graph_bottom else ""
        return f'<path d="{data}" stroke-width=".4" stroke="#555"/>' if data else ""

    @property
    def _graph_bottom(self) -> float:
        return BOTTOM - self.window.footer * (BOTTOM - TOP)

    def _ticks(self) -> tuple[str, str]:
        ticks = numbers = ""
        for value, text in self._scale(*self.window.x):
            x = self.at((value, 0))[0]
            ticks += f"M{x:.1f} {BOTTOM}v2.5"
            numbers += _text(x, BOTTOM + 10, text, "middle")
        for value, text in self._scale(*self.window.y):
            y = self.at((0, value))[1]
            if y <= self._graph_bottom + 0.1:
                ticks += f"M{LEFT} {y:.1f}h-2.5"
                numbers += _text(LEFT - 4, y + 2.4, text, "end")
        return ticks, numbers

    def _scale(self, low: float, high: float) -> list[tuple[float, str]]:
        """Round values along an axis."""
        rough = (high - low) / 6
        power = math.floor(math.log10(rough))
        step = next(n * 10.0**power for n in (1, 2, 5, 10) if n * 10.0**power >= rough)
        digits = max(0, -math.floor(math.log10(step) + 1e-9))
        values = [n * step for n in range(math.ceil(low / step), math.floor(high / step) + 1)]
        return [(value, self._number(value, digits)) for value in values]

    def _number(self, value: float, digits: int) -> str:
        text = fixed(value, digits)
        if len(text) > 8:
            text = min(text, "{}e{}".format(*scientific(value, 3)), key=len) if value else "0"
        return text.replace(".", self._decimal_mark).replace("-", "−")

    def _placed(self, x: float, y: float, text: str, ink: Array) -> str:
        """The label at the place around its point where it covers the least."""
        half = 0.26 * FONT * len(text) + 0.5
        near = ink[:, (abs(ink[0] - x) < 2 * half + 3) & (abs(ink[1] - y) < 10)].T.tolist()

        def box(place: tuple[int, int]) -> tuple[float, float, float, float]:
            middle, level = x + place[0] * (half + 2.5), y + place[1] * 6.5
            return middle - half, level - 3.5, middle + half, level + 3.5

        def cost(b: tuple[float, float, float, float]) -> float:
            hits = sum(
                b[0] < t[2] and t[0] < b[2] and b[1] < t[3] and t[1] < b[3] for t in self._taken
            )
            covered = sum(b[0] < u < b[2] and b[1] < v < b[3] for u, v in near)
            return (
                hits + min(covered / 16, 0.9) + 2 * (not is_inside(*b[:2]) or not is_inside(*b[2:]))
            )

        first = box(_PLACES[0])
        best = min(map(box, _PLACES), key=cost) if cost(first) else first
        left, top, right, bottom = best
        self._taken.append(best)
        ground = (
            f'<rect x="{left:.1f}" y="{top:.1f}" width="{right - left:.1f}" height="7" rx="2" '
            'fill="#fff" fill-opacity=".75"/>'
        )
        return ground + _text((left + right) / 2, bottom - 1, text, "middle")


def _dots_along(lines: Sequence[Array]) -> Array:
    """Evenly spaced points of the lines, as a row of x and a row of y."""
    if not lines:
        return np.empty((2, 0))
    xs, ys = np.concatenate(lines).clip(-1e5, 1e5).T
    steps = np.hypot(xs[1:] - xs[:-1], ys[1:] - ys[:-1])
    # From one line to the next there is no ink.
    steps[[end - 1 for end in accumulate(map(len, lines[:-1]))]] = 0
    lengths = np.append(0, np.nan_to_num(steps).cumsum())
    places = np.arange(0, lengths[-1], max(2, lengths[-1] / _MOST_DOTS))
    return np.array([np.interp(places, lengths, xs), np.interp(places, lengths, ys)])


def is_inside(x: float, y: float) -> bool:
    return LEFT - 0.5 <= x <= RIGHT + 0.5 and TOP - 0.5 <= y <= BOTTOM + 0.5


def _text(x: float, y: float, text: str, anchor: str) -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}">{escape(text)}</text>'
