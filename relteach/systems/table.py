"""A costly function, remembered as polynomial pieces that are fitted when first needed."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from relteach.lifetime.checks import Array
from relteach.lifetime.quadrature import DEGREE, NODES, TO_CHEBYSHEV

_MOST_PIECES = 500
_NEGLIGIBLE = 1e10  # a piece below exp(−1e10) is not worth halving, and counts as 0
_FIRST_EDGES = np.array([-160, -80, -40, -20, -10, -5, -2, -1, 0, 1, 2, 4, 8, 12, 16, 64, 700.0])


class Table:
    """Interpolates a function whose values are logarithms, to about 12 decimals.

    `edges` cut its range into first pieces. A piece that its polynomial fits badly is halved.

    >>> Table(np.sin, np.array([0.0, 100.0]))(np.array([math.pi / 6])).round(10)
    array([0.5])
    """

    def __init__(self, function: Callable[[Array], Array], edges: Array) -> None:
        self._function = function
        self._pieces = edges, np.full((len(edges) - 1, DEGREE + 1), math.nan)

    def __call__(self, x: Array) -> Array:
        edges, coefficients = self._pieces
        while True:
            piece = np.clip(np.searchsorted(edges, x) - 1, 0, len(edges) - 2)
            wanted = np.bincount(piece, minlength=len(coefficients)) > 0
            missing = np.flatnonzero(wanted & np.isnan(coefficients[:, 0]))
            if not missing.size:
                break
            self._pieces = edges, coefficients = self._fitted(edges, coefficients, missing)
        twice = 4 * (x - edges[piece]) / np.diff(edges)[piece] - 2
        last = before = np.zeros_like(x)
        for column in coefficients.T[:0:-1]:  # Clenshaw's recurrence
            last, before = column[piece] + twice * last - before, last
        return coefficients[piece, 0] + twice / 2 * last - before

    def _fitted(self, edges: Array, coefficients: Array, missing: Any) -> tuple[Array, Array]:
        start, width = edges[missing], np.diff(edges)[missing]
        points = start[:, None] + width[:, None] * NODES
        values = self._function(points.ravel()).reshape(points.shape)
        fitted = values @ TO_CHEBYSHEV.T
        error, earlier = np.abs(fitted[:, -3:]).max(axis=1), np.abs(fitted[:, 10:13]).max(axis=1)
        size, slope = np.abs(values).min(axis=1), np.ptp(values, axis=1) / width
        good = error < 1e-12 + 1e-13 * size + 1e-15 * slope * (1 + np.abs(start))
        good |= (error < 1e-8 * (1 + size)) & (earlier < 5 * error)  # only rounding noise is left
        negligible = ~good & (size > _NEGLIGIBLE)
        good |= (width < 1e-9) | (len(edges) > _MOST_PIECES) | negligible
        vanishes = negligible | ~np.isfinite(fitted).all(axis=1)
        fitted[vanishes] = np.append(-math.inf, np.zeros(DEGREE))
        coefficients = coefficients.copy()
        coefficients[missing[good]] = fitted[good]
        halved = missing[~good]
        edges = np.insert(edges, halved + 1, (start + width / 2)[~good])
        return edges, np.insert(coefficients, halved + 1, math.nan, axis=0)


class AgeTable:
    """ln f, ln F or ln R, tabulated on a clock that stretches the support over the whole line.

    Near a finite end of the support each is a power of the distance from it, so on this clock
    its logarithm is a straight line, which is continued past the table.
    """

    def __init__(
        self,
        function: Callable[[Array], Array],
        support: tuple[float, float],
        centre: float,
        spread: float,
        corners: Array,
    ) -> None:
        self._function, self._centre, self._spread = function, centre, spread
        self._support = lower, upper = support
        # Close to an end other than 0, an age has too few digits to say how close it is.
        first = -16 if -math.inf < lower != 0 else _FIRST_EDGES[0]
        last = 16 if upper < math.inf else _FIRST_EDGES[-1]
        edges = np.union1d(_FIRST_EDGES, self._position(corners))
        self._ends = first, last
        self._table = Table(self._exact, edges[(first <= edges) & (edges <= last)])

    def _position(self, t: Array) -> Array:
        lower, upper = self._support
        if lower == -math.inf:
            return np.arcsinh((t - self._centre) / self._spread)
        unit = upper - t if upper < math.inf else self._centre - lower
        return np.log(np.maximum(t - lower, 0) / np.maximum(unit, 0))

    def _exact(self, position: Array) -> Array:
        lower, upper = self._support
        if lower == -math.inf:
            return self._function(self._centre + self._spread * np.sinh(position))
        if upper < math.inf:
            return self._function(lower + (upper - lower) / (1 + np.exp(-position)))
        return self._function(lower + (self._centre - lower) * np.exp(position))

    def __call__(self, t: Array) -> Array:
        position = self._position(t.ravel())
        inside = np.clip(position, *self._ends)
        result = self._table(inside)
        beyond = np.flatnonzero(position != inside)
        if beyond.size:
            excess = (position - inside)[beyond]
            slope = result[beyond] - self._table(inside[beyond] - np.sign(excess))
            result[beyond] += np.where(slope == 0, 0, np.abs(excess) * slope)
        return result.reshape(t.shape)
