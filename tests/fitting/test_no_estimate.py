"""Data on which other libraries have returned nonsense, and others of each kind."""

import numpy as np
import pytest
from pytest import approx

import relteach as rt
from relteach import models
from relteach.fitting import newton
from tests.fitting.reference import FIXED, LAWS
from tests.strictness import no_warnings

pytestmark = no_warnings

SILENT_ON_SPREAD = {
    "the only failure is last": rt.LifeData(failures=[980], suspensions=[410, 655, 720]),
    "one unit": rt.LifeData(failures=[980]),
    "all tied": rt.LifeData(failures={500: 6}),
    "survivors stop at the failure": rt.LifeData(failures=[500], suspensions={500: 9}),
    "one interval": rt.LifeData(intervals={(300, 600): 8}),
    "two touching intervals": rt.LifeData(intervals={(200, 300): 3, (300, 600): 8}),
    "one inspection": rt.LifeData(intervals={(None, 500): 3}, suspensions={500: 7}),
    "a failure inside every interval": rt.LifeData(failures=[400], intervals=[(300, 600)]),
}


@pytest.mark.parametrize("kind", SILENT_ON_SPREAD)
def test_data_that_show_no_spread_have_no_estimate_of_it(kind):
    for family in set(LAWS) - {rt.Exponential}:
        with pytest.raises(rt.NoEstimate, match=r"how much lives vary.*Fix a parameter"):
            rt.fit(family, SILENT_ON_SPREAD[kind], fixed=FIXED.get(family))


def test_the_advice_to_fix_the_shape_works():
    data = SILENT_ON_SPREAD["the only failure is last"]
    scale = np.hypot.reduce([410, 655, 720, 980])
    assert rt.fit(rt.Weibull, data, fixed={"shape": 2}).parameters["scale"] == approx(scale, 1e-9)
    assert rt.compare_models(data).best.parameters == approx({"rate": 1 / 2765}, rel=1e-9)


def test_one_failure_is_enough_if_a_unit_outlived_it():
    shape = rt.fit(rt.Weibull, rt.LifeData(failures=[1], suspensions=[np.e])).parameters["shape"]
    assert np.exp(shape) / (1 + np.exp(shape)) == approx(1 / shape, rel=1e-12)


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (rt.LifeData(), "no units"),
        (rt.LifeData(suspensions={900: 10}), "no unit failed"),
        (rt.LifeData(intervals=[(None, 300), (0, 500)]), "ever seen working"),
    ],
)
def test_data_with_no_failure_or_no_survival_fit_no_family(data, reason):
    assert issubclass(rt.NoEstimate, ValueError)
    for family in LAWS:
        with pytest.raises(rt.NoEstimate, match=reason):
            rt.fit(family, data, fixed=FIXED.get(family))
    with pytest.raises(rt.NoEstimate, match=reason):
        rt.compare_models(data)


@pytest.mark.parametrize(
    "family", [rt.Weibull, rt.Gamma, rt.Lognormal, models.LogLogistic, models.InverseGaussian]
)
def test_a_failure_at_age_zero_is_refused_where_the_density_is_zero_or_infinite(family):
    with pytest.raises(rt.NoEstimate, match="dead on arrival"):
        rt.fit(family, rt.LifeData(failures=[0, 120, 300, 450]))


def test_age_zero_is_harmless_for_the_exponential_and_for_a_suspension():
    assert rt.fit(rt.Exponential, rt.LifeData(failures=[0, 8])).parameters == approx({"rate": 0.25})
    for family in (rt.Weibull, rt.Lognormal):
        plain = rt.fit(family, rt.LifeData(failures=[120, 300, 450]))
        padded = rt.fit(family, rt.LifeData(failures=[120, 300, 450], suspensions=[0]))
        assert padded.parameters == approx(plain.parameters, rel=1e-9)


@pytest.mark.parametrize("family", [rt.Weibull, rt.Lognormal, rt.Normal, rt.Gamma])
@pytest.mark.parametrize("failed_later", [2, 5])
def test_inspections_in_which_the_share_failed_does_not_rise_have_no_estimate(family, failed_later):
    data = rt.LifeData(
        intervals={(None, 100): 5, (None, 200): failed_later},
        suspensions={100: 5, 200: 10 - failed_later},
    )
    with pytest.raises(rt.NoEstimate, match="does not rise with age"):
        rt.fit(family, data)


