import math

import mpmath as mp
import pytest

import relteach as rt
from tests.strictness import no_warnings

pytestmark = no_warnings

UNIT = rt.Exponential(rate=1)
WEARS = rt.Weibull(shape=2, scale=1)


def exactly(value, rel=1e-11):
    return pytest.approx(value, rel=rel, abs=0)


def test_a_tiny_chance_of_failure_keeps_its_digits():
    assert rt.Standby(*[UNIT] * 3).unreliability(1e-12) == exactly(1e-36 / 6)
    assert rt.Standby(UNIT, UNIT, switch=0.75).unreliability(1e-18) == exactly(0.25e-18)


def test_with_a_switch_that_never_works_only_the_first_unit_counts():
    assert rt.Standby(WEARS, UNIT, switch=0).reliability(2) == exactly(math.exp(-4))


def test_order_matters_only_when_the_switch_can_fail():
    long = rt.Exponential(rate=0.1)
    assert rt.Standby(WEARS, long).mrl(3) == exactly(rt.Standby(long, WEARS).mrl(3))
    assert rt.Standby(UNIT, long, switch=0.5).mttf() == exactly(6)
    assert rt.Standby(long, UNIT, switch=0.5).mttf() == exactly(10.5)


def test_standby_systems_nest():
    pair = rt.Standby(WEARS, WEARS)
    assert rt.Standby(pair, pair).hazard(3) == exactly(rt.Standby(*[WEARS] * 4).hazard(3))
    inner = rt.Standby(WEARS, WEARS, switch=0.5)
    mean = (rt.Standby(UNIT, WEARS).reliability(2) + rt.Standby(UNIT, pair).reliability(2)) / 2
    assert rt.Standby(UNIT, inner).reliability(2) == exactly(mean)


def test_minimum_and_fixed_lives_add():
    life = rt.Standby(UNIT.shifted(2), rt.Deterministic(age=3), UNIT)
    assert life.reliability([5, 6]) == exactly([1, 2 / math.e])


def test_normal_lives_add_to_a_normal_life_with_or_without_the_closed_form():
    parts = [rt.Normal(mean=1, sd=sd) for sd in (1, 2, 2)]
    for life in rt.Standby(*parts), rt.Standby(*map(rt.Series, parts)):
        assert life.reliability([0, 18]) == exactly([float(mp.ncdf(1)), float(mp.ncdf(-5))])


def test_a_density_that_is_infinite_at_an_age_other_than_zero_loses_no_mass():
    unit = rt.Beta(a=0.3, b=0.2, lower=1, upper=2)
    true = float(mp.exp(-2) * mp.hyp1f1(0.3, 0.5, 1))
    for life in rt.Standby(unit, UNIT), rt.Standby(UNIT, unit):
        assert [life.reliability(3), life.density(3)] == exactly([true, true])


def test_a_narrow_life_is_not_missed_beside_a_wide_one():
    life = rt.Standby(rt.Series(rt.Normal(mean=1, sd=1e-4)), UNIT)
    assert life.reliability(3) == exactly(math.exp(-2 + 1e-8 / 2))


def test_the_last_sliver_of_a_bounded_sum_keeps_five_digits():
    t = 3 - 1e-9
    life = rt.Standby(*[rt.Beta(a=1, b=1)] * 3)
    assert life.reliability(t) == exactly((3 - t) ** 3 / 6, rel=1e-5)


def test_far_past_any_real_age_the_hazard_and_residual_life_keep_eight_digits():
    life, t = rt.Standby(rt.Series(UNIT), UNIT), 1e6  # gamma of shape 2
    assert [life.hazard(t), life.mrl(t)] == exactly([t / (1 + t), (2 + t) / (1 + t)], rel=1e-8)


def test_a_long_chain_does_not_gather_error():
    life = rt.Standby(*[rt.Series(UNIT)] * 16)
    assert life.unreliability(1) == exactly(float(mp.gammainc(16, 0, 1, regularized=True)))
    assert life.reliability(40) == exactly(float(mp.gammainc(16, 40, regularized=True)))


def test_units_that_hold_a_standby_of_their_own_can_stand_by():
    unit = rt.Series(rt.Standby(rt.Series(UNIT), UNIT))
    true = float(mp.gammainc(6, 9, regularized=True))
    assert rt.Standby(unit, unit, unit).reliability(9) == exactly(true)
