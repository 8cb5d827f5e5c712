import math

import mpmath as mp
import numpy as np
import pytest

import relteach as rt
from tests.strictness import no_warnings

pytestmark = no_warnings

UNIT = rt.Exponential(rate=1)


def exactly(value):
    return pytest.approx(value, rel=1e-11, abs=0)


def test_series_of_equal_shape_weibulls_is_weibull():
    life = rt.Series(rt.Weibull(shape=2, scale=1 / 3), rt.Weibull(shape=2, scale=1 / 4))
    ages = np.linspace(0, 3, 200)
    assert life.mrl(ages) == exactly(rt.Weibull(shape=2, scale=1 / 5).mrl(ages))


@pytest.mark.parametrize("s", [1e-9, 1e12])
@pytest.mark.parametrize("shape", [0.2, 1, 8])
def test_modes_with_proportional_hazards_fail_first_in_proportion(shape, s):
    hazards = np.array([1, 3, 1e-12])
    modes = [rt.Weibull(shape=shape, scale=s * h ** (-1 / shape)) for h in hazards]
    assert rt.Series(*modes).first_to_fail() == exactly(hazards / hazards.sum())


def test_first_to_fail_holds_for_lives_that_start_late_or_below_zero():
    assert rt.Series(UNIT, UNIT.shifted(2)).first_to_fail()[1] == exactly(math.exp(-2) / 2)
    assert rt.Series(UNIT).first_to_fail() == exactly([1])
    pair = rt.Series(rt.Normal(mean=0, sd=3), rt.Normal(mean=5, sd=4))
    assert pair.first_to_fail() == exactly([float(mp.ncdf(1)), float(mp.ncdf(-1))])


@mp.workdps(60)
def test_fifty_out_of_a_hundred_unlike_parts():
    rates = np.linspace(0.5, 2, 100)
    life = rt.KOutOfN(50, [rt.Exponential(rate=rate) for rate in rates])
    for t in (0.01, 0.6, 9):
        working = [mp.mpf(1)]  # the chance of each number of working parts
        for rate in rates:
            r = mp.exp(-mp.mpf(t) * rate)
            working = [
                a * (1 - r) + b * r for a, b in zip([*working, 0], [0, *working], strict=True)
            ]
        assert life.reliability(t) == exactly(float(sum(working[50:])))
        assert life.unreliability(t) == exactly(float(sum(working[:50])))


def test_k_out_of_n_exponentials_wait_through_a_harmonic_sum():
    assert rt.KOutOfN(50, [UNIT] * 100).mttf() == exactly(sum(1 / j for j in range(50, 101)))
    assert rt.KOutOfN(3, [UNIT] * 7).hazard([1e3, 1e30]) == exactly([3, 3])


@pytest.mark.parametrize(("shape", "hazard"), [(0.3, math.inf), (0.5, 0.1), (0.8, 0)])
def test_a_new_redundant_pair_has_the_limit_of_its_hazard(shape, hazard):
    assert rt.Parallel(*[rt.Weibull(shape=shape, scale=10)] * 2).hazard(0) == exactly(hazard)


def test_a_part_that_is_certainly_dead_drops_out():
    bounded = rt.Beta(a=2, b=2)
    for life in rt.Parallel(bounded, UNIT), rt.Mixture([bounded, UNIT], weights=[0.9, 0.1]):
        assert [life.hazard(2), life.mrl(2)] == exactly([1, 1])


def test_a_kind_with_no_weight_is_not_in_the_mixture():
    life = rt.Mixture([rt.Pareto(shape=0.5, scale=1).shifted(-5), UNIT], weights=[0, 1])
    assert (life.mttf(), life.support) == (1, (0, math.inf))


def test_a_mixture_with_a_gap_has_its_median_where_the_gap_starts():
    life = rt.Mixture([rt.Beta(a=1, b=1), rt.Beta(a=1, b=1).shifted(5)], weights=[0.5, 0.5])
    assert life.quantile([0.25, 0.5, 0.75]) == exactly([0.5, 1, 5.5])
