"""Newton's method for the top of a log-likelihood whose derivatives are not known.

Differences are taken along *axes*: directions scaled to one standard error each, learnt as the
search goes. Along them every peak looks like −x²/2, however narrow or tilted it is, so one step
size serves all families and all data.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from relteach.data.life_data import Array

Surface = Callable[[Array], float]

_OFFSETS = (-2, -1, 1, 2)
_LONGEST_AXIS = 30.0
_FLAT = 1e-3  # along the longest axis, a standard error of about 1,000: there is no peak
_CRAWL = 30  # so many steps that gain next to nothing are following a ridge with no end


class Summit(NamedTuple):
    """Where a search ended. At a peak, ``axes @ axes.T`` is the covariance of ``point``."""

    point: Array
    height: float
    axes: Array
    is_peak: bool


def slope_along(function: Callable[[Array], Any], point: Array, step: Array) -> Any:
    """The change in a function per ``step``, by the five-point rule."""
    far_back, back, ahead, far_ahead = (function(point + k * step) for k in _OFFSETS)
    return (8 * (ahead - back) - (far_ahead - far_back)) / 12


def derivatives(surface: Surface, point: Array, height: float, axes: Array) -> tuple[Array, Array]:
    """The gradient, and minus the matrix of second derivatives, along the columns of ``axes``."""
    size = 0.004 * max(1.0, abs(height) / 100) ** 0.25  # a large sum has more rounding error

    def along(direction: Array) -> tuple[float, float]:
        a, b, c, d = (surface(point + k * size * direction) - height for k in _OFFSETS)
        return (8 * (c - b) - (d - a)) / (12 * size), (a + d - 16 * (b + c)) / (12 * size**2)

    gradient, diagonal = np.array([along(axis) for axis in axes.T]).T
    bend = np.diag(diagonal)
    for i, j in combinations(range(len(diagonal)), 2):
        both = along(axes[:, i] + axes[:, j])[1]
        bend[i, j] = bend[j, i] = (both - diagonal[i] - diagonal[j]) / 2
    return gradient, bend


@np.errstate(all="ignore")
def climb(surface: Surface, point: Array, axes: Array | None = None, steps: int = 300) -> Summit:
    """Go uphill from ``point`` to a peak, or until the ground is flat or the steps run out."""
    height, reach, close_calls = surface(point), 2.0, 0
    axes = 0.1 * np.eye(len(point)) if axes is None else axes
    if not (len(point) and math.isfinite(height)):
        return Summit(point, height, axes, math.isfinite(height))
    stalls, trail = 0, []
    for _ in range(steps):
        trail.append(height)
        if len(trail) > _CRAWL and height - trail[-_CRAWL] < 1e-5:
            break
        gradient, bend = derivatives(surface, point, height, axes)
        if not (np.isfinite(gradient).all() and np.isfinite(bend).all()):
            axes, stalls = axes / 100, stalls + 1
            if stalls > 4:
                break
            continue
        bends, turn = np.linalg.eigh(bend)
        axes, gradient = axes @ turn, gradient @ turn
        sharpness = np.maximum(abs(bends), 1e-8)  # abs: go uphill on a saddle too
        step = axes @ (gradient / sharpness)
        distance = math.sqrt(gradient @ (gradient / sharpness))  # in standard errors
        stretch = np.minimum(sharpness**-0.5, _LONGEST_AXIS / np.linalg.norm(axes, axis=0))
        in_scale = bool(((stretch > 0.3) & (stretch < 3)).all())

        if in_scale and max(distance, abs(step).max()) < 1e-3 and bends.min() > _FLAT:
            point, close_calls = point + step, close_calls + 1
            height = surface(point)
            if distance < 1e-6 or close_calls == 3:
                return Summit(point, height, axes / np.sqrt(bends), math.isfinite(height))
        else:
            if (length := abs(step).max()) > reach:
                step *= reach / length
            share, new_height = _backtrack(surface, point, height, step)
            reach = reach * 2 if share == 1 and length > reach else max(2.0, reach * share)
            stalls = stalls + 1 if new_height - height < 1e-10 else 0
            point, height = point + share * step, new_height
            if stalls > (1 if in_scale else 6):
                break
        axes = axes * np.clip(stretch, 1e-3, 100)
    return Summit(point, height, axes, False)


def _backtrack(surface: Surface, point: Array, height: float, step: Array) -> tuple[float, float]:
    """The largest tried share of a step that gains height, and the height it reaches."""
    for share in 0.4 ** np.arange(20):
        if height < (new_height := surface(point + share * step)) < math.inf:
            return share, new_height
    return 0.0, height
