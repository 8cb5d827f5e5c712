"""The general routes of the base class, where the battery does not reach."""

import math

import numpy as np
import pytest

import relteach as rt
from tests.strictness import no_warnings

pytestmark = no_warnings

RAYLEIGH = rt.Weibull(shape=2, scale=10)


def exactly(value):
    return pytest.approx(value, rel=1e-11, abs=0)


def test_a_new_model_needs_only_a_hazard_and_a_cumulative_hazard():
    class Saturating(rt.Lifetime):
        def _hazard(self, t):
            return t / (1 + t)

        def _cumulative_hazard(self, t):
            return t - np.log1p(t)

    life = Saturating()  # a gamma life of shape 2
    assert [life.mttf(), life.variance(), life.mrl(4)] == exactly([2, 2, 1.2])
    assert life.mode() == pytest.approx(1, rel=1e-9)
    assert life._repr_latex_() is None


@pytest.mark.parametrize("scale", [1e-9, 1, 1e12])
@pytest.mark.parametrize("family", [rt.Pareto, rt.LogLogistic])
@pytest.mark.parametrize("wrap", [lambda life: life, rt.Series], ids=["closed", "general"])
def test_a_moment_is_infinite_from_the_tail_power_on(family, scale, wrap):
    for order, method in enumerate(["mttf", "variance", "skewness", "excess_kurtosis"], start=1):
        assert getattr(wrap(family(shape=order, scale=scale)), method)() == math.inf
        assert getattr(wrap(family(shape=order + 0.1, scale=scale)), method)() < math.inf
    assert wrap(family(shape=0.9, scale=scale)).mrl([0, scale]).tolist() == [math.inf] * 2


@pytest.mark.parametrize("shape", [1.01, 1.5, 2.5])
def test_heavy_tails_have_the_right_means_by_the_general_route(shape):
    assert rt.Series(rt.Pareto(shape=shape, scale=5)).mrl(7) == exactly(12 / (shape - 1))
    life, c = rt.LogLogistic(shape=shape, scale=5), math.pi / shape
    assert [life.mttf(), rt.Series(life).mttf()] == exactly([5 * c / math.sin(c)] * 2)
    assert life.mrl([1e-3, 5, 1e30]) == exactly(rt.Series(life).mrl([1e-3, 5, 1e30]))


def test_redundancy_keeps_a_heavy_tail_and_series_lightens_it():
    part = rt.Pareto(shape=1, scale=3)
    assert rt.Parallel(part, part).mttf() == rt.Standby(part, part).mrl(1) == math.inf
    assert rt.Series(part, part).mttf() == exactly(3)


def test_raw_moments_of_an_exponential_are_factorials():
    assert [rt.Exponential(rate=0.5).moment(k) for k in (1, 2, 3, 4)] == exactly([2, 8, 48, 384])
    assert rt.Normal(mean=-1, sd=2).moment(3) == exactly(-13)


def test_the_laplace_transform_of_an_exponential_reliability_is_a_simple_pole():
    assert rt.Exponential(rate=2).laplace([0, 1, 1e9]) == exactly([1 / 2, 1 / 3, 1 / (2 + 1e9)])


def test_interval_and_average_rates_differ_until_the_interval_is_short():
    assert RAYLEIGH.average_failure_rate(10, 20) == exactly(0.3)
    assert RAYLEIGH.interval_failure_rate(10, 20) == exactly(-math.expm1(-3) / 10)
    assert RAYLEIGH.interval_failure_rate(10, 10 + 1e-12) == exactly(0.2)


def test_a_very_old_unit_still_has_every_digit_of_its_next_moment():
    assert RAYLEIGH.aged(1e6).unreliability(1e-15) == exactly(2e-11 - 2e-22)


def test_a_series_of_one_normal_keeps_its_negative_lives():
    life = rt.Series(rt.Normal(mean=1, sd=2))
    assert [life.mttf(), life.variance(), life.median()] == exactly([1, 4, 1])


@pytest.mark.parametrize(
    ("life", "mode"),
    [
        (rt.Series(RAYLEIGH, RAYLEIGH), 5),
        (rt.Parallel(*[rt.Exponential(rate=1)] * 3), math.log(3)),
        (rt.Series(rt.Weibull(shape=0.5, scale=1), RAYLEIGH), 0),
        (rt.Mixture([RAYLEIGH, rt.Normal(mean=90, sd=1e-4)], weights=[0.999, 0.001]), 90),
    ],
)
def test_the_general_route_finds_the_mode(life, mode):
    assert life.mode() == pytest.approx(mode, rel=1e-9, abs=0)


def test_a_notebook_shows_the_numbers_and_the_parts():
    assert r"\frac{t}{10}\right)^{2}" in RAYLEIGH._repr_latex_()
    shown = rt.Series(*[rt.Exponential(rate=2e-6)] * 10)._repr_latex_()
    assert shown.count(r"2 \times 10^{-6}") == 8 and "and 2 more" in shown


def test_a_part_name_is_shown_as_text_and_never_as_latex_or_html():
    name = r"$\href{x}{y}<b>"
    shown = rt.Network(parts={name: RAYLEIGH}, paths=[[name]])._repr_latex_()
    assert r"\href" not in shown and "<" not in shown and shown.count("$") == 2
