import math

import mpmath as mp
import numpy as np
import pytest

import relteach as rt
from tests.strictness import no_warnings

pytestmark = no_warnings


def exactly(value, rel=1e-11):
    return pytest.approx(value, rel=rel, abs=0)


@pytest.mark.parametrize("s", [1e-9, 1, 1e12])
@pytest.mark.parametrize("shape", [0.5, 1, 2.5])
def test_a_life_from_its_reliability_has_nine_digits_of_hazard_and_eleven_of_mean(shape, s):
    life = rt.FromReliability(lambda t: np.exp(-((t / s) ** shape)))
    x = np.array([0.1, 0.5, 1, 3])
    assert life.hazard(s * x) == exactly(shape * x ** (shape - 1) / s, rel=1e-9)
    assert life.mttf() == exactly(s * math.gamma(1 + 1 / shape))
    assert life.median() == exactly(s * math.log(2) ** (1 / shape))
    assert life.hazard(0) * s == pytest.approx({0.5: math.inf, 1: 1, 2.5: 0}[shape], abs=1e-9)


def test_a_function_may_use_math_and_if_or_be_a_constant():
    assert rt.FromHazard(lambda t: 0.25).mttf() == exactly(4)
    assert rt.FromHazard(lambda t: 0 if t < 50 else 0.1).mttf() == exactly(60)
    assert rt.FromHazard(math.exp).reliability([1, 1e4]) == exactly([math.exp(1 - math.e), 0])
    assert rt.FromHazard(lambda t: 0.5 / math.sqrt(t)).hazard([0, 4]).tolist() == [math.inf, 0.25]
    assert rt.FromReliability(lambda t: (1 + t) / math.exp(t)).mttf() == exactly(2)


def test_a_function_may_end_at_a_greatest_age():
    for life in (
        rt.FromHazard(lambda t: 1 / (10 - t), upper=10),
        rt.FromReliability(lambda t: 1 - t / 10, upper=10),
    ):
        assert [life.mttf(), life.variance(), life.mrl(6)] == exactly([5, 100 / 12, 2])
        assert life.hazard(9) == exactly(1, rel=1e-9)


def test_units_that_may_never_fail_have_an_infinite_mean():
    life = rt.FromHazard(lambda t: np.exp(-t))
    assert life.reliability(1e6) == exactly(1 / math.e)
    assert life.mttf() == life.quantile(0.9) == math.inf


def test_a_deterministic_life_in_series_is_a_planned_retirement():
    fixed = rt.Deterministic(age=2)
    assert (fixed.mttf(), fixed.std(), fixed.mrl(0.5), fixed.quantile(0.3)) == (2, 0, 1.5, 2)
    assert fixed.sample(2).tolist() == [2, 2]
    retired = rt.Series(fixed, rt.Exponential(rate=1))
    assert [retired.mttf(), retired.quantile(0.99)] == exactly([1 - math.exp(-2), 2])
    assert retired.first_to_fail() == exactly([math.exp(-2), 1 - math.exp(-2)])


def test_a_coxian_ignores_phases_it_cannot_reach():
    life = rt.Coxian(rates=[2, 1e-9], proceed=[0])
    assert [life.cumulative_hazard(1e9), life.mttf()] == exactly([2e9, 0.5])


def test_a_coxian_is_right_when_its_rates_nearly_coincide():
    assert rt.Coxian(rates=[1, 1 + 1e-14]).reliability(3) == exactly(4 * math.exp(-3))


def test_a_triangular_life_may_peak_at_either_end():
    falling, rising = (rt.Triangular(lower=0, peak=peak, upper=1) for peak in (0, 1))
    assert [falling.reliability(0.5), rising.reliability(0.5)] == exactly([0.25, 0.75])
    assert [falling.hazard(0), rising.mrl(0)] == exactly([2, 2 / 3])


@pytest.mark.parametrize(("shape", "hazard"), [(0.5, math.inf), (1, 0.25), (2, 0)])
def test_the_hazard_of_a_new_unit_turns_on_the_shape(shape, hazard):
    for life in (
        rt.Weibull(shape=shape, scale=4),
        rt.Gamma(shape=shape, rate=0.25),
        rt.LogLogistic(shape=shape, scale=4),
        rt.Beta(a=shape, b=1, upper=4),
    ):
        assert [life.hazard(0), life.density(0)] == exactly([hazard] * 2)


@mp.workdps(30)
@pytest.mark.parametrize(("a", "b", "t"), [(2000, 2000, 0.8), (3, 5000, 0.2), (0.5, 200, 0.999)])
def test_a_narrow_beta_is_right_after_its_reliability_underflows(a, b, t):
    def beyond(a):  # ∫ x^(a−1) (1 − x)^(b−1) from t to 1
        return mp.betainc(b, a, 0, 1 - mp.mpf(t))

    life, density = rt.Beta(a=a, b=b), mp.mpf(t) ** (a - 1) * (1 - mp.mpf(t)) ** (b - 1)
    assert life.hazard(t) == exactly(float(density / beyond(a)))
    assert life.cumulative_hazard(t) == exactly(float(-mp.log(beyond(a) / mp.beta(a, b))))
    assert life.mrl(t) == exactly(float(beyond(a + 1) / beyond(a) - t))
