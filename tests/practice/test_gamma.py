"""The gamma chapter's keys, by SciPy and by a Markov chain."""

import numpy as np
from pytest import approx
from scipy import linalg, stats

from tests.practice.variants import variants


def test_the_arrester_keys_agree_with_scipy():
    for given, key in variants("gamma.surge_arrester"):
        life = stats.gamma(given.absorbed + 1, scale=1 / given.rate)
        assert key.still_working == approx(life.sf(given.years))
        assert key.life_sd == approx(life.std())


def test_the_cartridge_keys_give_back_the_moments_and_the_peak_of_a_convolution():
    for given, key in variants("gamma.filter_cartridges"):
        life = stats.gamma(key.cartridge_shape, scale=1 / key.cartridge_rate)
        assert (life.mean(), life.std()) == approx((given.mean, given.sd))
        hours = np.arange(2**15)
        box = np.fft.irfft(np.fft.rfft(life.pdf(hours)) ** given.box)
        assert key.box_mode == approx(hours[box.argmax()], abs=1)


def test_the_lamp_keys_agree_with_a_markov_chain():
    for given, key in variants("gamma.lamp_changer"):
        moves = given.rate * np.array([[-1, given.switch], [0, -1]])
        assert key.still_lit == approx(linalg.expm(moves * given.years)[0].sum())
        assert key.mean_time_lit == approx(linalg.inv(-moves)[0].sum())
