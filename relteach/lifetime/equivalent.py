"""A lifetime that has a name of its own, but is computed as some other lifetime."""

from abc import abstractmethod
from functools import cached_property

import numpy as np

from relteach.lifetime.base import Lifetime
from relteach.lifetime.checks import Array


class Equivalent(Lifetime):
    """Passes every question on to the lifetime that `_build` returns."""

    @abstractmethod
    def _build(self) -> Lifetime: ...

    @cached_property
    def _same(self) -> Lifetime:
        return self._build()

    @property
    def support(self) -> tuple[float, float]:
        return self._same.support

    def _cumulative_hazard(self, t: Array) -> Array:
        return self._same._cumulative_hazard(t)

    def _hazard(self, t: Array) -> Array:
        return self._same._hazard(t)

    def _log_density(self, t: Array) -> Array:
        return self._same._log_density(t)

    def _age_at(self, cumulative_hazard: Array) -> Array:
        return self._same._age_at(cumulative_hazard)

    def _mrl(self, t: Array) -> Array:
        return self._same._mrl(t)

    def _sample(self, n: int, rng: np.random.Generator) -> Array:
        return self._same._sample(n, rng)

    def mttf(self) -> float:
        return self._same.mttf()

    def variance(self) -> float:
        return self._same.variance()

    def skewness(self) -> float:
        return self._same.skewness()

    def excess_kurtosis(self) -> float:
        return self._same.excess_kurtosis()

    def mode(self) -> float:
        return self._same.mode()
