import numpy as np
import pytest
from matplotlib.figure import Figure
from scipy import special

import relteach as rt
from relteach import plots
from tests.strictness import no_warnings

pytestmark = no_warnings


def test_the_six_panels_are_the_rayleighs_closed_forms():
    panels = Figure().subplots(3, 2)
    assert plots.overview(rt.Weibull(shape=2, scale=1), t=(0, 3), unit="h", ax=panels) is panels
    t = panels[0, 0].lines[0].get_xdata()
    assert (t[0], t[-1]) == (0, 3)
    assert {panel.get_ylabel(): panel.lines[0].get_ydata() for panel in panels.flat} == {
        "Density f(t) (1/h)": pytest.approx(2 * t * np.exp(-(t**2))),
        "Unreliability F(t)": pytest.approx(-np.expm1(-(t**2))),
        "Reliability R(t)": pytest.approx(np.exp(-(t**2))),
        "Hazard h(t) (1/h)": pytest.approx(2 * t),
        "Cumulative hazard H(t)": pytest.approx(t**2),
        "Mean residual life (h)": pytest.approx(np.sqrt(np.pi) / 2 * special.erfcx(t)),
    }


@pytest.mark.parametrize(
    "life",
    [
        rt.Exponential(rate=1e-9),
        rt.Normal(mean=0, sd=1e-6),
        rt.Beta(a=0.5, b=0.5),
        rt.Pareto(shape=0.5, scale=1),
        rt.Deterministic(age=5),
        rt.Parallel(rt.Weibull(shape=3, scale=9).shifted(100), rt.Exponential(rate=1)),
    ],
)
def test_the_default_ages_show_most_of_the_fall(ax, life):
    surviving = plots.curve(life, ax=ax).lines[0].get_ydata()
    assert surviving[0] > 0.999 and surviving[-1] < 0.11


def test_an_infinite_spike_runs_off_the_top_but_a_later_curve_hides_no_earlier_one(ax):
    plots.curve(rt.Weibull(shape=0.2, scale=1), "hazard", t=(0, 1), ax=ax)
    assert 1 < ax.get_ylim()[1] < 5 < np.nanmax(ax.lines[0].get_ydata())
    plots.curve(rt.Exponential(rate=8), "hazard", ax=ax)
    plots.curve(rt.Exponential(rate=0.1), "hazard", ax=ax)
    assert ax.get_ylim()[1] > 8


def test_a_mean_that_does_not_exist_is_said_to_be_infinite(ax):
    plots.curve(rt.Pareto(shape=0.5, scale=1), "mrl", ax=ax)
    assert ax.texts[0].get_text() == "Infinite at every age"
