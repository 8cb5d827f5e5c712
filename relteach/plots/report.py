"""A fit's probability plot as a finished figure, for a file."""

from __future__ import annotations

import io

from matplotlib import font_manager
from matplotlib.figure import Figure

from relteach.fitting import Fit
from relteach.plots.paper import probability


def picture(result: Fit, *, kind: str, level: float, method: str, source: str, ages: str) -> bytes:
    """The contents of a png, pdf or svg file, titled by the data's ``source``.

    ``ages`` is the heading of the ages. It needs no display, and leaves pyplot's figures alone.
    """
    figure = Figure(figsize=(7, 5.5), layout="constrained")
    ax = probability(result, level=level, method=method, ax=figure.subplots())
    title = f"{result.family.__name__} by maximum likelihood"
    ax.set_title(f"{source}: {title}" if _legible(source) else title, parse_math=False)
    if _legible(ages) and not ages.isdigit():  # a column with no heading goes by its number
        ax.set_xlabel(ages, parse_math=False)
    contents = io.BytesIO()
    figure.savefig(contents, format=kind, dpi=200)
    return contents.getvalue()


def _legible(text: str) -> bool:
    """Whether the text fits, and the font has all its letters. Others would be empty boxes."""
    letters = font_manager.get_font(font_manager.findfont(font_manager.FontProperties()))
    return 0 < len(text) <= 40 and all(letters.get_char_index(ord(letter)) for letter in text)
