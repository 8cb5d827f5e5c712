"""Answers that are a plot, marked on the data plotted and not on its looks."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from relteach.answers.figures import plotted_data
from relteach.answers.kind import Captured, Cases, Kind

Array = NDArray[np.float64]


class Drawing(NamedTuple):
    series: list[Array]  # each has a row for every point: x, y
    labelled: bool
    log: bool


@dataclass(frozen=True)
class Feature(ABC):
    """One thing that a plot must show. Feedback calls it by its ``name``."""

    name: str

    @abstractmethod
    def credit(self, x: Array, y: Array, relative: bool) -> float:
        """How well one plotted series shows it. ``relative`` judges y as a log axis would."""

    @abstractmethod
    def drawn(self) -> Array:
        """A series that shows it."""


@dataclass(frozen=True)
class Curve(Feature):
    """y = function(x) from ``start`` to ``end``. Too short a stretch of it earns half.

    It takes ``fewest`` points to show it; two will do for a straight line.
    """

    function: Callable[[Array], ArrayLike]
    start: float
    end: float
    fewest: int = 4

    def _at(self, x: Array) -> Array:
        return np.asarray(self.function(x), dtype=float)

    @cached_property
    def _outline(self) -> Array:
        x = np.linspace(self.start, self.end, 40)
        return np.column_stack([x, self._at(x)])

    def credit(self, x: Array, y: Array, relative: bool) -> float:
        span = self.end - self.start
        covered = (min(x.max(), self.end) - max(x.min(), self.start)) / span
        if covered < 0.2 or len(x) < self.fewest:
            return 0.0
        inside = (x >= self.start - 1e-9 * span) & (x <= self.end + 1e-9 * span)
        if np.count_nonzero(inside) >= 4 and np.ptp(x[inside]) >= 0.2 * span:
            x, y = x[inside], y[inside]  # enough to judge by the stretch that was asked for
        height = 0.0 if relative else np.abs(self._outline[:, 1]).max()
        wanted = self._at(x)
        margin = 0.01 * np.maximum(np.abs(wanted), height)
        if not (np.isfinite(margin) & (np.abs(y - wanted) <= margin)).all():
            return 0.0
        return 1.0 if covered >= 0.85 else 0.5

    def drawn(self) -> Array:
        return self._outline


@dataclass(frozen=True)
class Points(Feature):
    """Exactly these points, in any order."""

    x: ArrayLike
    y: ArrayLike

    def credit(self, x: Array, y: Array, relative: bool) -> float:
        wanted = self.drawn()
        if len(x) != len(wanted):
            return 0.0
        got = np.column_stack([x, y])[np.lexsort((y, x))]
        return float((np.abs(got - wanted) <= 0.01 * np.ptp(wanted, axis=0)).all())

    def drawn(self) -> Array:
        x, y = np.asarray(self.x, dtype=float), np.asarray(self.y, dtype=float)
        return np.column_stack([x, y])[np.lexsort((y, x))]


@dataclass(frozen=True)
class Marker(Feature):
    """A dot or an upright line at ``x``."""

    x: float

    def credit(self, x: Array, y: Array, relative: bool) -> float:
        return float(len(x) <= 4 and (np.abs(x - self.x) <= 0.01 * abs(self.x)).any())

    def drawn(self) -> Array:
        return np.array([[self.x, 0.0], [self.x, 1.0]])


@dataclass(frozen=True, kw_only=True)
class Plot(Kind):
    """A matplotlib figure. The key returns a list of features, and each earns an equal share.

    With ``log``, values are compared as on a logarithmic y axis. With ``hours``, x is a time in
    hours, and a plot against days, months, years or thousands of hours is as good. A share may
    be plotted as a percentage.
    """

    log: bool = False
    hours: bool = False

    key_is_solution = False

    def request(self, name: str, arguments: Sequence[str]) -> str:
        return f"Set `{name}` to the figure or its axes. It is marked on the data plotted, to 1%."

    def stub(self, name: str, arguments: Sequence[str]) -> str:
        return (
            f"# fig, ax = plt.subplots(), then draw on ax\n{name} = ...  # fig in place of the dots"
        )

    def _capture(self, value: Any, cases: Cases | None) -> Captured:
        return plotted_data(value)

    def _read(self, captured: Captured) -> Drawing:
        series = [np.array(pairs, dtype=float).reshape(-1, 2) for pairs in captured["series"][:40]]
        series = [pairs[:200] for pairs in series if len(pairs) and np.isfinite(pairs).all()]
        return Drawing(series, bool(captured["labelled"]), bool(captured["log"]))

    def show(self, answer: Drawing) -> str:
        return f"a figure with {len(answer.series)} plotted series"

    def advice(self, answer: Drawing) -> str:
        if self.log and not answer.log:
            return 'The y axis should be logarithmic: ax.set_yscale("log").'
        return "" if answer.labelled else "Label both axes, with their units."

    def _credits(self, answer: Drawing, expected: Sequence[Feature]) -> list[float]:
        """The credit for each feature, in whichever units suit the plot best."""
        best = [0.0] * len(expected)
        with np.errstate(all="ignore"):
            for reading in self._readings(answer.series, expected):
                credits = [max((self._shows(s, f) for s in reading), default=0.0) for f in expected]
                best = max(best, credits, key=sum)
                if sum(best) == len(expected):
                    break
        return best

    def _readings(self, series: list[Array], expected: Sequence[Feature]) -> Iterator[list[Array]]:
        """The plotted data in the key's units, for each unit that they may be in."""
        extent = max((np.abs(pairs[:, 0]).max() for pairs in series), default=0.0)
        try:
            width, height = np.abs(np.concatenate([f.drawn() for f in expected])).max(axis=0)
        except (ValueError, ArithmeticError):  # they follow from an absurd earlier answer
            return
        percent = height <= 1.001 and any((pairs[:, 1] > 1).any() for pairs in series)
        for x_size in (1, 730, 8760, 24, 1000) if self.hours else (1,):
            if x_size > 1 and extent * x_size > 15 * width:
                continue
            for y_size in (1, 0.01) if percent else (1,):
                yield [pairs * (x_size, y_size) for pairs in series]
            for base in (10.0, np.e) if self.log else ():  # logarithms taken by hand
                yield [np.column_stack([s[:, 0] * x_size, base ** s[:, 1]]) for s in series]

    def _shows(self, series: Array, feature: Feature) -> float:
        try:
            return feature.credit(series[:, 0], series[:, 1], self.log)
        except (ValueError, ArithmeticError):  # the student's x lies where the key is undefined
            return 0.0

    def credit(self, answer: Drawing, expected: Sequence[Feature]) -> float:
        return sum(self._credits(answer, expected)) / len(expected)

    def shortfall(self, answer: Drawing, expected: Sequence[Feature], cases: Cases) -> str:
        return " ".join(
            f"The plot shows too short a stretch of {feature.name}."
            if credit
            else f"Nothing plotted matches {feature.name}."
            for feature, credit in zip(expected, self._credits(answer, expected), strict=True)
            if credit < 1
        )

    def as_captured(self, expected: Sequence[Feature]) -> Captured:
        series = [feature.drawn().tolist() for feature in expected]
        return {"series": series, "labelled": True, "log": self.log}

    def show_expected(self, expected: Sequence[Feature], cases: Cases) -> str:
        return "a plot of " + ", ".join(feature.name for feature in expected)
