"""The sum of two independent lives of any kind, by numerical convolution.

f(t) = ∫ f₁(x) f₂(t − x) dx    F(t) = ∫ f₁(x) F₂(t − x) dx    R(t) = ∫ f₁(x) R₂(t − x) dx
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np

from relteach.lifetime import Lifetime
from relteach.lifetime.checks import Array
from relteach.lifetime.numerics import in_blocks, limit_at_start, log_unreliability
from relteach.lifetime.quadrature import log_integrals
from relteach.systems.table import Table

_LANDMARKS = np.array([1e-300, 1e-6, 0.1, 0.7, 3, 30])  # values of H; the fourth is near the median
_DEPTHS = np.array([0, 1, 3, 8, 18, 40, 100, 700.0])  # ln(half the range / distance from its end)
_TABLE_EDGES = np.array([-160, -80, -40, -20, -10, -5, -2, -1, 0, 1, 2, 4, 8, 16, 64, 700.0])
_COST = 600  # points in one integral, roughly


@dataclass(frozen=True)
class Convolution(Lifetime):
    """One life followed by another. For a longer chain, `first` is itself a `Convolution`."""

    first: Lifetime
    second: Lifetime

    @cached_property
    def _support(self) -> tuple[float, float]:
        (a, b), (c, d) = self.first.support, self.second.support
        return a + c, b + d

    @property
    def support(self) -> tuple[float, float]:
        return self._support

    @cached_property
    def _landmarks(self) -> Array:
        """For each of the two lives, ages that show where its failures lie."""
        inner = self.first
        ages = inner._landmarks.sum(0) if isinstance(inner, Convolution) else None
        first = inner._inverse(_LANDMARKS) if ages is None else ages
        return np.array([first, self.second._inverse(_LANDMARKS)])

    def _range(self, t: Array) -> tuple[Array, Array]:
        """The least that each life can be, if the two add up to t."""
        (a, b), (c, d) = self.first.support, self.second.support
        deficit = np.minimum(t - self._landmarks[:, 3].sum(), 0)
        floor_a, floor_c = self._landmarks[:, :1] + deficit  # for lives that reach down to −inf
        return (
            np.maximum(a if a > -math.inf else floor_a, t - d),
            np.maximum(c if c > -math.inf else floor_c, t - b),
        )

    def _log_integral(self, log_second: Callable[[Array], Array], t: Array) -> Array:
        """ln ∫ f₁(x) g(t − x) dx, where `log_second` is ln g.

        Each half of the range is measured from its own end, on a logarithmic scale, because
        a density may be infinite there.
        """
        first = self.first
        log_first = first._tabulated if isinstance(first, Convolution) else first.log_density

        def half(t: Array, side: int) -> Array:
            least = self._range(t)
            start, reach = least[side], np.maximum(t - least[0] - least[1], 0) / 2

            def log_integrand(depth: Array, row: Any) -> Array:
                step = reach[row] * np.exp(-depth)
                near, far = start[row] + step, (t - start)[row] - step
                x, y = (far, near) if side else (near, far)
                logs = log_first(x) + log_second(y) + np.log(step)
                return np.where(logs < math.inf, logs, -math.inf)

            own, other = self._landmarks[side, 1:], self._landmarks[1 - side, 1:]
            steps = np.hstack([own - start[:, None], (t - start)[:, None] - other])
            depths = np.clip(np.nan_to_num(np.log(reach[:, None] / steps)), 0, _DEPTHS[-1])
            edges = np.sort(np.hstack([depths, np.tile(_DEPTHS, (len(t), 1))]))
            return log_integrals(log_integrand, edges)

        return np.logaddexp(*(in_blocks(partial(half, side=side), t, _COST) for side in (0, 1)))

    def _log_density(self, t: Array) -> Array:
        result = self._log_integral(self.second.log_density, t)
        start = self.support[0]
        if (t == start).any():
            spread = self._landmarks[:, 3].sum() - start
            result[t == start] = np.log(limit_at_start(self.density, start, spread))
        return result

    def _cumulative_hazard(self, t: Array) -> Array:
        second, result = self.second.cumulative_hazard, np.full_like(t, math.inf)
        early = t < self._landmarks[:, 4].sum()
        if early.any():
            ages = t[early]
            failed = np.exp(self._log_integral(lambda y: log_unreliability(second(y)), ages))
            if self.second.support[1] < math.inf:
                failed += self.first.unreliability(ages - self.second.support[1])
            result[early] = -np.log1p(-failed)
        late = ~(result < 1)
        if late.any():
            ages = t[late]
            outlasts = -self.first.cumulative_hazard(ages - self._range(ages)[1])
            result[late] = -np.logaddexp(outlasts, self._log_integral(lambda y: -second(y), ages))
        return result

    def _hazard(self, t: Array) -> Array:
        total = self._cumulative_hazard(t)
        result = np.exp(self._log_density(t) + total)
        far = total > 1e4  # ln f and H have too few decimals left; the slope of H has more
        if far.any():
            step = 1e-3 * (t[far] - self._landmarks[:, 3].sum())
            nearby = self.cumulative_hazard(t[far, None] + step[:, None] * np.arange(-3, 4))
            slope = nearby @ [-1, 9, -45, 0, 45, -9, 1] / (60 * step)
            result[far] = np.where(np.isfinite(slope), slope, math.inf)
        return result

    @cached_property
    def _clock(self) -> tuple[float, float]:
        """The origin and the unit of the table's logarithmic scale of age."""
        ages, start = self._landmarks.sum(axis=0), self.support[0]
        return (start, ages[3] - start) if start > -math.inf else (ages[3], ages[3] - ages[2])

    def _on_clock(self, position: Array) -> Array:
        origin, unit = self._clock
        stretch = np.exp if self.support[0] > -math.inf else np.sinh
        return self.log_density(origin + unit * stretch(position))

    @cached_property
    def _table(self) -> Table:
        return Table(self._on_clock, _TABLE_EDGES)

    def _tabulated(self, t: Array) -> Array:
        """ln f from a table, so that n units in a chain take n integrals, not n nested ones."""
        origin, unit = self._clock
        shrink = np.log if self.support[0] > -math.inf else np.arcsinh
        position = np.nan_to_num(shrink((t.ravel() - origin) / unit), nan=-1e300)
        lowest = _TABLE_EDGES[0]
        result = self._table(np.clip(position, lowest, _TABLE_EDGES[-1]))
        below = position < lowest  # there the density is a power of age
        slope = np.diff(self._table(np.array([lowest, lowest + 1])))
        result[below] += (position[below] - lowest) * slope
        return result.reshape(t.shape)

    def _sample(self, n: int, rng: np.random.Generator) -> Array:
        return self.first._sample(n, rng) + self.second._sample(n, rng)

    def mttf(self) -> float:
        return self.first.mttf() + self.second.mttf()

    def variance(self) -> float:
        return self.first.variance() + self.second.variance()

    def _cumulant_ratio(self, method: str, order: int) -> float:
        """Cumulants add, and skewness and excess kurtosis are cumulants over a power of std."""
        variance = self.variance()
        if variance == math.inf:
            return math.inf
        return sum(
            getattr(life, method)() * (life.variance() / variance) ** (order / 2)
            for life in (self.first, self.second)
        )

    def skewness(self) -> float:
        return self._cumulant_ratio("skewness", 3)

    def excess_kurtosis(self) -> float:
        return self._cumulant_ratio("excess_kurtosis", 4)
