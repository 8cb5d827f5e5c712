"""The keys of the chapter on other models, by SciPy and by integrating the hazard."""

import math

from pytest import approx
from scipy import integrate, stats

from tests.practice.variants import variants


def test_the_flare_keys_agree_with_scipy():
    for given, key in variants("other_models.marker_flare"):
        life = stats.beta(given.a, 1, loc=given.lower, scale=given.upper - given.lower)
        assert key.still_burning == approx(life.sf(given.needed))
        assert key.mean_burn == approx(life.mean())


def test_the_tank_floor_keys_agree_with_scipy():
    for given, key in variants("other_models.tank_floor"):
        plate = stats.gumbel_l(given.location, given.scale)
        assert key.plate_leaks == approx(plate.cdf(given.age))
        assert plate.sf(key.floor_b10) ** given.plates == approx(0.9)


def test_the_cable_keys_agree_with_the_integral_of_a_doubling_hazard():
    def reliability(age, cable):
        total, _ = integrate.quad(lambda t: cable.rate * 2 ** (t / cable.doubling), 0, age)
        return math.exp(-total)

    for given, key in variants("other_models.power_cable"):
        assert key.cable_survives == approx(reliability(given.age, given))
        assert reliability(key.cable_median, given) == approx(0.5)
