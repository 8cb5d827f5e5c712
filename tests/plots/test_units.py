"""The plots of the data alone: Kaplan-Meier and timelines."""

import numpy as np
import pytest
from scipy import stats

import relteach as rt
from relteach import plots
from tests.plots.marks import band, line
from tests.strictness import no_warnings

pytestmark = no_warnings

CAGE = rt.datasets.bearing_cage.data


def test_the_staircase_steps_at_failures_and_ends_at_the_oldest_unit(ax):
    data = rt.LifeData(failures=[10, 30], suspensions=[20, 40])
    plots.kaplan_meier(rt.kaplan_meier(data), rt.Exponential(rate=0.02), ax=ax)
    assert line(ax, "estimate").tolist() == [[0, 10, 30, 40], [1, 0.75, 0.375, 0.375]]
    assert ax.lines[0].get_drawstyle() == "steps-post"
    assert line(ax, "suspensions").tolist() == [[20, 40], [0.75, 0.375]]
    ages, surviving = line(ax, "model")
    assert surviving == pytest.approx(np.exp(-0.02 * ages))


def test_the_bounds_are_scipys_and_the_view_closes_in_on_them(ax):
    ages, low, high = band(plots.kaplan_meier(CAGE, level=0.9, ax=ax))
    estimate = stats.ecdf(stats.CensoredData(CAGE.failures, right=CAGE.suspensions)).sf
    with pytest.warns(RuntimeWarning, match="undefined"):  # before the first failure
        reference = estimate.confidence_interval(0.9, method="log-log")
    assert low[1:] == pytest.approx(reference.low.evaluate(ages[1:]))
    assert high[2:] == pytest.approx(reference.high.evaluate(ages[1:-1]))  # the step before
    assert 0.7 < ax.get_ylim()[0] < low.min()


def test_grouped_data_fall_straight_across_each_interval(ax):
    plots.kaplan_meier(rt.datasets.grouped_failures.data, ax=ax)
    assert np.interp([500, 1000, 3000, 7000], *line(ax, "estimate")) == pytest.approx(
        [0.75, 0.5, 0.2, 0]
    )


def test_each_unit_has_a_line_and_a_mark_of_how_it_ended(ax):
    data = rt.LifeData(failures=[30, 10], suspensions={30: 2}, intervals=[(5, 20), (None, 8)])
    plots.timelines(data, ax=ax)
    working, unseen = ([s.tolist() for s in mark.get_segments()] for mark in ax.collections)
    assert [end for _, end in working] == [[0, 1], [10, 2], [5, 3], [30, 4], [30, 5], [30, 6]]
    assert unseen == [[[0, 1], [8, 1]], [[5, 3], [20, 3]]]
    assert line(ax, "Failed").tolist() == [[10, 30], [2, 4]]
    assert line(ax, "Still working").tolist() == [[30, 30], [5, 6]]


def test_a_fleet_shows_its_few_failures_and_says_how_many_units_are_drawn(ax):
    ages, ranks = line(plots.timelines(CAGE, ax=ax), "Failed")
    assert ages.tolist() == [230, 334, 423, 990, 1009, 1510]
    assert ranks[:2].tolist() == [288 + 148 + 1, 288 + 148 + 124 + 2]
    assert ax.get_ylabel() == "Unit (56 of 1,703 drawn)"
