"""The first chapter's keys, by counting and by SciPy."""

import numpy as np
from pytest import approx
from scipy import stats

from tests.practice.variants import variants


def test_the_kettle_keys_agree_with_a_count_of_lives():
    for given, key in variants("lifetimes.kettle_test"):
        end = given.start + given.width
        counts = [given.early, given.later, given.tested - given.early - given.later]
        lives = np.repeat([given.start - 1, end - 1, end + 1], counts)
        heights, _ = np.histogram(lives, [0, given.start, end, 2 * end], density=True)
        assert key.still_working == approx((lives > end).mean())
        assert key.density == approx(heights[1])


def test_the_saw_blade_keys_agree_with_scipy():
    for given, key in variants("lifetimes.saw_blades"):
        life = stats.powerlaw(3, scale=given.longest)
        assert life.pdf(50) == approx(3 * 50**2 / given.longest**3)
        assert key.one_blade == approx(life.sf(given.first))
        share = life.sf(given.first) - life.sf(given.second)
        assert key.in_window == approx(given.blades * share)


def test_the_tram_door_keys_agree_with_scipy():
    for given, key in variants("lifetimes.tram_door"):
        days = stats.fisk(2, scale=given.scale / given.daily)
        assert key.in_service == approx(days.sf(given.days))
        assert days.sf(key.overhaul) == approx(given.percent / 100)
