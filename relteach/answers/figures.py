"""Reading the plotted data back out of a matplotlib figure."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from relteach.answers.kind import Captured, Unreadable

_MOST_SERIES, _MOST_POINTS = 40, 200


def plotted_data(value: Any) -> Captured:
    """Each line and scatter of a figure, given the figure, its axes or anything drawn on it."""
    while isinstance(value, list | tuple | np.ndarray) and len(value):
        value = value[0]
    figure = value.gcf() if hasattr(value, "gcf") else getattr(value, "figure", None)
    if not hasattr(figure, "get_axes"):
        raise Unreadable("This is not a matplotlib figure. Start with: fig, ax = plt.subplots()")
    axes = figure.get_axes()  # type: ignore[union-attr]
    series = [pairs for ax in axes for data in _drawn_on(ax) if (pairs := _thinned(data))]
    if not series:
        raise Unreadable(
            "Nothing is drawn on this figure. Name the figure before plt.show(), which starts a "
            "new, empty one."
        )
    return {
        "series": series[:_MOST_SERIES],
        "labelled": any(ax.get_xlabel() for ax in axes) and any(ax.get_ylabel() for ax in axes),
        "log": any(ax.get_yscale() == "log" for ax in axes),
    }


def _drawn_on(ax: Any) -> Iterator[Any]:
    for line in ax.get_lines():
        yield line.get_xydata()
    for collection in ax.collections:
        if hasattr(collection, "get_segments"):
            yield from collection.get_segments()[:_MOST_SERIES]
        elif type(collection).__name__ == "PathCollection":
            yield collection.get_offsets()


def _thinned(data: Any) -> list[list[float]]:
    pairs = np.asarray(data, dtype=float).reshape(-1, 2)
    pairs = pairs[np.isfinite(pairs).all(axis=1)]
    if len(pairs) > _MOST_POINTS:
        pairs = pairs[np.linspace(0, len(pairs) - 1, _MOST_POINTS).round().astype(int)]
    return pairs.tolist()
