"""Counts of failures: in n trials, until the first one, and in a stretch of time."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from types import ModuleType
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from relteach.lifetime import checks, display
from relteach.lifetime.checks import Array


def _stats() -> ModuleType:
    from scipy import stats  # half a second to import, so only when a count is first used

    return stats


def _whole(name: str, value: ArrayLike) -> Array:
    counts = checks.numbers(name, value)
    wrong = counts[np.isinf(counts) | (counts != np.floor(counts))]
    if wrong.size:
        raise ValueError(f"{name}={wrong[0]:g} must be a whole number: it is a count")
    return counts


class Count(checks.ByName, ABC):
    """A random whole number N. A number in gives a float out; a list gives an array."""

    @abstractmethod
    def _build(self) -> Any: ...

    @cached_property
    def _law(self) -> Any:
        return self._build()

    @np.errstate(all="ignore")
    def exactly(self, k: ArrayLike) -> Any:
        """P(N = k)."""
        return checks.like_input(self._law.pmf(_whole("k", k)))

    @np.errstate(all="ignore")
    def at_most(self, k: ArrayLike) -> Any:
        """P(N ≤ k)."""
        return checks.like_input(self._law.cdf(_whole("k", k)))

    @np.errstate(all="ignore")
    def at_least(self, k: ArrayLike) -> Any:
        """P(N ≥ k), with all its digits even when tiny."""
        return checks.like_input(self._law.sf(_whole("k", k) - 1))

    @np.errstate(all="ignore")
    def quantile(self, p: ArrayLike) -> Any:
        """The least k with P(N ≤ k) ≥ p: how many spares are enough with chance p."""
        counts = self._law.ppf(checks.probabilities("p", p))
        return checks.like_input(np.maximum(counts, self._law.support()[0]))

    @np.errstate(all="ignore")
    def mean(self) -> float:
        """The expected count."""
        return float(self._law.mean())

    @np.errstate(all="ignore")
    def variance(self) -> float:
        """Mean squared distance of the count from its mean."""
        return float(self._law.var())

    def std(self) -> float:
        """Standard deviation: the square root of the variance."""
        return math.sqrt(self.variance())

    def sample(self, n: int, rng: np.random.Generator | int | None = None) -> NDArray[np.int64]:
        """Simulate n counts. `rng` is a NumPy generator, or a seed for one."""
        return self._law.rvs(size=checks.count("n", n), random_state=np.random.default_rng(rng))

    def _repr_latex_(self) -> str | None:
        return display.latex(self)


@dataclass(frozen=True, kw_only=True)
class Binomial(Count):
    """How many of n independent `trials` end in an event that has `chance` p each time.

    P(N = k) = C(n, k) p^k (1 − p)^(n−k)    mean = np    variance = np(1 − p)

    >>> round(Binomial(trials=10, chance=0.1).at_most(1), 4)
    0.7361
    """

    trials: int
    chance: float

    formula = r"P(N = k) = \binom{<trials>}{k}\,<chance>^k\,(1 - <chance>)^{<trials> - k}"

    def __post_init__(self) -> None:
        object.__setattr__(self, "trials", checks.count("trials", self.trials))
        object.__setattr__(self, "chance", checks.probability("chance", self.chance))

    def _build(self) -> Any:
        return _stats().binom(self.trials, self.chance)


@dataclass(frozen=True, kw_only=True)
class Geometric(Count):
    """The trial (1, 2, ...) on which an event that has `chance` p each time first happens.

    P(N = k) = p (1 − p)^(k−1)    mean = 1/p    variance = (1 − p)/p²

    >>> Geometric(chance=0.02).mean()
    50.0
    """

    chance: float

    formula = r"P(N = k) = <chance>\,(1 - <chance>)^{k - 1}"

    def __post_init__(self) -> None:
        chance = checks.positive("chance", checks.probability("chance", self.chance))
        object.__setattr__(self, "chance", chance)

    def _build(self) -> Any:
        return _stats().geom(self.chance)


@dataclass(frozen=True, kw_only=True)
class Poisson(Count):
    """How many events come at a constant rate in a stretch of time, with m = `expected`.

    P(N = k) = exp(−m) m^k / k!    mean = variance = m

    >>> round(Poisson.from_rate(rate=0.2, time=3).exactly(2), 4)
    0.0988
    """

    expected: float

    formula = r"P(N = k) = e^{-<expected>}\,\frac{<expected>^k}{k!}"

    def __post_init__(self) -> None:
        expected = checks.not_negative("expected", checks.number("expected", self.expected))
        object.__setattr__(self, "expected", float(expected))

    @classmethod
    @checks.by_name
    def from_rate(cls, *, rate: float, time: float) -> Self:
        """From the rate of events and the length of the stretch: m = rate × time."""
        length = checks.not_negative("time", checks.number("time", time))
        return cls(expected=checks.positive("rate", rate) * float(length))

    def _build(self) -> Any:
        return _stats().poisson(self.expected)


@dataclass(frozen=True, init=False)
class Multinomial(checks.ByName):
    """How n independent `trials` divide among outcomes whose `chances` add up to 1.

    P(k₁, k₂, ...) = n! Π pᵢ^kᵢ / kᵢ!    means = npᵢ

    >>> round(Multinomial(trials=4, chances=[0.5, 0.3, 0.2]).exactly([2, 1, 1]), 6)
    0.18
    """

    trials: int
    chances: tuple[float, ...]

    def __init__(self, *, trials: int, chances: ArrayLike) -> None:
        object.__setattr__(self, "trials", checks.count("trials", trials))
        object.__setattr__(self, "chances", checks.shares("chances", chances))

    def exactly(self, counts: ArrayLike) -> Any:
        """The chance of these counts, one for each outcome."""
        counts = _whole("counts", counts)
        if counts.shape[-1:] != (len(self.chances),):
            raise ValueError(f"counts must list {len(self.chances)} numbers, one for each outcome")
        chances = np.divide(self.chances, math.fsum(self.chances))
        return checks.like_input(_stats().multinomial.pmf(counts, self.trials, chances))

    def mean(self) -> Array:
        """The expected count of each outcome."""
        return self.trials * np.array(self.chances)
