"""Geometry for ``common/chart.html``: an inline SVG that is the same on page and on paper."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from calculations.rounding import readable

LEFT, RIGHT, TOP, BOTTOM = 74, 700, 12, 252
"""The plot area within the template's view box."""

Point = tuple[float, float]


@dataclass(frozen=True)
class Axis:
    title: str
    low: float
    high: float
    ticks: Sequence[tuple[float, str]]
    logarithmic: bool = False

    @property
    def subscripted(self) -> list[str]:
        """The title, and apart from it the subscript of one such as K_D."""
        return self.title.split("_", 1)

    def fraction(self, value: float) -> float:
        scale = math.log if self.logarithmic else float
        return (scale(value) - scale(self.low)) / (scale(self.high) - scale(self.low))


def linear_axis(title: str, values: Iterable[float]) -> Axis:
    values = list(values)
    low, high = min(values), max(values)
    margin = (high - low) * 0.08 if not math.isclose(low, high) else abs(high) * 0.05 or 1
    low, high = max(low - margin, 0) if low >= 0 else low - margin, high + margin
    magnitude = 10 ** math.floor(math.log10((high - low) / 6))
    step = next(size * magnitude for size in (1, 2, 5, 10) if (high - low) / (size * magnitude) <= 7)
    ticks = [index * step for index in range(math.ceil(low / step), math.floor(high / step) + 1)]
    decimals = max(0, -math.floor(math.log10(step) + 1e-9))
    return Axis(title, low, high, [(tick, f"{tick:,.{decimals}f}") for tick in ticks])


def logarithmic_axis(title: str, values: Iterable[float]) -> Axis:
    values = list(values)
    low, high = min(values) / 1.15, max(values) * 1.15
    decades = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    sizes = (1, 2, 5) if high / low > 12 else (1, 1.5, 2, 3, 4, 5, 7)
    ticks = [size * 10.0**decade for decade in decades for size in sizes if low <= size * 10.0**decade <= high]
    if len(ticks) < 3:
        ticks = [tick for tick, _ in linear_axis(title, (low, high)).ticks if low <= tick <= high]
    return Axis(title, low, high, [(tick, readable(tick)) for tick in ticks], logarithmic=True)


def category_axis(title: str, labels: Sequence[str]) -> Axis:
    """The categories stand at 0, 1, 2, …"""
    every = math.ceil(len(labels) / 25)
    return Axis(title, -0.5, len(labels) - 0.5, list(enumerate(labels))[::every])


@dataclass
class Chart:
    """Add to it in the axes' own units; it keeps SVG coordinates."""

    title: str
    description: str
    x: Axis
    y: Axis
    bands: list[str] = field(default_factory=list)
    lines: list[dict[str, object]] = field(default_factory=list)
    marks: list[dict[str, object]] = field(default_factory=list)
    legend: dict[str, str] = field(default_factory=dict)
    """Shape, and what it means."""

    def add_band(self, lower: Sequence[Point], upper: Sequence[Point]) -> None:
        self.bands.append(self._path([*lower, *reversed(upper)]))

    def add_line(self, points: Sequence[Point], label: str = "", *, dashed: bool = False) -> None:
        x, y = self._place(points[-1])
        self.lines.append({"points": self._path(points), "dashed": dashed, "label": label, "x": x, "y": y})

    def add_mark(self, point: Point, shape: str, label: str, meaning: str) -> None:
        """``shape`` is one of those in ``common/chart_mark.html``."""
        x, y = self._place(point)
        self.marks.append({"x": x, "y": y, "shape": shape, "label": label})
        self.legend[shape] = meaning

    @property
    def x_ticks(self) -> list[tuple[str, str]]:
        return [(self._place((tick, self.y.low))[0], label) for tick, label in self.x.ticks]

    @property
    def y_ticks(self) -> list[tuple[str, str]]:
        return [(self._place((self.x.low, tick))[1], label) for tick, label in self.y.ticks]

    def _place(self, point: Point) -> tuple[str, str]:
        x = LEFT + self.x.fraction(point[0]) * (RIGHT - LEFT)
        return f"{x:.1f}", f"{BOTTOM - self.y.fraction(point[1]) * (BOTTOM - TOP):.1f}"

    def _path(self, points: Sequence[Point]) -> str:
        return " ".join(",".join(self._place(point)) for point in points)
