"""The deterministic life: every unit lasts exactly as long. It is the limit of wear-out.

R(t) = 1 before d and 0 from d on    MTTF = d    MRL(t) = d − t
"""

import math
from dataclasses import dataclass

import numpy as np

from relteach.lifetime import Family
from relteach.lifetime.checks import Array
from relteach.lifetime.family import Scale


@dataclass(frozen=True, kw_only=True)
class Deterministic(Family):
    """A life that ends at `age` d. In series with a part, it is a planned retirement.

    It has no density: `density` is 0 everywhere, and `hazard` is 0 before d and inf from d on.

    >>> Deterministic(age=100).reliability([99, 100])
    array([1., 0.])
    """

    age: Scale

    formula = r"R(t) = 1 \text{ for } t < <age>, \text{ and } 0 \text{ from then on}"

    @property
    def support(self) -> tuple[float, float]:
        return self.age, self.age

    def _cumulative_hazard(self, t: Array) -> Array:
        return np.full_like(t, math.inf)

    def _hazard(self, t: Array) -> Array:
        return np.full_like(t, math.inf)

    def _age_at(self, cumulative_hazard: Array) -> Array:
        return np.full_like(cumulative_hazard, self.age)

    def mttf(self) -> float:
        return self.age

    def variance(self) -> float:
        return 0.0

    def mode(self) -> float:
        return self.age
