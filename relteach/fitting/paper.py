"""Probability paper: the axes on which a family's unreliability is a straight line.

On its own paper each family is y = slope × (x − origin), where x is t or ln t, and y is a
function of the share failed. For the Weibull, ln(−ln(1 − F)) = β (ln t − ln η).
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from relteach import models
from relteach.data.confidence import plain
from relteach.lifetime import Lifetime

Function = Callable[[Any], Any]


class Ruling(NamedTuple):
    """The vertical scale: the height y of a share failed, and F and R at a height."""

    height: Function
    unreliability: Function
    reliability: Function


class Reading(NamedTuple):
    """How one parameter is read off the line, and the way back."""

    name: str
    from_line: Function
    to_line: Function


@dataclass(frozen=True)
class Paper:
    """One family's axes. With no ``origin``, the line passes through (0, 0)."""

    log_time: bool
    ruling: Ruling
    slope: Reading
    origin: Reading | None

    @np.errstate(all="ignore")
    def x(self, t: ArrayLike) -> Any:
        """Where age ``t`` lies along the horizontal axis."""
        return plain(np.log(np.maximum(t, 0.0)) if self.log_time else t)

    @np.errstate(all="ignore")
    def y(self, unreliability: ArrayLike) -> Any:
        """Where a share failed lies along the vertical axis."""
        return plain(self.ruling.height(np.asarray(unreliability, dtype=float)))

    @np.errstate(all="ignore")
    def unreliability(self, y: ArrayLike) -> Any:
        """The share failed at height ``y``."""
        return plain(self.ruling.unreliability(np.asarray(y, dtype=float)))

    def line(self, parameters: Mapping[str, float]) -> tuple[float, float]:
        """The slope and the origin of the model with these parameters."""
        origin = self.origin.to_line(parameters[self.origin.name]) if self.origin else 0.0
        return self.slope.to_line(parameters[self.slope.name]), origin

    def parameters(self, slope: float, origin: float) -> dict[str, float]:
        """The parameters of the model that is this line."""
        readings = ((self.slope, slope), (self.origin, origin))
        return {how.name: float(how.from_line(value)) for how, value in readings if how}


SMALLEST_EXTREME = Ruling(
    lambda share: np.log(-np.log1p(-share)),
    lambda y: -np.expm1(-np.exp(y)),
    lambda y: np.exp(-np.exp(y)),
)
_LARGEST_EXTREME = Ruling(
    lambda share: -np.log(-np.log(share)),
    lambda y: np.exp(-np.exp(-y)),
    lambda y: -np.expm1(-np.exp(-y)),
)
_NORMAL = Ruling(special.ndtri, special.ndtr, lambda y: special.ndtr(-y))
_LOGISTIC = Ruling(special.logit, special.expit, lambda y: special.expit(-y))
_HAZARD = Ruling(lambda share: -np.log1p(-share), lambda y: -np.expm1(-y), lambda y: np.exp(-y))


def _itself(name: str) -> Reading:
    return Reading(name, float, float)


def _reciprocal(name: str) -> Reading:
    return Reading(name, np.reciprocal, np.reciprocal)


_LOG_SCALE = Reading("scale", np.exp, np.log)
_LOCATION = _itself("location")

PAPERS: dict[type[Lifetime], Paper] = {
    models.Weibull: Paper(True, SMALLEST_EXTREME, _itself("shape"), _LOG_SCALE),
    models.Exponential: Paper(False, _HAZARD, _itself("rate"), None),
    models.Normal: Paper(False, _NORMAL, _reciprocal("sd"), _itself("mean")),
    models.Lognormal: Paper(True, _NORMAL, _reciprocal("sigma"), _itself("mu")),
    models.LogLogistic: Paper(True, _LOGISTIC, _itself("shape"), _LOG_SCALE),
    models.SmallestExtremeValue: Paper(False, SMALLEST_EXTREME, _reciprocal("scale"), _LOCATION),
    models.LargestExtremeValue: Paper(False, _LARGEST_EXTREME, _reciprocal("scale"), _LOCATION),
}


def probability_paper(family: type[Lifetime]) -> Paper:
    """The axes that make this family a straight line.

    >>> paper = probability_paper(models.Weibull)
    >>> round(paper.x(1216), 4), round(paper.y(0.7 / 100.4), 4)
    (7.1033, -4.9623)
    """
    if family not in PAPERS:
        raise ValueError(
            f"no probability paper makes every {getattr(family, '__name__', family)} a straight "
            f"line. There is paper for {', '.join(known.__name__ for known in PAPERS)}; "
            "relteach.fit takes the other families too"
        )
    return PAPERS[family]
