from itertools import pairwise

import numpy as np
import pytest
from scipy import stats

import relteach as rt
from relteach import plots
from tests.plots.marks import band, legend, line
from tests.strictness import no_warnings

pytestmark = no_warnings

CAGE, BEARINGS = rt.datasets.bearing_cage.data, rt.datasets.ball_bearings.data
PAPERS = [
    *(rt.Weibull, rt.Exponential, rt.Normal, rt.Lognormal, rt.LogLogistic),
    *(rt.SmallestExtremeValue, rt.LargestExtremeValue),
]


def test_failures_stand_at_the_median_ranks_of_johnsons_adjusted_ranks(ax):
    plots.probability(rt.datasets.widgets_in_service.data, ax=ax)
    ages, shares = line(ax, "points")
    assert ages.tolist() == [812, 922, 1208]
    assert shares == pytest.approx((np.array([11 / 6, 11 / 3, 22 / 3]) - 0.3) / 10.4)


def test_a_rank_regression_is_drawn_through_its_own_ranks(ax):
    plots.probability(rt.rank_regression(rt.Weibull, BEARINGS, ranks="exact"), ax=ax)
    j = np.arange(1, 24)
    assert line(ax, "points")[1] == pytest.approx(stats.beta.median(j, 24 - j))


@pytest.mark.parametrize("family", PAPERS)
def test_a_family_is_straight_on_its_own_paper_and_a_gamma_is_not(ax, family):
    def bend(model):
        plots.probability(BEARINGS, model, paper=family, ax=ax)
        x, y = ax.transData.transform(ax.lines[-1].get_xydata()[1:]).T
        return abs(y - np.polyval(np.polyfit(x, y, 1), x)).max()

    assert bend(rt.fit(family, BEARINGS).model) < 1e-6
    assert bend(rt.Gamma(shape=4, rate=0.055)) > 1  # pixels


def test_lognormal_bounds_are_the_closed_form_for_a_complete_sample(ax):
    plots.probability(rt.fit(rt.Lognormal, BEARINGS), level=0.9, ax=ax)
    ages, low, high = band(ax)
    logs = np.log(BEARINGS.failures)
    z = (np.log(ages) - logs.mean()) / logs.std()
    reach = stats.norm.ppf(0.95) * np.sqrt((1 + z**2 / 2) / 23)
    assert low == pytest.approx(stats.norm.cdf(z - reach), rel=1e-4)
    assert high == pytest.approx(stats.norm.cdf(z + reach), rel=1e-4)
    ages, failed = line(ax, "model")
    assert failed == pytest.approx(stats.norm.cdf(np.log(ages), logs.mean(), logs.std()), rel=1e-5)
    assert legend(ax)[-1] == "90% Wald bounds"


def test_likelihood_ratio_bounds_lie_where_the_likelihood_has_fallen_by_half_a_chi_square(ax):
    result = rt.fit(rt.Exponential, rt.datasets.ten_unit_test.data)
    ages, *edges = band(plots.probability(result, method="likelihood", t=(100, 900), ax=ax))
    expected = -np.log1p(-np.array(edges)) / ages * 7502
    fall = 6 * np.log(6 / expected) - 6 + expected
    assert fall == pytest.approx(np.full(fall.shape, 3.841459 / 2), rel=1e-4)


def test_grouped_failures_stand_at_the_share_counted_and_the_sheet_reaches_b10(ax):
    result = rt.fit(rt.Weibull, rt.datasets.grouped_failures.data)
    ages, shares = line(plots.probability(result, ax=ax), "points")
    assert ages.tolist() == [1000, 2000, 3000, 4000, 5000, 6000]
    assert shares == pytest.approx([0.5, 0.7, 0.8, 0.875, 0.925, 0.965])
    assert ax.get_xlim()[0] < result.model.quantile(0.1) and ax.get_ylim()[0] < 0.1


@pytest.mark.parametrize(
    ("family", "data"),
    [
        *((family, CAGE) for family in (rt.Weibull, rt.Exponential, rt.Normal)),
        (rt.Weibull, rt.datasets.widgets_in_service.data),
        (rt.Weibull, rt.LifeData(failures=1e-9 * BEARINGS.failures)),
        (rt.Weibull, rt.LifeData(failures=1e6 + BEARINGS.failures)),
        (rt.Normal, rt.LifeData(failures=1e12 * BEARINGS.failures)),
        (rt.Lognormal, rt.LifeData(failures=[1e-8, 1e-3, 1, 1e4, 1e9])),
        (rt.Weibull, rt.LifeData(failures=[3, 8], suspensions={9: 10**8})),
    ],
)
def test_every_point_is_in_view_and_the_ticks_are_true_and_do_not_touch(ax, family, data):
    plots.probability(rt.fit(family, data), ax=ax).figure.draw_without_rendering()
    for axis, values in zip((ax.xaxis, ax.yaxis), line(ax, "points"), strict=True):
        low, high = axis.get_view_interval()
        assert low < values.min() and values.max() < high
        ticks = zip(axis.get_ticklocs(), axis.get_ticklabels(), strict=True)
        labels = [label for at, label in ticks if low <= at <= high]
        assert len({label.get_text() for label in labels}) == len(labels) >= 3
        for one, other in pairwise(labels):
            assert not one.get_window_extent().overlaps(other.get_window_extent())
    shown = [float(label.get_text().removesuffix("%")) / 100 for label in ax.get_yticklabels()]
    assert shown == pytest.approx(ax.get_yticks(), rel=1e-9, abs=0)


def test_a_second_plot_shares_the_sheet_and_widens_it(ax):
    plots.probability(rt.fit(rt.Weibull, CAGE), unit="hours", ax=ax)
    plots.probability(CAGE, rt.fit(rt.Lognormal, CAGE), ax=ax)
    assert len(line(ax, "points")[0]) == 6  # drawn once
    plots.probability(BEARINGS, label="Bearings", ax=ax)
    assert (ax.get_xlabel(), ax.get_ylabel()) == ("Age (hours)", "Share failed (Weibull scale)")
    assert ax.get_xlim()[0] < 17.88 and ax.get_xlim()[1] > 1510
    assert ax.get_ylim()[0] < 0.0006 and ax.get_ylim()[1] > 0.97
    assert legend(ax).count("95% Wald bounds") == 1 and "Bearings" in legend(ax)


def test_a_large_sample_is_thinned_but_keeps_its_ranks_and_its_tails(ax):
    ages, shares = line(plots.probability(rt.LifeData(failures=range(1, 100_001)), ax=ax), "points")
    assert len(ages) < 2100 and ages[:20].tolist() == list(range(1, 21)) and ages[-1] == 100_000
    assert shares == pytest.approx((ages - 0.3) / 100_000.4)


def test_failures_at_age_zero_count_in_the_ranks_and_the_legend_owns_up(ax):
    plots.probability(rt.LifeData(failures=[0, 0, 5, 9]), ax=ax)
    assert line(ax, "points")[1] == pytest.approx([2.7 / 4.4, 3.7 / 4.4])
    assert "age 0 not shown" in legend(ax)[0]
