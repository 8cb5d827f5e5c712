import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

import relteach as rt
from tests.fitting import reference
from tests.fitting.reference import LAWS
from tests.strictness import no_warnings

pytestmark = no_warnings

FLEET = rt.LifeData(failures=[31, 48, 66], suspensions={80: 900})
CAGE = rt.datasets.bearing_cage.data
Z = stats.norm.ppf(0.975)


def test_wald_bounds_far_beyond_the_data_are_those_found_with_mpmath():
    result = rt.fit(rt.Weibull, FLEET)
    assert result.parameters == approx({"scale": 1842.78697736, "shape": 1.81867626836}, rel=1e-10)
    assert result.model.reliability(900) == approx(0.7621405479, rel=1e-9)
    assert result.reliability_interval(900) == approx(
        (3.340758872e-20, 0.9983561541), rel=1e-7, abs=0
    )


@pytest.mark.parametrize("family", [rt.Weibull, rt.Lognormal, rt.Gamma, rt.Normal, rt.Exponential])
@pytest.mark.parametrize("method", ["wald", "likelihood"])
def test_bounds_far_beyond_the_data_are_still_probabilities(family, method):
    result = rt.fit(family, FLEET)
    lower, upper = result.reliability_interval(900, method=method)
    assert 0 <= lower <= result.model.reliability(900) <= upper <= 1
    assert lower < upper


def test_wald_bounds_of_a_complete_lognormal_sample_have_their_closed_form():
    data = rt.datasets.ball_bearings.data
    logs, n = np.log(data.failures), 23
    mu, sigma, sides = logs.mean(), logs.std(), np.array([-Z, Z])
    result = rt.fit(rt.Lognormal, data)
    assert result.interval("mu") == approx(mu + sides * sigma / n**0.5, rel=1e-7)
    assert result.interval("sigma") == approx(sigma * np.exp(sides / (2 * n) ** 0.5), rel=1e-7)
    score = stats.norm.ppf(0.1)
    scores = score + sides * np.sqrt((1 + score**2 / 2) / n)
    assert result.quantile_interval(0.1) == approx(np.exp(mu + sigma * scores), rel=1e-7)
    b10 = np.exp(mu + sigma * score)
    assert result.reliability_interval(b10) == approx(stats.norm.sf(scores[::-1]), rel=1e-7)


def test_likelihood_bounds_on_a_normal_mean_have_their_closed_form():
    data = rt.datasets.springs.data
    half = data.failures.std() * np.sqrt(np.expm1(Z**2 / 8))
    found = rt.fit(rt.Normal, data).interval("mean", method="likelihood")
    assert found == approx(data.failures.mean() + np.array([-half, half]), rel=1e-8)


def test_likelihood_bounds_on_a_rate_solve_their_equation():
    result = rt.fit(rt.Exponential, rt.datasets.ten_unit_test.data)
    ratio = np.array(result.interval("rate", 0.9, method="likelihood")) / (6 / 7502)
    assert 2 * 6 * (ratio - 1 - np.log(ratio)) == approx(stats.chi2.ppf(0.9, 1), rel=1e-7)
    assert ratio[0] < 1 < ratio[1]


# The scale parameter that gives a share p failed by age t, for each value of the other parameter.
THROUGH = {
    rt.Weibull: lambda shape, p, t: (shape, t / (-np.log1p(-p)) ** (1 / shape)),
    rt.Lognormal: lambda sigma, p, t: (np.log(t) - sigma * stats.norm.ppf(p), sigma),
    rt.Gamma: lambda shape, p, t: (shape, stats.gamma.ppf(p, shape) / t),
}


@pytest.mark.parametrize("family", THROUGH)
@pytest.mark.parametrize("data", [CAGE, rt.datasets.widgets_in_service.data], ids=["cage", "few"])
def test_the_profile_has_dropped_by_the_chi_square_limit_at_each_bound(family, data):
    result, law = rt.fit(family, data), LAWS[family][1]

    def drop(p, t):
        best = optimize.minimize_scalar(
            lambda x: -reference.log_likelihood(law(*THROUGH[family](np.exp(x), p, t)), data),
            bounds=(-3, 1.5) if family is rt.Lognormal else (-1, 5),
            options={"xatol": 1e-7},
        )
        return 2 * (result.log_likelihood + best.fun)

    lives = result.quantile_interval(0.1, method="likelihood")
    chances = result.reliability_interval(1000, method="likelihood")
    assert lives.lower < result.model.quantile(0.1) < lives.upper
    assert chances.lower < result.model.reliability(1000) < chances.upper
    drops = [drop(0.1, t) for t in lives] + [drop(1 - r, 1000) for r in chances]
    assert drops == approx([Z**2] * 4, rel=1e-6)


def test_bounds_take_the_shape_of_the_question():
    result = rt.fit(rt.Weibull, CAGE)
    for method in ("wald", "likelihood"):
        assert type(result.reliability_interval(500, method=method).lower) is float
        lower, upper = result.reliability_interval([[0, 500]], method=method)
        assert lower.shape == upper.shape == (1, 2)
        assert lower[0, 0] == upper[0, 0] == 1
