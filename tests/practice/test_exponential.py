"""The exponential chapter's keys, by SciPy and by putting the answer back in."""

from pytest import approx
from scipy import stats

from tests.practice.variants import variants


def test_the_fire_pump_keys_agree_with_scipy():
    for given, key in variants("exponential.fire_pump"):
        assert key.any_failure == approx(stats.geom(given.percent / 100).cdf(given.tests))
        assert key.two_failures == approx(stats.binom(given.tests, given.percent / 100).pmf(2))


def test_the_transmitter_keys_give_back_the_first_years_losses():
    for given, key in variants("exponential.buoy_transmitter"):
        one_year = 1 - given.percent / 100
        assert stats.expon(scale=1 / key.yearly_rate).sf(1) == approx(one_year)
        assert key.old_one_lasts == approx(one_year**given.further)
        assert one_year ** (key.survey_length / 365) == approx(given.target)


def test_spares_run_out_when_one_failure_too_many_comes_before_port():
    for given, key in variants("exponential.ships_spares"):
        gap, voyage = given.mttf / given.cards, 24 * given.days
        short = [stats.gamma.cdf(voyage, spares + 1, scale=gap) for spares in range(30)]
        assert key.runs_out == approx(short[given.carried])
        needed = int(key.spares_needed)
        assert short[needed] <= 0.01 < short[needed - 1]
