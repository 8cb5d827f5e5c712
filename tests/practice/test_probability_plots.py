"""The keys of the chapter on probability plots, by SciPy and by averaging over orderings."""

from pytest import approx
from scipy import stats

from tests.practice.variants import variants


def test_the_rulers_weibull_passes_through_both_points():
    for given, key in variants("probability_plots.ruler_line"):
        life = stats.weibull_min(key.line_shape, scale=key.line_scale)
        assert 100 * life.cdf([given.early, given.late]) == approx([given.low, given.high])


def test_the_rollers_rank_is_its_average_over_the_fates_of_the_suspensions():
    for given, key in variants("probability_plots.conveyor_rollers"):
        # A suspended roller is as likely to fall in any gap between those that outlast it.
        at_first = given.n - given.young
        at_second = at_first - 1 - given.middle
        middle_ahead = given.middle / (at_second + 1)
        young_ahead = given.young * (2 + middle_ahead) / (at_first + 1)
        rank = 2 + middle_ahead + young_ahead
        assert key.second_rank == approx(rank)
        # Benard's rule is an approximation, but the exact median must also pass the 1% mark.
        assert key.plotted_at == approx(stats.beta(rank, given.n - rank + 1).median(), rel=0.01)


def test_the_depots_keys_agree_with_scipy_on_a_clock_of_days():
    for given, key in variants("probability_plots.two_depots"):
        north = stats.weibull_min(given.shape, scale=given.scale / given.light)
        south = stats.weibull_min(given.shape, loc=given.start, scale=given.scale / given.heavy)
        assert key.by_day_600 == approx(given.north * north.cdf(600) + given.south * south.cdf(600))
        assert key.still_to_come == approx(20 * (1 - south.sf(700) / south.sf(600)))
