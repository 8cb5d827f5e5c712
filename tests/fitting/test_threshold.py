import numpy as np
import pytest
from pytest import approx

import relteach as rt
from relteach import models
from tests.fitting import reference
from tests.fitting.reference import LAWS, sample
from tests.strictness import no_warnings

pytestmark = no_warnings

DAYS = rt.LifeData(
    failures=[143, 164, 188, 188, 190, 192, 206, 209, 213, 216, 220, 227, 230, 234, 246, 265, 304],
    suspensions=[216, 244],
)


def delayed(data, delay):
    return rt.LifeData(
        failures=data.failures + delay,
        suspensions=data.suspensions + delay,
        intervals=data.intervals + delay,
    )


@pytest.mark.parametrize(
    ("family", "censoring"),
    [
        (rt.Weibull, "right"),
        (rt.Weibull, "interval"),
        (rt.Gamma, "mixed"),
        (rt.Lognormal, "left"),
        (models.LogLogistic, "right"),
        (models.InverseGaussian, "complete"),
        (models.BirnbaumSaunders, "right"),
    ],
)
def test_the_threshold_fit_is_the_peak_that_an_independent_search_finds(family, censoring):
    truth, law = LAWS[family]
    data = delayed(sample(family, censoring), 500)
    best, height = reference.maximise(
        lambda *values: reference.log_likelihood(law(*values[:-1]), data, start=values[-1]),
        [*truth.values(), 500],
    )
    result = rt.fit(family, data, threshold=True)
    assert list(result.parameters) == [*truth, "location"]
    assert list(result.parameters.values()) == approx(best, rel=1e-5)
    assert result.log_likelihood == approx(height, abs=1e-9)
    assert result.model.support[0] == result.parameters["location"]


def test_a_threshold_fit_is_the_same_in_days_and_in_seconds():
    days = rt.fit(rt.Weibull, DAYS, threshold=True)
    seconds = rt.fit(rt.Weibull, reference.rescaled(DAYS, 86400), threshold=True)
    assert np.divide(list(seconds.parameters.values()), [1, 86400, 86400]) == approx(
        list(days.parameters.values()), rel=1e-8
    )


@pytest.mark.parametrize("method", [rt.fit, rt.rank_regression])
def test_a_known_threshold_is_the_same_as_subtracting_it(method):
    known = method(rt.Weibull, DAYS, fixed={"location": 100})
    subtracted = method(rt.Weibull, delayed(DAYS, -100))
    assert known.parameters == approx({**subtracted.parameters, "location": 100})
    assert known.aic == approx(subtracted.aic)
    assert known.reliability_interval(200) == approx(subtracted.reliability_interval(100))


def test_the_exponential_threshold_is_the_first_failure():
    result = rt.fit(rt.Exponential, DAYS, threshold=True)
    rate = 17 / (DAYS.failures.sum() + 216 + 244 - 19 * 143)
    assert result.parameters == approx({"rate": rate, "location": 143}, rel=1e-9)
    assert result.free == ("rate", "location")
    # The first of 19 failures comes an exponential time, at 19 times the rate, after the threshold.
    assert result.interval("location") == approx((143 + np.log(0.05) / (19 * rate), 143))
    assert result.reliability_interval(140).lower < 1


def test_bounds_on_the_threshold_stop_short_of_the_first_failure():
    result = rt.fit(rt.Weibull, DAYS, threshold=True)
    for method in ("wald", "likelihood"):
        lower, upper = result.interval("location", method=method)
        assert lower < result.parameters["location"] < upper < 143
    for end in (lower, upper):
        held = rt.fit(rt.Weibull, DAYS, fixed={"location": end})
        assert 2 * (result.log_likelihood - held.log_likelihood) == approx(3.841459, abs=1e-4)


def test_a_threshold_that_the_data_do_not_limit_has_an_infinite_bound():
    """The extreme-value limit fits within this level, so every earlier threshold does."""
    result = rt.fit(rt.Weibull, DAYS, threshold=True)
    limit = rt.fit(models.SmallestExtremeValue, DAYS)
    assert 2 * (result.log_likelihood - limit.log_likelihood) < 6.63
    assert result.interval("location", 0.99, method="likelihood").lower == -np.inf


@pytest.mark.parametrize("method", ["wald", "likelihood"])
def test_reliability_before_an_uncertain_threshold_is_not_certain(method):
    result = rt.fit(rt.Weibull, DAYS, threshold=True)
    lower, upper = result.reliability_interval(110, method=method)
    assert 0.9 < lower < upper == result.model.reliability(110) == 1
    assert result.quantile_interval(1 - lower, method=method).lower == approx(110, rel=1e-4)


def test_wald_bounds_with_a_threshold_fall_with_age_and_hold_the_estimate():
    result = rt.fit(rt.Weibull, DAYS, threshold=True)
    ages = np.array([0, 100, 122.1, 130, 160, 200, 300, 2000])
    lower, upper = result.reliability_interval(ages)
    assert (np.diff([lower, upper]) <= 0).all()
    assert (np.diff([lower, result.model.reliability(ages), upper], axis=0) >= 0).all()
