from fractions import Fraction

import mpmath
import numpy as np
import pytest
from pytest import approx

import relteach as rt


@pytest.mark.parametrize(("j", "n"), [(1, 1), (1, 100), (3, 8), (7.25, 10), (40, 40)])
def test_the_exact_rank_is_the_median_of_the_order_statistic(j, n):
    share = rt.median_ranks(j, n, method="exact")
    assert float(mpmath.betainc(j, n - j + 1, 0, share, regularized=True)) == approx(0.5, 1e-12)


def test_exact_ranks_are_those_that_reliasoft_prints():
    printed = [0.1091, 0.2645, 0.4214, 0.5786, 0.7355, 0.8909]
    assert rt.median_ranks(range(1, 7), 6, method="exact") == approx(printed, abs=1e-4)


def test_benards_rank_is_the_default():
    assert rt.median_ranks(1, 100) == approx(7 / 1004)


@pytest.mark.parametrize(("j", "n"), [(0, 5), (6, 5), (np.nan, 5), (1, 0), (1, 2.5)])
def test_an_impossible_rank_is_refused(j, n):
    with pytest.raises(ValueError, match="is not a"):
        rt.median_ranks(j, n)


@pytest.mark.parametrize("seed", range(10))
def test_adjusted_ranks_follow_johnsons_recursion_with_failures_first_at_ties(seed):
    rng = np.random.default_rng(seed)
    times, failed = rng.integers(1, 12, 30), rng.random(30) < 0.5
    rank, expected = Fraction(0), []
    for position, (_, running) in enumerate(sorted(zip(times, ~failed, strict=True)), start=1):
        if not running:
            rank += (31 - rank) / (32 - position)
            expected.append(float(rank))
    assert rt.adjusted_ranks(rt.LifeData.from_status(times, failed=failed)) == approx(
        expected, 1e-13
    )


def test_suspensions_after_the_last_failure_leave_the_ranks_whole():
    assert rt.adjusted_ranks(rt.datasets.widgets.data).tolist() == [1, 2, 3, 4, 5]
