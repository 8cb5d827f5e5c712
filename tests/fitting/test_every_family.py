import numpy as np
import pytest
from pytest import approx

import relteach as rt
from relteach import models
from relteach.fitting import log_likelihood
from relteach.fitting.families import can_be_fitted
from tests.fitting import reference
from tests.fitting.reference import CENSORING, FIXED, LAWS, sample
from tests.strictness import no_warnings

pytestmark = no_warnings
every_family = pytest.mark.parametrize("family", LAWS, ids=lambda family: family.__name__)


def test_every_family_that_can_be_fitted_is_checked_here():
    assert set(filter(can_be_fitted, vars(models).values())) == set(LAWS)


@every_family
@pytest.mark.parametrize("censoring", CENSORING)
def test_the_fit_is_the_maximum_that_an_independent_search_finds(family, censoring):
    truth, law = LAWS[family]
    data = sample(family, censoring)
    best, height = reference.maximise(
        lambda *values: reference.log_likelihood(law(*values), data), list(truth.values())
    )
    result = rt.fit(family, data, fixed=FIXED.get(family))
    assert [result.parameters[name] for name in truth] == approx(best, rel=5e-6)
    assert result.log_likelihood == approx(height, abs=1e-9)
    assert result.aic == approx(2 * len(truth) - 2 * height)


@every_family
def test_the_covariance_is_the_inverse_of_the_observed_information(family):
    law, data = LAWS[family][1], sample(family, "mixed")
    result = rt.fit(family, data, fixed=FIXED.get(family))
    best = np.array([result.parameters[name] for name in result.free])
    steps = np.diag(2e-4 * best)

    def curvature(a, b):
        corners = [best + a + b, best + a - b, best - a + b, best - a - b]
        heights = [reference.log_likelihood(law(*corner), data) for corner in corners]
        return -np.dot(heights, [1, -1, -1, 1]) / (4 * a.sum() * b.sum())

    expected = np.linalg.inv([[curvature(a, b) for a in steps] for b in steps])
    errors = np.sqrt(expected.diagonal())
    assert (result.covariance - expected) / np.outer(errors, errors) == approx(0, abs=5e-4)
    assert list(result.standard_errors.values()) == approx(errors, rel=5e-4)


@every_family
def test_a_fit_is_the_same_in_any_unit_of_time(family):
    data = sample(family, "right", n=60)

    def answers(factor):
        fixed = {name: value * factor for name, value in FIXED.get(family, {}).items()}
        result = rt.fit(family, reference.rescaled(data, factor), fixed=fixed)
        return [
            result.model.reliability(700 * factor),
            *result.reliability_interval(700 * factor),
            *np.divide(result.quantile_interval(0.1), factor),
        ]

    hours = answers(1)
    for factor in (3600, 1e-11):
        assert answers(factor) == approx(hours, rel=1e-6)


@every_family
def test_bounds_hold_the_estimate_and_stay_in_range(family):
    result = rt.fit(family, sample(family, "right", n=60), fixed=FIXED.get(family))
    ages, shares = np.array([0, 1e-3, 150, 900, 1e5, np.inf]), np.array([1e-9, 0.1, 0.999])
    lower, upper = result.reliability_interval(ages, level=0.999)
    estimate = result.model.reliability(ages)
    assert (lower >= 0).all() and (upper <= 1).all()
    assert (lower <= estimate + 1e-15).all() and (estimate <= upper + 1e-15).all()
    lower, upper = result.quantile_interval(shares, level=0.999)
    start, end = result.model.support
    assert (np.diff([lower, result.model.quantile(shares), upper], axis=0) > 0).all()
    assert (start <= lower).all() and (upper <= end).all()


@pytest.mark.parametrize(
    "family",
    [family for family in LAWS if len(LAWS[family][0]) == 2],
    ids=lambda family: family.__name__,
)
def test_with_one_parameter_fixed_the_other_is_the_best_there_is(family):
    truth, law = LAWS[family]
    (first, held), (second, guess) = truth.items()
    data = sample(family, "mixed")
    (best,), _ = reference.maximise(lambda x: reference.log_likelihood(law(held, x), data), [guess])
    result = rt.fit(family, data, fixed={first: held, **FIXED.get(family, {})})
    assert result.parameters[first] == held
    assert result.parameters[second] == approx(best, rel=1e-6)
    assert result.free == (second,)


def test_fixing_every_parameter_gives_the_likelihood_of_that_model():
    data = rt.LifeData(failures=[2], suspensions={3: 10})
    result = rt.fit(rt.Exponential, data, fixed={"rate": 1})
    assert (result.log_likelihood, result.aic) == (-32, 64)
    assert result.reliability_interval(1) == approx((np.exp(-1), np.exp(-1)))


def test_a_very_narrow_interval_acts_as_an_exact_failure():
    times = np.array([410.0, 980.0, 1500.0, 2200.0])
    narrow = rt.fit(rt.Lognormal, rt.LifeData(intervals=np.c_[times, times + 1e-8]))
    logs = np.log(times)
    assert narrow.parameters == approx({"mu": logs.mean(), "sigma": logs.std()}, rel=1e-8)


