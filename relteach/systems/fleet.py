"""Forecasts for many units of one design, each on its own clock and none replaced.

On date t, a unit that started on date b and runs at usage u has the age u (t − b).
Expected failures = Σ F(age), which for n units of one age is n F(t).
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from relteach.lifetime import Lifetime, checks
from relteach.lifetime.checks import Array
from relteach.lifetime.numerics import hazard_gained, in_blocks
from relteach.systems.parts import checked


@dataclass(frozen=True, init=False)
class Fleet:
    """Groups of `size` units with one `life`, that go into service on the date `start`.

    `usage` is the age that a unit gains per unit of calendar time, such as hours a day. Each
    of the three is one number for all groups, or a list with one number for each group.

    >>> from relteach import Weibull
    >>> life = Weibull(shape=2, scale=1000)
    >>> round(Fleet(life, size=100).expected_failures(500), 2)
    22.12
    >>> mixed = Fleet(life, size=[60, 40], start=[0, 30], usage=[8, 24])
    >>> mixed.ages(50), round(mixed.expected_failures(60, since=50), 2)
    (array([400., 480.]), 14.09)
    """

    life: Lifetime
    size: tuple[int, ...]
    start: tuple[float, ...]
    usage: tuple[float, ...]

    def __init__(
        self, life: Lifetime, *, size: ArrayLike = 1, start: ArrayLike = 0, usage: ArrayLike = 1
    ) -> None:
        object.__setattr__(self, "life", *checked([life], "Fleet(life, size=100)"))
        sizes = checks.not_negative("size", size).ravel()
        starts = checks.finite("start", start).ravel()
        usages = checks.not_negative("usage", usage).ravel()
        for fraction in sizes[sizes % 1 > 0]:
            checks.count("size", fraction)
        lengths = len(sizes), len(starts), len(usages)
        if 0 in lengths or len(set(lengths) - {1}) > 1:
            raise ValueError(
                "size, start and usage have {}, {} and {} entries; ".format(*lengths)
                + "give each as one number, or as a list with one number for each group"
            )
        columns = np.broadcast_arrays(sizes.astype(int), starts, usages)
        for name, column in zip(("size", "start", "usage"), columns, strict=True):
            object.__setattr__(self, name, tuple(column.tolist()))

    def ages(self, t: ArrayLike) -> Array:
        """The age of each group on date t, which is 0 until it starts."""
        return np.maximum(checks.finite("t", t)[..., None] - self.start, 0) * self.usage

    def expected_failures(self, t: ArrayLike, *, since: float | None = None) -> Any:
        """How many units are expected to have failed by date t.

        With `since`, `size` counts the units known to be working on that date, and the
        forecast is of the further failures among them.
        """
        return self._total(t, since, variance=False)

    def std(self, t: ArrayLike, *, since: float | None = None) -> Any:
        """Standard deviation of that number of failures, √Σ p(1 − p), if `life` is known."""
        return self._total(t, since, variance=True) ** 0.5

    @np.errstate(all="ignore")
    def _total(self, t: ArrayLike, since: float | None, variance: bool) -> Any:
        dates = checks.finite("t", t)
        if since is not None:
            before = self.ages(checks.number("since", since))
            if (dates < since).any():
                raise ValueError(f"t={dates.min():g} is before since={since:g}; both are dates")
            if np.isinf(self.life.cumulative_hazard(before.max())):
                raise ValueError(f"no unit survives to the age {before.max():g}; check since")

        def total(block: Array) -> Array:
            ages = self.ages(block)
            if since is None:
                gained = np.where(ages > 0, self.life.cumulative_hazard(ages), 0.0)
            else:
                gained = hazard_gained(self.life, before, ages - before)
            return (-np.expm1(-gained) * (np.exp(-gained) if variance else 1)) @ self.size

        totals = in_blocks(total, dates.ravel(), len(self.size))
        return checks.like_input(totals.reshape(dates.shape))
