"""A costly function, remembered as polynomial pieces that are fitted when first needed."""

import math
from collections.abc import Callable

import numpy as np

from relteach.lifetime.checks import Array
from relteach.lifetime.quadrature import DEGREE, NODES, TO_CHEBYSHEV

_MOST_PIECES = 500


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

    def _fitted(self, edges: Array, coefficients: Array, missing: Array) -> tuple[Array, Array]:
        start, width = edges[missing], np.diff(edges)[missing]
        points = start[:, None] + width[:, None] * NODES
        values = self._function(points.ravel()).reshape(points.shape)
        fitted = values @ TO_CHEBYSHEV.T
        error, earlier = np.abs(fitted[:, -3:]).max(axis=1), np.abs(fitted[:, 10:13]).max(axis=1)
        size, slope = np.abs(values).min(axis=1), np.ptp(values, axis=1) / width
        good = error < 1e-12 + 1e-13 * size + 1e-15 * slope * (1 + np.abs(start))
        good |= (error < 1e-8 * (1 + size)) & (earlier < 5 * error)  # only rounding noise is left
        good |= (width < 1e-9) | (len(edges) > _MOST_PIECES) | (size > 1e100)
        vanishes = ~np.isfinite(fitted).all(axis=1)
        fitted[vanishes] = np.append(-math.inf, np.zeros(DEGREE))
        coefficients = coefficients.copy()
        coefficients[missing[good]] = fitted[good]
        halved = missing[~good]
        edges = np.insert(edges, halved + 1, (start + width / 2)[~good])
        return edges, np.insert(coefficients, halved + 1, math.nan, axis=0)