@pytest.mark.parametrize("scatter", [1e-6, 1e-3])
def test_lives_that_hardly_vary_are_fitted(scatter):
    times = 1e6 * (1 + scatter * np.array([-1.3, -0.4, 0.1, 0.5, 1.6]))
    result = rt.fit(rt.Normal, rt.LifeData(failures=times))
    assert result.parameters == approx({"mean": times.mean(), "sd": times.std()}, rel=1e-7)


def test_the_weibull_shortcut_agrees_with_the_general_search():
    """An interval of no weight worth the name sends the same data down the general route."""
    rng = np.random.default_rng(3)
    for shape in (0.15, 1, 7, 300):
        lives = 50 * rng.weibull(shape, 12)
        stop = np.median(lives)
        seen = {"failures": lives[lives < stop], "suspensions": {stop: 5000}}
        quick = rt.fit(rt.Weibull, rt.LifeData(**seen))
        general = rt.fit(rt.Weibull, rt.LifeData(**seen, intervals=[(0, 1e300)]))
        assert general.parameters == approx(quick.parameters, rel=1e-7)
        assert general.standard_errors == approx(quick.standard_errors, rel=1e-5)
        assert quick.log_likelihood == approx(log_likelihood(quick.model, quick.data), abs=1e-10)


def test_models_are_ranked_by_aic_and_those_without_an_estimate_are_explained():
    data = rt.datasets.nist_test.data
    ranking = rt.compare_models(data, [rt.Lognormal, models.Pareto, rt.Exponential, rt.Weibull])
    exponential = 2 - 2 * 10 * (np.log(10 / 7771) - 1)
    assert [fit.family for fit in ranking.fits] == [rt.Weibull, rt.Lognormal, rt.Exponential]
    assert [fit.aic for fit in ranking.fits] == approx([154.27, 154.39, exponential], abs=0.005)
    assert ranking.best is ranking.fits[0]
    assert "Exponential" in ranking.refused["Pareto"]
    assert "no estimate" in repr(ranking)


def test_a_fit_shows_as_a_table_and_cannot_be_changed():
    result = rt.fit(rt.Weibull, rt.datasets.nist_test.data, fixed={"shape": 2})
    assert "<td>shape</td><td>2</td><td>fixed</td>" in result._repr_html_()
    assert "580.77" in repr(result)  # the root of (the sum of t² over all units)/10
    result.parameters["shape"] = 3
    assert result.parameters["shape"] == 2
    with pytest.raises(AttributeError):
        result.model = None


def test_the_likelihood_is_given_on_a_grid_for_contours():
    data = sample(rt.Weibull, "mixed")
    grid = rt.fit(rt.Weibull, data).log_likelihood_at(shape=[1, 2, -1], scale=[[800], [900]])
    assert grid.shape == (2, 3)
    assert grid[1, 0] == approx(reference.log_likelihood(LAWS[rt.Weibull][1](1, 900), data))
    assert grid[0, 2] == -np.inf


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda d: rt.fit(rt.Weibull, [1, 2, 3]), r"LifeData\(failures=times\)"),
        (lambda d: rt.fit(rt.Weibull(shape=1, scale=1), d), "without brackets"),
        (lambda d: rt.fit("weibull", d), r"fit\(Weibull, data\)"),
        (lambda d: rt.fit(rt.Weibull, d, fixed={"beta": 2}), "it has shape, scale"),
        (lambda d: rt.fit(rt.Weibull, d, fixed={"shape": -2}), "greater than 0"),
        (lambda d: rt.fit(rt.Weibull, d, fixed=2), "must map names to values"),
        (lambda d: rt.fit(rt.Normal, d, threshold=True), "takes no threshold"),
        (lambda d: rt.fit(models.Triangular, d), "fit the Beta"),
        (lambda d: rt.fit(models.Beta, d), '"upper"'),
        (lambda d: rt.fit(rt.Weibull, d).interval("beta"), "it has shape, scale"),
        (lambda d: rt.fit(rt.Weibull, d).interval("shape", level=95), "did you mean 0.95"),
        (lambda d: rt.fit(rt.Weibull, d).interval("shape", method="lr"), '"likelihood"'),
        (lambda d: rt.fit(rt.Weibull, d).quantile_interval(10), "write 0.1"),
        (lambda d: rt.fit(rt.Weibull, d, fixed={"shape": 2}).interval("shape"), "was fixed"),
    ],
)
def test_a_wrong_argument_is_told_its_cure(call, message):
    with pytest.raises((TypeError, ValueError), match=message):
        call(rt.datasets.nist_test.data)


@pytest.mark.parametrize("suspensions", [{}, {1e-9: 5}])
def test_a_large_sample_is_fitted_to_every_unit_and_not_to_its_summary(suspensions):
    lives = np.random.default_rng(5).lognormal(6, 0.7, 30_000)
    result = rt.fit(rt.Lognormal, rt.LifeData(failures=lives, suspensions=suspensions))
    logs = np.log(lives)
    assert result.parameters == approx({"mu": logs.mean(), "sigma": logs.std()}, rel=1e-10)
