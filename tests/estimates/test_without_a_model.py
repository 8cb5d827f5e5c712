import warnings

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import relteach as rt
from tests.strictness import no_warnings

pytestmark = no_warnings


@pytest.mark.parametrize("seed", range(4))
def test_kaplan_meier_and_its_bounds_agree_with_scipy(seed):
    rng = np.random.default_rng(seed)
    failures, suspensions = rng.integers(1, 20, 25), rng.integers(1, 25, 15)
    curve = rt.kaplan_meier(rt.LifeData(failures=failures, suspensions=[*suspensions, 30]))
    theirs = stats.ecdf(stats.CensoredData(failures, right=[*suspensions, 30])).sf
    ages = np.arange(failures.min(), 30, 0.5)
    assert curve.reliability(ages) == approx(theirs.evaluate(ages))
    with warnings.catch_warnings(action="ignore"):  # SciPy has no bounds where R = 1
        limits = theirs.confidence_interval(0.9, method="log-log")
    lower, upper = curve.reliability_interval(ages, level=0.9)
    assert lower == approx(limits.low.evaluate(ages))
    assert upper == approx(limits.high.evaluate(ages))


def test_without_suspensions_kaplan_meier_is_the_share_surviving_with_binomial_error():
    curve = rt.kaplan_meier(rt.datasets.springs.data)
    assert curve.reliability([0, 189, 190, 300, 400, 999]) == approx([1, 1, 7 / 8, 0.5, 0, 0])
    assert curve.standard_error(265) == approx(np.sqrt(5 / 8 * 3 / 8 / 8))
    assert curve.reliability_interval(0) == (1, 1)
    assert curve.reliability_interval(400) == (0, 0)
    assert "<th>at risk</th>" in curve._repr_html_()


@pytest.mark.parametrize("method", [rt.kaplan_meier, rt.failure_rate, rt.rank_table])
def test_estimates_that_need_exact_times_refuse_intervals_and_empty_data(method):
    with pytest.raises(rt.NoEstimate, match="maximum likelihood"):
        method(rt.datasets.grouped_failures.data)
    with pytest.raises(rt.NoEstimate):
        method(rt.LifeData())


def test_a_constant_rate_has_its_chi_square_bounds():
    test = rt.failure_rate(rt.datasets.ten_unit_test.data)
    assert (test.failures, test.total_time, test.rate) == (6, 7502, 6 / 7502)
    timed = stats.chi2.ppf([0.05, 0.95], [12, 14]) / (2 * 7502)
    assert test.interval(0.9) == approx(timed)
    assert test.mtbf_interval(0.9) == approx(1 / timed[::-1])
    counted = stats.chi2.ppf([0.05, 0.95], 12) / (2 * 7502)
    assert test.interval(0.9, stopped_at="failure") == approx(counted)
    assert "1250.3" in repr(test)


def test_a_test_with_no_failures_still_limits_the_rate():
    test = rt.failure_rate(rt.LifeData(suspensions={1000: 10}))
    assert (test.rate, test.mtbf) == (0, np.inf)
    assert test.interval(0.9) == approx((0, -np.log(0.05) / 10_000))


def test_the_springs_have_the_lectures_small_sample_estimates():
    table = rt.rank_table(rt.datasets.springs.data)
    gaps = np.array([55, 20, 35, 20, 5, 45, 30])
    assert table.unreliability == approx((np.arange(1, 9) - 0.3) / 8.4)
    assert table.density == approx(1 / (8.4 * gaps))
    assert table.hazard == approx(1 / (gaps * (8.7 - np.arange(1, 8))))
    assert "0.0050125" in repr(table)


def test_tied_failures_make_one_row_of_the_rank_table():
    table = rt.rank_table(rt.LifeData(failures=[10, 20, 20, 50]))
    assert table.density == approx([2 / 4.4 / 10, 1 / 4.4 / 30])


def test_grouped_failures_have_the_lectures_life_table():
    table = rt.life_table(rt.datasets.grouped_failures.data)
    failures = np.array([100, 40, 20, 15, 10, 8, 7])
    at_start = np.array([200, 100, 60, 40, 25, 15, 7])
    assert table.reliability == approx((at_start - failures) / 200)
    assert table.density == approx(failures / 200_000)
    assert table.hazard == approx(failures / (at_start * 1000))
    assert table.exposure_hazard == approx(failures / ((at_start - failures / 2) * 1000))


def test_a_life_table_counts_the_running_time_within_each_bin():
    data = rt.LifeData(failures=[40, 100, 130], suspensions=[70, 100, 250])
    table = rt.life_table(data, edges=[0, 100, 200])
    assert table.failures.tolist() == [2, 1]
    assert table.at_risk.tolist() == [5.5, 2]
    assert table.exposure_hazard == approx([2 / (40 + 70 + 400), 1 / (30 + 100)])


def test_a_life_table_needs_edges_that_cut_no_interval():
    with pytest.raises(rt.NoEstimate, match="no single bin"):
        rt.life_table(rt.datasets.grouped_failures.data, edges=[0, 1500, 7000])
    with pytest.raises(ValueError, match="give edges"):
        rt.life_table(rt.datasets.springs.data)
    with pytest.raises(ValueError, match="rise from 0"):
        rt.life_table(rt.datasets.springs.data, edges=[300, 100])
