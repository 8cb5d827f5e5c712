"""Reading back what was drawn."""

import numpy as np


def line(ax, name):
    """The x and y of the one line with this id or label."""
    (found,) = (line for line in ax.lines if name in (line.get_gid(), line.get_label()))
    return found.get_xydata().T


def band(ax):
    """The ages of the one band, and its lower and upper edges."""
    (found,) = (mark for mark in ax.collections if mark.get_gid() == "bounds")
    x, y = found.get_paths()[0].vertices.T
    ages = np.unique(x)
    return ages, *np.transpose([(y[x == age].min(), y[x == age].max()) for age in ages])


def legend(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]
