"""A fit's probability plot as a finished figure, for a file."""

from __future__ import annotations

import io

import numpy as np
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from relteach.fitting import Fit
from relteach.plots import common
from relteach.plots.paper import probability


def picture(result: Fit, *, kind: str, level: float, method: str, source: str, ages: str) -> bytes:
    """The contents of a png, pdf or svg file, titled by the data's ``source``.

    ``ages`` is the heading of the ages. It needs no display, and leaves pyplot's figures alone.
    """
    figure = Figure(figsize=(7, 5.5), layout="constrained")
    ax = probability(result, level=level, method=method, ax=figure.subplots())
    _mark_b10(ax, result, level, method)
    title = f"{result.family.__name__} by maximum likelihood"
    ax.set_title(f"{source}: {title}" if _legible(source) else title, parse_math=False)
    if _legible(ages) and not ages.isdigit():  # a column with no heading goes by its number
        ax.set_xlabel(ages, parse_math=False)
    contents = io.BytesIO()
    figure.savefig(contents, format=kind, dpi=200)
    return contents.getvalue()


def _mark_b10(ax: Axes, result: Fit, level: float, method: str) -> None:
    """The B10 life and its bounds, if the sheet reaches that far."""
    life, ends = result.model.quantile(0.1), result.quantile_interval(0.1, level, method=method)
    (first, last), (low, high) = ax.get_xlim(), ax.get_ylim()
    if first <= life <= last and low <= 0.1 <= high:
        words = "B10 life {} ({} to {})".format(*map(common.figure, (life, *ends)))
        ax.plot(np.clip(ends, first, last), [0.1, 0.1], color="black", linewidth=1)
        ax.plot(life, 0.1, "D", color="black", markersize=5, label=words)
        common.legend(ax, "upper left")


def _legible(text: str) -> bool:
    """Whether the text fits, and the font has all its letters. Others would be empty boxes."""
    letters = font_manager.get_font(font_manager.findfont(font_manager.FontProperties()))
    return 0 < len(text) <= 40 and all(letters.get_char_index(ord(letter)) for letter in text)
