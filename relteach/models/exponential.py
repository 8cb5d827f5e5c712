"""The exponential life: a constant hazard, so a used unit is as good as a new one.

R(t) = exp(−λt)    h(t) = λ    MTTF = MRL = 1/λ
"""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from relteach.lifetime import Family, checks
from relteach.lifetime.checks import Array
from relteach.lifetime.family import Rate


@dataclass(frozen=True, kw_only=True)
class Exponential(Family):
    """A life with the constant failure rate λ = `rate`, per unit time.

    >>> pump = Exponential(rate=4.28e-4)
    >>> round(pump.reliability(730), 4), round(pump.mttf())
    (0.7317, 2336)
    """

    rate: Rate

    formula = r"R(t) = e^{-<rate>\,t}"

    @classmethod
    @checks.by_name
    def from_mean(cls, *, mean: float) -> Self:
        """From the MTTF (or the MTBF, if repairs take no time): λ = 1/mean."""
        return cls(rate=1 / checks.positive("mean", mean))

    @classmethod
    @checks.by_name
    def from_median(cls, *, median: float) -> Self:
        """From the median life: λ = ln 2 / median."""
        return cls(rate=math.log(2) / checks.positive("median", median))

    def _cumulative_hazard(self, t: Array) -> Array:
        return self.rate * t

    def _hazard(self, t: Array) -> Array:
        return np.full_like(t, self.rate)

    def _log_density(self, t: Array) -> Array:
        return math.log(self.rate) - self.rate * t

    def _age_at(self, cumulative_hazard: Array) -> Array:
        return cumulative_hazard / self.rate

    def _mrl(self, t: Array) -> Array:
        return np.full_like(t, 1 / self.rate)

    def mttf(self) -> float:
        return 1 / self.rate

    def variance(self) -> float:
        return 1 / self.rate / self.rate

    def skewness(self) -> float:
        return 2.0

    def excess_kurtosis(self) -> float:
        return 6.0

    def mode(self) -> float:
        return 0.0