@pytest.mark.parametrize(
    ("family", "times"),
    [
        (models.Pareto, [80, 95, 100, 110, 130]),
        (models.Gompertz, [1, 3, 10, 40, 900]),
        (models.TruncatedNormal, [1, 3, 10, 40, 900]),
        (models.GompertzMakeham, [80, 95, 100, 110, 118]),
    ],
)
def test_a_family_that_runs_to_its_limit_names_the_simpler_model(family, times):
    with pytest.raises(rt.NoEstimate, match=r"no maximum.*Exponential"):
        rt.fit(family, rt.LifeData(failures=times))


SKEWED_LEFT = rt.LifeData(failures=[41, 63, 72, 78, 82, 85, 87, 89, 90, 92])


@pytest.mark.parametrize(
    ("family", "limit"),
    [(rt.Weibull, "smallest extreme value"), (rt.Lognormal, "normal"), (rt.Gamma, "normal")],
)
def test_a_threshold_that_runs_away_points_to_the_limiting_model(family, limit):
    with pytest.raises(rt.NoEstimate, match=f"moves back, towards the {limit}"):
        rt.fit(family, SKEWED_LEFT, threshold=True)


def test_the_limiting_model_has_the_fit_found_with_mpmath():
    result = rt.fit(models.SmallestExtremeValue, SKEWED_LEFT)
    expected = {"location": 84.1603129601566, "scale": 9.362825480195212}
    assert result.parameters == approx(expected, rel=1e-9)
    assert result.log_likelihood == approx(-39.05382127987694, rel=1e-12)


@pytest.mark.parametrize("family", [rt.Weibull, rt.Gamma])
def test_a_threshold_that_collapses_on_to_the_first_failure_is_refused(family):
    data = rt.LifeData(failures=[100, 101, 104, 115, 150, 290, 800])
    with pytest.raises(rt.NoEstimate, match="nears the first failure, at 100"):
        rt.fit(family, data, threshold=True)


def test_a_known_threshold_after_a_failure_is_refused():
    with pytest.raises(rt.NoEstimate, match=r"failed by age 41, but .* begins at 50"):
        rt.fit(rt.Weibull, SKEWED_LEFT, fixed={"location": 50})


def test_the_inverse_gaussian_likelihood_is_finite_far_into_the_tail():
    data = rt.LifeData(suspensions=[2e-5])
    result = rt.fit(models.InverseGaussian, data, fixed={"mean": 2e-9, "shape": 1})
    assert result.log_likelihood == approx(-2499500025024.056, rel=1e-12)


@pytest.mark.parametrize("start", [0, 100])
def test_a_coxian_has_no_estimate_if_a_unit_fails_as_its_life_begins(start):
    data = rt.LifeData(failures=start + np.array([0, 0, 3, 9, 20]))
    with pytest.raises(rt.NoEstimate, match=f"failed by age {start}"):
        rt.fit(rt.Coxian, data, fixed={"location": start} if start else None)


def test_a_ridge_with_no_end_is_soon_given_up(monkeypatch):
    steps, derivatives = [], newton.derivatives
    monkeypatch.setattr(newton, "derivatives", lambda *at: steps.append(1) or derivatives(*at))
    with pytest.raises(rt.NoEstimate, match="fit the Exponential"):
        rt.fit(rt.TruncatedNormal, rt.LifeData(failures=[0, 0, 3, 9, 20]))
    assert 0 < len(steps) < 400


def test_arguments_of_the_wrong_kind_are_told_the_right_one():
    with pytest.raises(TypeError, match='"location": 30'):
        rt.fit(rt.Weibull, SKEWED_LEFT, threshold=30)
    with pytest.raises(TypeError, match="must be a list"):
        rt.compare_models(SKEWED_LEFT, rt.Weibull)
    with pytest.raises(TypeError, match="level='95%' is not a number"):
        rt.fit(rt.Weibull, SKEWED_LEFT).interval("shape", level="95%")
