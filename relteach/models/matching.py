"""Finding a model's parameters from facts stated about it."""

import math
from collections.abc import Callable, Mapping
from typing import Any

from relteach.lifetime import checks


def line_through(
    quantiles: Mapping[float, float],
    score: Callable[[float], Any],
    position: Callable[[str, Any], float],
) -> tuple[float, float]:
    """Intercept and slope of position(age) = intercept + slope × score(share failed).

    `quantiles` maps two shares failed to the ages by which they have failed.
    """
    if not isinstance(quantiles, Mapping) or len(quantiles) != 2:
        raise ValueError(
            f"quantiles={quantiles!r} must map two shares failed to their ages, "
            "such as {0.05: 25000, 0.95: 35000}"
        )
    points = sorted(
        (checks.probability("share failed", share), position("age", age))
        for share, age in quantiles.items()
    )
    (p1, x1), (p2, x2) = points
    if not (p1 > 0 and p2 < 1 and x1 < x2):
        raise ValueError(
            f"quantiles={quantiles!r} are impossible: each share failed must lie strictly "
            "between 0 and 1, and the larger share must have the later age"
        )
    slope = (x2 - x1) / (score(p2) - score(p1))
    return float(x1 - slope * score(p1)), float(slope)


def log_age(name: str, age: Any) -> float:
    """The logarithm of an age that a user gave."""
    return math.log(checks.positive(name, age))
