"""What a demo can draw. Each function turns numbers into a ``Mark``, which is plain data.

Arguments broadcast as in NumPy. A NaN leaves a gap; anything outside the axes is cut off.
Every mark takes ``colour``, ``label`` (its entry in the legend) and ``style``.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, TypedDict, Unpack, get_args

import numpy as np
from contourpy import contour_generator
from numpy.typing import ArrayLike

from relteach.demos.axes import Floats

Colour = Literal["blue", "orange", "green", "red", "purple", "grey", "ink"]
Style = Literal["solid", "dashed", "dotted", "faint", "thick"]
Kind = Literal["line", "area", "bars", "dot", "ring", "cross", "text"]


class Look(TypedDict, total=False):
    colour: Colour
    label: str
    style: Style


@dataclass(frozen=True, eq=False)
class Mark:
    """Points in the units of a panel's axes, and how to draw them."""

    kind: Kind
    x: Floats
    y: Floats
    colour: Colour = "blue"
    label: str = ""
    style: Style = "solid"
    words: str = ""

    def __post_init__(self) -> None:
        for name, allowed in _ALLOWED.items():
            if getattr(self, name) not in allowed:
                raise ValueError(
                    f"{name}={getattr(self, name)!r} is not one of {', '.join(allowed)}"
                )


_ALLOWED = {"kind": get_args(Kind), "colour": get_args(Colour), "style": get_args(Style)}


def line(x: ArrayLike, y: ArrayLike, **look: Unpack[Look]) -> Mark:
    """A curve through the points."""
    x, y = _columns(x, y)
    return Mark("line", x, y, **look)


def steps(x: ArrayLike, y: ArrayLike, **look: Unpack[Look]) -> Mark:
    """A staircase that holds each ``y`` from its own ``x`` until the next.

    >>> stairs = steps([0, 2, 5], [1, 0.5, 0])
    >>> stairs.x.tolist(), stairs.y.tolist()
    ([0.0, 2.0, 2.0, 5.0, 5.0], [1.0, 1.0, 0.5, 0.5, 0.0])
    """
    x, y = _columns(x, y)
    return Mark("line", np.repeat(x, 2)[1:], np.repeat(y, 2)[:-1], **look)


def segments(
    x0: ArrayLike, y0: ArrayLike, x1: ArrayLike, y1: ArrayLike, **look: Unpack[Look]
) -> Mark:
    """Separate strokes from (x0, y0) to (x1, y1): timelines, stems, error bars."""
    x0, y0, x1, y1, gap = _columns(x0, y0, x1, y1, np.nan)
    return Mark("line", _in_turn(x0, x1, gap), _in_turn(y0, y1, gap), **look)


def vertical(x: ArrayLike, **look: Unpack[Look]) -> Mark:
    """A rule the full height of the panel at each ``x``."""
    return segments(x, -np.inf, x, np.inf, **look)


def horizontal(y: ArrayLike, **look: Unpack[Look]) -> Mark:
    """A rule the full width of the panel at each ``y``."""
    return segments(-np.inf, y, np.inf, y, **look)


def points(
    x: ArrayLike,
    y: ArrayLike,
    marker: Literal["dot", "ring", "cross"] = "dot",
    **look: Unpack[Look],
) -> Mark:
    """A marker at each point. By custom a cross is a failure and a ring a unit still running."""
    x, y = _columns(x, y)
    return Mark(marker, x, y, **look)


def band(x: ArrayLike, low: ArrayLike, high: ArrayLike, **look: Unpack[Look]) -> Mark:
    """Shading between two curves. ``band(t, 0, y)`` is the area under ``y``."""
    x, low, high = _columns(x, low, high)
    gaps = np.flatnonzero(np.isnan(x) | np.isnan(low) | np.isnan(high))
    runs = [np.setdiff1d(run, gaps) for run in np.split(np.arange(x.size), gaps)]
    outline_x = [part for run in runs for part in (x[run], x[run[::-1]], [np.nan])]
    outline_y = [part for run in runs for part in (high[run], low[run[::-1]], [np.nan])]
    return Mark("area", np.concatenate(outline_x), np.concatenate(outline_y), **look)


def bars(x: ArrayLike, height: ArrayLike, width: ArrayLike = 0.8, **look: Unpack[Look]) -> Mark:
    """Bars that rise from zero, centred on ``x``."""
    x, height, width, zero, gap = _columns(x, height, width, 0, np.nan)
    left, right = x - width / 2, x + width / 2
    outline_x = _in_turn(left, left, right, right, gap)
    return Mark("bars", outline_x, _in_turn(zero, height, height, zero, gap), **look)


def contours(
    x: ArrayLike, y: ArrayLike, z: ArrayLike, levels: Iterable[float], **look: Unpack[Look]
) -> Mark:
    """Level curves of ``z``, which has a row for each ``y`` and a column for each ``x``."""
    surface = contour_generator(x, y, np.ma.masked_invalid(z), line_type="Separate")
    gap = np.full((1, 2), np.nan)
    curves = [np.asarray(curve) for level in levels for curve in surface.lines(level)]
    return line(*np.vstack([gap, *(part for curve in curves for part in (curve, gap))]).T, **look)


def text(x: float, y: float, words: str, *, colour: Colour = "ink") -> Mark:
    """A few words above a point: to its right if they fit there, or else to its left."""
    across, up = _columns(x, y)
    return Mark("text", across, up, colour=colour, words=words)


def _columns(*values: ArrayLike) -> list[Floats]:
    return [np.ravel(column).astype(float) for column in np.broadcast_arrays(*values)]


def _in_turn(*columns: Floats) -> Floats:
    return np.column_stack(columns).ravel()
