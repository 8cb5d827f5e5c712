"""Reading the plotted data back out of a matplotlib figure."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from typing import Any

import numpy as np

from relteach.answers.kind import Captured, Unreadable

_MOST_SERIES, _MOST_POINTS = 40, 200
_made: deque[Any] = deque(maxlen=8)


def watch_figures() -> None:
    """Have pyplot tell us of each new figure, since ``plt.show()`` makes it forget them."""
    import matplotlib

    hook = f"{__name__}:{_note.__name__}"
    for settings in (matplotlib.rcParams, matplotlib.rcParamsDefault):  # a style may restore these
        if hook not in settings["figure.hooks"]:
            settings["figure.hooks"] = [*settings["figure.hooks"], hook]


def _note(figure: Any) -> None:
    _made.append(figure)


def last_drawn() -> Any:
    """The last figure with data on it that was made since this was last asked, or None."""
    figures = [figure for figure in _made if any(ax.has_data() for ax in figure.axes)]
    _made.clear()
    return figures[-1] if figures else None


def plotted_data(value: Any) -> Captured:
    """Each line and scatter of a figure, given the figure, its axes or anything drawn on it."""
    if isinstance(value, np.ndarray):
        value = value.tolist()
    while isinstance(value, list | tuple) and value:
        value = value[0]
    figure: Any = value.gcf() if hasattr(value, "gcf") else getattr(value, "figure", None)
    if not hasattr(figure, "get_axes"):
        raise Unreadable("This is not a matplotlib figure. Start with: fig, ax = plt.subplots()")
    axes = figure.get_axes()
    series = [pairs for ax in axes for pairs in _series_on(ax)]
    if not series:
        raise Unreadable("Nothing is drawn on this figure. Draw with ax.plot or ax.scatter.")
    return {
        "series": series[:_MOST_SERIES],
        "labelled": any(ax.get_xlabel() for ax in axes) and any(ax.get_ylabel() for ax in axes),
        "log": any(ax.get_yscale() == "log" for ax in axes),
    }


def _series_on(ax: Any) -> list[list[list[float]]]:
    """Points that were drawn one at a time, in a loop, also count as one series."""
    series = [pairs for data in _drawn_on(ax) if (pairs := _thinned(data))]
    series.sort(key=lambda pairs: len(pairs) == 1)
    dots = [pairs[0] for pairs in series if len(pairs) == 1]
    return [_thinned(dots), *series] if len(dots) > 3 else series


def _drawn_on(ax: Any) -> Iterator[Any]:
    for line in ax.get_lines():
        if hasattr(line, "get_slope"):  # axline, whose data are only a place on the axes
            yield (line.get_transform() - ax.transData).transform(line.get_xydata())
        else:
            yield line.get_xydata()
    for collection in ax.collections:
        if hasattr(collection, "get_segments"):
            segments = [segment for segment in collection.get_segments() if len(segment)]
            yield from segments[:_MOST_SERIES]
        elif type(collection).__name__ == "PathCollection":
            yield collection.get_offsets()


def _thinned(data: Any) -> list[list[float]]:
    pairs = np.asarray(data, dtype=float).reshape(-1, 2)
    pairs = pairs[np.isfinite(pairs).all(axis=1)]
    if len(pairs) > _MOST_POINTS:
        pairs = pairs[np.linspace(0, len(pairs) - 1, _MOST_POINTS).round().astype(int)]
    return pairs.tolist()
