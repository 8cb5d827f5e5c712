"""Confidence bounds on any quantity that a fitted model determines.

A quantity is a function of the parameters, on a scale where it may be any real number (ln t for
a life, the paper's height for a reliability). Bounds taken there and carried back cannot leave
the possible range.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from relteach.data.life_data import Array
from relteach.fitting.families import Values
from relteach.fitting.likelihood import Likelihood
from relteach.fitting.newton import Summit, climb, slope_along

Quantity = Callable[[Values], Any]

_STIFFNESS = 10.0


@np.errstate(all="ignore")
def standard_error(likelihood: Likelihood, top: Summit, quantity: Quantity) -> Any:
    """The delta method: how far the quantity moves for one standard error along each axis."""

    def at(point: Array) -> Any:
        return quantity(likelihood.values(point))

    variance = np.zeros(np.shape(at(top.point)))
    for axis in top.axes.T:
        size = 1e-3 / max(1.0, abs(axis).max())
        variance = variance + (slope_along(at, top.point, size * axis) / size) ** 2
    return np.sqrt(np.where(np.isnan(variance), 0.0, variance))  # nan: the quantity is infinite


@np.errstate(all="ignore")
def likelihood_bound(likelihood: Likelihood, top: Summit, quantity: Quantity, z: float) -> float:
    """The quantity's furthest value among models within z²/2 of the highest log-likelihood.

    The sign of ``z`` picks the side. A spring pulls the quantity towards a target. Wherever the
    pull and the likelihood balance is the best model for that value of the quantity, a point of
    its profile; the target is moved until that point has dropped by z²/2.
    """
    from scipy.optimize import brentq  # slow to import, and seldom needed

    estimate = float(quantity(likelihood.values(top.point)))
    error = math.copysign(standard_error(likelihood, top, quantity), z)
    if not (error and math.isfinite(estimate)):
        return estimate
    surface, values, start = _bounded(likelihood, top)

    def moved(point: Array) -> float:
        try:
            return float(quantity(values(point)) - estimate) / error
        except (ValueError, ArithmeticError):
            return math.inf

    balanced = {0.0: start}

    def shortfall(target: float) -> float:
        if target not in balanced:
            near = balanced[min(balanced, key=lambda known: abs(known - target))]
            balanced[target] = climb(
                lambda x: surface(x) - _STIFFNESS / 2 * np.square(moved(x) - target),
                near.point,
                near.axes,
                steps=60,
            )
        return abs(z) - math.sqrt(2 * max(top.height - surface(balanced[target].point), 0.0))

    inside, outside = 0.0, abs(z) / 2
    while (left := shortfall(outside)) > 0:
        levelled_off = outside > 3 and shortfall(inside) - left < 3e-3 * left
        if levelled_off or outside > 1e6:  # the data set no limit on this side
            return math.copysign(math.inf, z)
        inside, outside = outside, outside * 1.6
    target = brentq(shortfall, inside, outside, xtol=1e-9, rtol=1e-10)
    shortfall(target)
    return estimate + error * moved(balanced[target].point)


def _bounded(
    likelihood: Likelihood, top: Summit
) -> tuple[Callable[[Array], float], Callable[[Array], Values], Summit]:
    """The surface to search, its parameters at a point, and where to start.

    With a shape below 1 the density is infinite at the threshold, so moving the threshold on to
    the first failure makes any such model infinitely likely. Those models are left out, by
    searching over ln(shape − 1).
    """
    best = likelihood.values(top.point)
    if not (likelihood.fits_threshold and "shape" in likelihood.free):
        return likelihood, likelihood.values, top
    steep = likelihood.model({**best, "shape": 0.5})
    if best["shape"] <= 1 or steep.density(best["location"]) < math.inf:
        return likelihood, likelihood.values, top
    index = likelihood.free.index("shape")

    def values(point: Array) -> Values:
        found = likelihood.values(point)
        return {**found, "shape": found["shape"] + 1}

    point, axes = top.point.copy(), top.axes.copy()
    point[index] = math.log(best["shape"] - 1)
    axes[index] *= best["shape"] / (best["shape"] - 1)
    return lambda x: likelihood.at(values(x)), values, top._replace(point=point, axes=axes)
