"""Confidence levels, and the form in which bounds come back."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from relteach.lifetime import checks


class Bounds(NamedTuple):
    """A two-sided confidence interval: two floats, or two arrays.

    Either end alone is a one-sided bound at level (1 + level)/2: the lower end of a 90% interval
    is a 95% lower bound.
    """

    lower: Any
    upper: Any


def bounds(lower: ArrayLike, upper: ArrayLike) -> Bounds:
    """Floats for a scalar question, arrays for an array."""
    return Bounds(plain(lower), plain(upper))


def plain(values: ArrayLike) -> Any:
    """A float in place of an array with no dimensions."""
    array = np.asarray(values, dtype=float)
    return array if array.ndim else float(array)


def tail_area(level: float) -> float:
    """The chance left outside each end of an interval at this confidence level."""
    level = checks.number("level", level)
    if not 0 < level < 1:
        hint = f"; did you mean {level / 100:g}?" if 1 < level < 100 else ""
        raise ValueError(f"level={level:g} is not a confidence level between 0 and 1{hint}")
    return (1 - level) / 2


def normal_score(level: float) -> float:
    """How many standard errors each side make an interval at this level.

    >>> round(normal_score(0.95), 3)
    1.96
    """
    return float(-special.ndtri(tail_area(level)))
