"""The Weibull chapter's keys, by SciPy and by integration."""

import math

from pytest import approx
from scipy import integrate, stats

from tests.practice.variants import variants


def test_the_bearing_keys_agree_with_scipy():
    for given, key in variants("weibull.gearbox_bearing"):
        life = stats.weibull_min(given.shape, scale=given.scale)
        assert key.claims == approx(life.cdf(given.warranty))
        assert life.cdf(key.shorter_warranty) == approx(given.percent / 100)


def test_the_drill_bit_keys_give_back_the_data_sheets_hazard():
    for given, key in variants("weibull.drill_bit"):
        life = stats.weibull_min(key.bit_shape, scale=key.bit_scale)
        for t in (10, 100):
            assert life.pdf(t) / life.sf(t) == approx(given.coefficient * t**given.power)
        assert key.bit_mean == approx(integrate.quad(life.sf, 0, 10 * key.bit_scale)[0])


def test_the_brake_pad_keys_agree_with_scipy():
    for given, key in variants("weibull.brake_pads"):
        scale = given.characteristic - given.minimum
        life = stats.weibull_min(given.shape, loc=given.minimum, scale=scale)
        assert life.cdf(given.characteristic) == approx(1 - 1 / math.e)
        assert key.one_pad == approx(life.sf(given.service))
        assert life.sf(key.first_pad) ** given.pads == approx(0.5)
