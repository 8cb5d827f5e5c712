"""What is known about each unit of a sample: when it failed, or how long it has lasted."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from relteach.lifetime import checks

Array = NDArray[np.float64]

MOST_LISTED = 20_000_000


class NoEstimate(ValueError):
    """These data have no estimate of the kind asked for. The message says why."""


class Rows(NamedTuple):
    """Distinct times in rising order, and how many units share each.

    For intervals, ``times`` has two columns: after and by.
    """

    times: Array
    counts: Array


@dataclass(frozen=True, init=False, repr=False, eq=False)
class LifeData:
    """Failures, suspensions and failures known only to an interval, in any one unit of time.

    A *suspension* (right censoring) is a unit last seen working at that age. An interval
    ``(after, by)`` is a unit seen working at ``after`` and found failed at ``by``; ``(None, by)``
    is one found failed at its first inspection (left censoring). Each group is a sequence, or a
    mapping from value to count.

    >>> data = LifeData(failures=[980, 410], suspensions={2500: 40}, intervals=[(0, 300)])
    >>> data
    <LifeData: 2 failures, 1 failure in an interval, 40 suspensions>
    >>> data.failures.tolist(), data.n_failures, data.n_units
    ([410.0, 980.0], 3, 43)
    """

    _failure_rows: Rows
    _suspension_rows: Rows
    _interval_rows: Rows

    @checks.by_name
    def __init__(
        self,
        *,
        failures: Iterable[Any] | Mapping[Any, int] = (),
        suspensions: Iterable[Any] | Mapping[Any, int] = (),
        intervals: Iterable[Any] | Mapping[Any, int] = (),
    ) -> None:
        failed, running = _ages("failures", failures), _ages("suspensions", suspensions)
        between = _NO_INTERVALS
        if not (isinstance(intervals, tuple) and not intervals):
            spans, counts = _spans(intervals)
            after, by = spans.T
            exact, unfailed = after == by, by == np.inf
            failed = _joined(failed, by[exact], counts[exact])
            running = _joined(running, np.maximum(after[unfailed], 0), counts[unfailed])
            between = _tally(spans[~exact & ~unfailed], counts[~exact & ~unfailed])
        object.__setattr__(self, "_failure_rows", failed)
        object.__setattr__(self, "_suspension_rows", running)
        object.__setattr__(self, "_interval_rows", between)

    @classmethod
    @checks.by_name
    def from_status(
        cls, times: ArrayLike, *, failed: ArrayLike, counts: ArrayLike | None = None
    ) -> LifeData:
        """From a column of times and a column that is true where the unit failed.

        >>> LifeData.from_status([467, 1000, 630], failed=[True, False, True], counts=[1, 4, 1])
        <LifeData: 2 failures, 4 suspensions>
        """
        ages, flags = _numbers("times", times), np.asarray(failed)
        weights = None if counts is None else _whole(counts)
        for name, column in (("failed", flags), ("counts", weights)):
            if column is not None and column.shape != ages.shape:
                raise ValueError(
                    f"times has {ages.size} entries but {name} has {column.size}: "
                    "give one for each time"
                )
        if flags.dtype != bool:
            odd = [flag for flag in flags.tolist() if flag not in (0, 1)]
            if odd:
                raise ValueError(f"failed holds {odd[0]!r}: use True or 1, and False or 0")
            flags = flags.astype(bool)
        if weights is None:
            return cls(failures=ages[flags], suspensions=ages[~flags])
        return cls(
            failures=Rows(ages[flags], weights[flags]),
            suspensions=Rows(ages[~flags], weights[~flags]),
        )

    @property
    def failures(self) -> Array:
        """The exact failure times, one for each unit, in rising order."""
        return one_per_unit(*self._failure_rows)

    @property
    def suspensions(self) -> Array:
        """The ages of the unfailed units, one for each unit, in rising order."""
        return one_per_unit(*self._suspension_rows)

    @property
    def intervals(self) -> Array:
        """A row (after, by) for each unit that failed unseen; ``after`` is -inf if left open."""
        return one_per_unit(*self._interval_rows)

    @property
    def n_failures(self) -> int:
        """How many units failed, at a known time or in an interval."""
        return int(self._failure_rows.counts.sum() + self._interval_rows.counts.sum())

    @property
    def n_suspensions(self) -> int:
        """How many units had not failed when last seen."""
        return int(self._suspension_rows.counts.sum())

    @property
    def n_units(self) -> int:
        """How many units there are in all."""
        return self.n_failures + self.n_suspensions

    def at_risk(self, t: ArrayLike) -> Any:
        """How many units were known to be working just before age ``t``.

        A unit suspended at ``t`` counts: at a tie, failures are taken to come first.

        >>> LifeData(failures=[10, 30], suspensions=[10, 20]).at_risk([10, 30]).tolist()
        [4.0, 1.0]
        """
        require_exact_times(self, "The number at risk")
        ages = checks.numbers("t", t)
        total = np.zeros(ages.shape)
        for times, counts in (self._failure_rows, self._suspension_rows):
            from_here_on = np.append(np.cumsum(counts[::-1])[::-1], 0)
            total = total + from_here_on[np.searchsorted(times, ages)]
        return checks.like_input(total)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, LifeData) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def _key(self) -> tuple[bytes, ...]:
        groups = (self._failure_rows, self._suspension_rows, self._interval_rows)
        return tuple((column + 0.0).tobytes() for rows in groups for column in rows)

    def __str__(self) -> str:
        exact, unseen = self._failure_rows.counts.sum(), self._interval_rows.counts.sum()
        parts = [_counted(exact, "failure", "failures")] if exact or not unseen else []
        if unseen:
            parts.append(_counted(unseen, "failure in an interval", "failures in intervals"))
        return ", ".join([*parts, _counted(self.n_suspensions, "suspension", "suspensions")])

    def __repr__(self) -> str:
        return f"<LifeData: {self}>"


def require_life_data(data: object) -> None:
    """Catch the bare list of times, which does not say whether the units failed."""
    if not isinstance(data, LifeData):
        raise TypeError(
            f"data must be a LifeData, not a {type(data).__name__}. For times that are all "
            "failures write LifeData(failures=times); for a file or a table, read_life_data(...)"
        )


def require_exact_times(data: LifeData, method: str) -> None:
    """Refuse intervals on behalf of a method that has to put the failures in order."""
    require_life_data(data)
    if data._interval_rows.counts.size:
        raise NoEstimate(
            f"{method} needs the time of every failure, but some of these are known only to "
            "an interval. Use maximum likelihood (relteach.fit), which takes intervals"
        )


def one_per_unit(values: Array, counts: Array) -> Array:
    """Each value as many times as its count, unless that would fill the memory."""
    if counts.sum() > MOST_LISTED:
        raise ValueError(
            f"{counts.sum():,.0f} units are too many to list, rank or plot one by one; the limit "
            f"is {MOST_LISTED:,}. Maximum likelihood and Kaplan-Meier take any counts"
        )
    return np.repeat(values, counts.astype(np.int64), axis=0)


def _counted(n: float, one: str, many: str) -> str:
    return f"{int(n):,} {one if n == 1 else many}"


def _numbers(name: str, values: Any) -> Array:
    """An array of floats; None becomes nan."""
    if isinstance(values, str) or not np.iterable(values):
        raise TypeError(f"{name}={values!r} must be a sequence of times, such as [{values}]")
    if getattr(getattr(values, "dtype", None), "kind", "f") in "mM":
        raise TypeError(f"{name} holds dates or durations: convert them to ages, such as hours")
    try:
        return np.asarray(values if hasattr(values, "__array__") else list(values), dtype=float)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must hold numbers only: {error}") from None


def _whole(values: Any) -> Array:
    counts = _numbers("counts", values)
    bad = ~((counts >= 0) & (counts < 2.0**53) & (counts == np.floor(counts)))
    if bad.any():
        raise ValueError(f"a count of {counts[bad][0]:g} units is not a whole number, 0 or more")
    return counts


def _split(name: str, group: Any) -> tuple[Array, Array | None]:
    """The values of a sequence or mapping, and their counts if it gives any."""
    if isinstance(group, Rows):
        return group
    if isinstance(group, Mapping):
        return _numbers(name, group.keys()), _whole(group.values())
    if getattr(group, "name", None) == "count":  # what pandas calls the result of value_counts()
        raise TypeError(f"{name} holds counts. If its index holds the ages, add .to_dict()")
    if getattr(group, "dtype", None) == np.bool_:
        raise TypeError(
            f"{name} holds True and False, not ages: write LifeData.from_status(times, failed=...)"
        )
    return _numbers(name, group), None


def _ages(name: str, group: Any) -> Rows:
    times, counts = _split(name, group)
    if times.ndim != 1:
        raise ValueError(f"{name} must be a flat sequence of times; pairs go in intervals=")
    rows = _tally(times, counts)
    if rows.times.size:
        for end in (rows.times[0], rows.times[-1]):  # sorting puts nan last
            if not 0 <= end < math.inf:
                raise ValueError(f"{name} holds {end:g}: an age is a finite number, 0 or more")
    return rows


def _spans(group: Any) -> Rows:
    spans, counts = _split("intervals", group)
    if spans.size and (spans.ndim != 2 or spans.shape[1] != 2):
        raise ValueError("intervals must be pairs (after, by), such as [(0, 300), (300, 600)]")
    spans = spans.reshape(-1, 2)
    spans = np.where(np.isnan(spans), [-np.inf, np.inf], spans)
    after, by = spans.T
    start_is_an_age = (after >= 0) & (after < np.inf)
    good = np.where(start_is_an_age, after <= by, (after == -np.inf) & (by > 0) & (by < np.inf))
    if not good.all():
        after, by = spans[~good][0]
        raise ValueError(
            f"the interval ({after:g}, {by:g}) is impossible: write (after, by) with "
            "0 ≤ after ≤ by, and None for at most one open end"
        )
    return Rows(spans, np.ones(len(spans)) if counts is None else counts)


def _joined(rows: Rows, times: Array, counts: Array) -> Rows:
    return _tally(np.append(rows.times, times), np.append(rows.counts, counts))


def _tally(times: Array, counts: Array | None) -> Rows:
    """Sort, merge equal values, drop zero counts, and make the result read-only."""
    if counts is None:
        times, counts = np.sort(times), np.ones(len(times))
    else:
        times, counts = times[counts > 0], counts[counts > 0]
        order = np.argsort(times) if times.ndim == 1 else np.lexsort(times.T[::-1])
        times, counts = times[order], counts[order]
    differs = times[1:] != times[:-1]
    if times.ndim == 2:
        differs = differs.any(axis=1)
    if np.count_nonzero(differs) < differs.size:
        starts = np.flatnonzero(np.append(True, differs))
        times, counts = times[starts], np.add.reduceat(counts, starts)
    times.flags.writeable = counts.flags.writeable = False
    return Rows(times, counts)


_NO_INTERVALS = _tally(np.empty((0, 2)), np.empty(0))
