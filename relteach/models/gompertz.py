"""The Gompertz life, whose hazard grows exponentially, and Makeham's, which adds accidents.

h(t) = c + a exp(bt)    H(t) = ct + (a/b)(exp(bt) − 1)    with c = 0 for Gompertz
"""

import math
from dataclasses import dataclass

import numpy as np

from relteach.lifetime import Family
from relteach.lifetime.checks import Array
from relteach.lifetime.family import Rate
from relteach.models.special import scaled_exp1


@dataclass(frozen=True, kw_only=True)
class Gompertz(Family):
    """A life whose hazard starts at `rate` a and doubles every ln 2 / `growth` b.

    >>> round(Gompertz(rate=1e-4, growth=0.085).median(), 1)
    75.1
    """

    rate: Rate
    growth: Rate

    formula = r"h(t) = <rate>\,e^{<growth>\,t}"

    def _cumulative_hazard(self, t: Array) -> Array:
        return self.rate / self.growth * np.expm1(self.growth * t)

    def _hazard(self, t: Array) -> Array:
        return self.rate * np.exp(self.growth * t)

    def _age_at(self, cumulative_hazard: Array) -> Array:
        return np.log1p(self.growth / self.rate * cumulative_hazard) / self.growth

    def _mrl(self, t: Array) -> Array:
        return scaled_exp1(math.log(self.rate / self.growth) + self.growth * t) / self.growth

    def mttf(self) -> float:
        return self.mrl(0.0)

    def mode(self) -> float:
        return max(math.log(self.growth / self.rate), 0.0) / self.growth


@dataclass(frozen=True, kw_only=True)
class GompertzMakeham(Family):
    """A Gompertz life, with `rate` a and `growth` b, plus a constant `background` hazard c.

    >>> round(GompertzMakeham(rate=1e-4, growth=0.085, background=5e-4).hazard(0), 6)
    0.0006
    """

    rate: Rate
    growth: Rate
    background: Rate

    formula = r"h(t) = <background> + <rate>\,e^{<growth>\,t}"

    def _cumulative_hazard(self, t: Array) -> Array:
        return self.background * t + self.rate / self.growth * np.expm1(self.growth * t)

    def _hazard(self, t: Array) -> Array:
        return self.background + self.rate * np.exp(self.growth * t)

    def mode(self) -> float:
        """The density turns where h′ = h², a quadratic in exp(bt). It may be higher at 0."""
        b, c = self.growth, self.background
        if b <= 4 * c:
            return 0.0
        peak = math.log((b - 2 * c + b * math.sqrt(1 - 4 * c / b)) / (2 * self.rate)) / b
        return peak if self.log_density(peak) > self.log_density(0.0) else 0.0
