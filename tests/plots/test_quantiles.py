import json
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import relteach as rt
from relteach import plots
from tests.plots.marks import band, legend, line
from tests.strictness import no_warnings

pytestmark = no_warnings


def test_the_carts_plot_has_the_reference_quantiles_and_line_and_the_order_statistics_band(ax):
    path = Path(__file__).parents[1] / "data" / "worked_examples.json"
    reference = json.loads(path.read_text(encoding="utf-8"))["b-carts-qq"]
    values, i = reference["values"], np.arange(1, 21)
    plots.qq(rt.datasets.carts.data, rt.Weibull(shape=1.99, scale=16.94), level=0.9, ax=ax)
    x, y = line(ax, "points")
    assert x == pytest.approx([values[f"model_quantile_{j}"] for j in i])
    assert y.tolist() == reference["given"]["times"]
    straight = [values["line_slope"], values["line_intercept"]]
    assert np.polyfit(*line(ax, "line"), 1) == pytest.approx(straight)
    for edge, p in zip(band(ax)[1:], (0.05, 0.95), strict=True):
        ages = stats.weibull_min.ppf(stats.beta.ppf(p, i, 21 - i), 1.99, scale=16.94)
        assert edge == pytest.approx(np.polyval(straight, ages))


def test_with_suspensions_a_failure_stands_in_the_middle_of_its_kaplan_meier_step(ax):
    plots.qq(rt.datasets.widgets_in_service.data, rt.Exponential(rate=1), ax=ax)
    assert line(ax, "points")[0] == pytest.approx(-np.log([0.9, 0.7, 0.3]))


def test_with_suspensions_the_band_holds_about_the_share_of_simulated_tests_that_it_claims(ax):
    at_risk = np.array([60, 59, 40, 39, 38, 12, 11, 4])
    ages = 100.0 + np.arange(8)
    withdrawn = dict(zip(ages, at_risk - 1 - np.append(at_risk[1:], 0), strict=True))
    plots.qq(rt.LifeData(failures=ages, suspensions=withdrawn), rt.Exponential(rate=1), ax=ax)
    tests = np.cumsum(np.random.default_rng(0).exponential(1 / at_risk, (20_000, 8)), axis=1)
    on_line = np.polyval(np.polyfit(*line(ax, "line"), 1), tests)
    _, low, high = band(ax)
    assert ((low < on_line) & (on_line < high)).mean(axis=0) == pytest.approx([0.95] * 8, abs=0.025)


def test_tied_quartiles_give_no_line_and_intervals_give_no_band(ax):
    plots.qq(rt.LifeData(intervals={(0, 5): 3}, suspensions=[5]), rt.Exponential(rate=1), ax=ax)
    assert line(ax, "points").ravel() == pytest.approx([np.log(4), 5])
    assert legend(ax)[1:] == ["Observed = model"]
