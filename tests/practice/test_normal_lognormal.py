"""The normal and lognormal chapter's keys, by SciPy and by putting each answer back in."""

from pytest import approx
from scipy import stats

from tests.practice.variants import variants


def test_the_brush_keys_agree_with_scipy():
    for given, key in variants("normal_lognormal.motor_brush"):
        life, t = stats.norm(given.mean, given.sd), given.service
        assert key.worn_out == approx(life.cdf(t))
        assert key.brush_hazard == approx((life.logsf(t - 0.01) - life.logsf(t + 0.01)) / 0.02)
        assert life.cdf(key.change_at) == approx(given.percent / 100)


def test_the_weld_keys_agree_with_scipy():
    for given, key in variants("normal_lognormal.welded_joint"):
        life = stats.lognorm(given.sigma, scale=given.median)
        assert key.cracked == approx(life.cdf(given.duty))
        assert key.mean_cycles == approx(life.mean())


def test_the_lift_keys_give_back_the_spread_and_the_share():
    for given, key in variants("normal_lognormal.lift_repairs"):
        repair = stats.lognorm(key.log_sd, scale=given.mean / stats.lognorm(key.log_sd).mean())
        assert repair.std() == approx(given.sd)
        assert repair.cdf(key.promised_time) == approx(given.percent / 100)
