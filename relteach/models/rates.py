"""One constant failure rate, in the units that data sheets use.

FIT = 10⁹ λ    MTBF = 1/λ    annualised rate = λ × hours run in a year    with λ per hour
"""

from dataclasses import dataclass
from typing import Self

from relteach.lifetime import checks
from relteach.models.exponential import Exponential

HOURS_PER_YEAR = 8760.0


@dataclass(frozen=True, kw_only=True)
class ConstantRate(checks.ByName):
    """A failure rate λ `per_hour`. Rates add with ``+``, and ``n * rate`` is n parts in series.

    >>> disk = ConstantRate.from_mtbf(hours=1.2e6)
    >>> round(disk.fit, 1), round(disk.annualised(), 6), round(disk.life.unreliability(8760), 6)
    (833.3, 0.0073, 0.007273)
    >>> round((4 * ConstantRate.from_fit(fit=50) + ConstantRate.from_fit(fit=300)).mtbf)
    2000000
    """

    per_hour: float

    def __post_init__(self) -> None:
        object.__setattr__(self, "per_hour", checks.positive("per_hour", self.per_hour))

    @classmethod
    def from_fit(cls, fit: float) -> Self:
        """From failures in time: failures per 10⁹ hours."""
        return cls(per_hour=checks.positive("fit", fit) / 1e9)

    @classmethod
    def from_per_million_hours(cls, failures: float) -> Self:
        """From failures per 10⁶ hours, the unit of the handbooks."""
        return cls(per_hour=checks.positive("failures", failures) / 1e6)

    @classmethod
    def from_mtbf(cls, hours: float) -> Self:
        """From the mean time between failures, leaving out the time spent on repair."""
        return cls(per_hour=1 / checks.positive("hours", hours))

    @classmethod
    @checks.by_name
    def from_annualised(cls, rate: float, *, hours_per_year: float = HOURS_PER_YEAR) -> Self:
        """From failures per unit per year: 0.0073 for an annualised failure rate of 0.73%."""
        return cls(per_hour=checks.positive("rate", rate) / _yearly(hours_per_year))

    @property
    def fit(self) -> float:
        """Failures per 10⁹ hours."""
        return self.per_hour * 1e9

    @property
    def per_million_hours(self) -> float:
        """Failures per 10⁶ hours."""
        return self.per_hour * 1e6

    @property
    def mtbf(self) -> float:
        """Mean running hours between failures. It is not a service life."""
        return 1 / self.per_hour

    @property
    def life(self) -> Exponential:
        """The lifetime, in hours, that has this rate."""
        return Exponential(rate=self.per_hour)

    def annualised(self, hours_per_year: float = HOURS_PER_YEAR) -> float:
        """Failures per unit per year.

        The chance of failing within a year is a little less: ``life.unreliability(hours)``.
        """
        return self.per_hour * _yearly(hours_per_year)

    def __add__(self, other: "ConstantRate") -> "ConstantRate":
        if not isinstance(other, ConstantRate):
            return NotImplemented
        return ConstantRate(per_hour=self.per_hour + other.per_hour)

    def __radd__(self, other: int) -> Self:
        return self if other == 0 else NotImplemented  # sum() starts from 0

    def __mul__(self, parts: float) -> "ConstantRate":
        return ConstantRate(per_hour=self.per_hour * checks.positive("parts", parts))

    __rmul__ = __mul__


def _yearly(hours_per_year: float) -> float:
    hours = checks.positive("hours_per_year", hours_per_year)
    if hours > 366 * 24:
        raise ValueError(f"hours_per_year={hours:g} is more than a year has; always on is 8760")
    return hours
