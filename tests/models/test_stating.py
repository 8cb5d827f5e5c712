"""Each other way of stating a model gives back the facts that it was given."""

import math

import pytest

import relteach as rt

FAMILIES = [getattr(rt, name) for name in rt.__all__]


def having(method):
    return [family for family in FAMILIES if hasattr(family, method)]


def exactly(value):
    return pytest.approx(value, rel=1e-11, abs=0)


@pytest.mark.parametrize("variance", [1e-6, 0.01, 0.2])
@pytest.mark.parametrize("family", having("from_moments"))
def test_from_moments(family, variance):
    life = family.from_moments(mean=0.4, variance=variance)
    assert [life.mttf(), life.variance()] == exactly([0.4, variance])


@pytest.mark.parametrize("family", having("from_quantiles"))
def test_from_quantiles(family):
    assert family.from_quantiles({0.9: 800, 0.05: 300}).unreliability([300, 800]) == exactly(
        [0.05, 0.9]
    )


def test_from_a_mean_or_a_median():
    assert rt.Exponential.from_mean(mean=7).mttf() == exactly(7)
    assert rt.Weibull.from_mean(shape=3, mean=7).mttf() == exactly(7)
    assert rt.Gamma.from_scale(shape=2, scale=3.5).mttf() == exactly(7)
    assert rt.Exponential.from_median(median=7).reliability(7) == exactly(0.5)
    assert rt.Weibull.from_median(shape=3, median=7).reliability(7) == exactly(0.5)
    assert rt.Lognormal.from_median(median=7, sigma=2).reliability(7) == exactly(0.5)


def test_the_four_weibull_notations_agree():
    for life in (
        rt.Weibull(shape=2, scale=1000),
        rt.Weibull.from_rate(shape=2, rate=1e-3),
        rt.Weibull.from_hazard(coefficient=2e-6, power=1),
        rt.Weibull.from_characteristic_life(shape=2, characteristic_life=1000),
    ):
        assert life.reliability(500) == exactly(math.exp(-0.25))


def test_the_characteristic_life_is_counted_from_new():
    life = rt.Weibull.from_characteristic_life(shape=4, characteristic_life=60, minimum_life=30)
    assert life.reliability([30, 60]) == exactly([1, 1 / math.e])
