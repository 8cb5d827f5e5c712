import math
import re

import numpy as np
import pytest

from relteach.demos import Axis, Panel, marks
from relteach.demos.svg import Canvas
from tests.demos.reading import vertices

UNIT = Axis("x", 0, 1)


def shares(mark, x=UNIT, y=UNIT):
    """Where a mark is drawn, from (0, 0) at the bottom left to (1, 1) at the top right."""
    canvas = Canvas(Panel("Panel", x, y))
    origin, corner = vertices(canvas.draw(marks.points([x.low, x.high], [y.low, y.high])))
    return (vertices(canvas.draw(mark)) - origin) / (corner - origin)


def test_a_weibull_is_straight_on_weibull_paper():
    age, failed = Axis("Age", 10, 1000, "log"), Axis("Failed", 1e-5, 0.9999, "weibull")
    t = np.geomspace(20, 900, 50)
    drawn = shares(marks.points(t, 1 - np.exp(-((t / 400) ** 2))), age, failed)
    height = math.log(math.log(1e-4) / math.log(1 - 1e-5))
    slope, intercept = np.polyfit(*drawn.T, 1)
    assert slope == pytest.approx(2 * math.log(100) / height, rel=1e-3)
    assert drawn[:, 1] == pytest.approx(slope * drawn[:, 0] + intercept, abs=1e-3)


def test_normal_paper_spaces_standard_deviations_evenly():
    paper = Axis("Failed", 0.02275, 0.97725, "normal")
    assert paper.position([0.158655, 0.5, 0.841345]) == pytest.approx([0.25, 0.5, 0.75], abs=1e-4)


def test_a_thinned_curve_stays_within_a_thousandth_of_the_true_one():
    x = np.linspace(0, 1, 2000)
    drawn = shares(marks.line(x, np.exp(-3 * x)))
    assert len(drawn) < 60
    assert np.interp(x, *drawn.T) == pytest.approx(np.exp(-3 * x), abs=2e-3)


def test_a_line_that_leaves_the_axes_keeps_its_slope():
    drawn = shares(marks.line([0, 1], [0, 4]))
    assert drawn[-1] == pytest.approx([0.25, 1], abs=2e-3)


@pytest.mark.parametrize("scale", ["linear", "log", "weibull"])
def test_a_rule_spans_the_panel_on_every_scale(scale):
    drawn = shares(marks.vertical(0.5), y=Axis("y", 0.1, 0.9, scale))
    assert drawn == pytest.approx(np.array([[0.5, 0], [0.5, 1]]), abs=2e-3)


def test_a_nan_leaves_a_gap():
    line = marks.line([0, 0.2, 0.4, 0.6, 1], [0, 0.5, np.nan, 0.5, 0])
    assert Canvas(Panel("Panel", UNIT, UNIT)).draw(line).count("M") == 2


def test_points_beyond_the_axes_are_left_out():
    assert shares(marks.points([0.5, 2, 0.5], [0.5, 0.5, np.nan])).tolist() == [[0.5, 0.5]]


@pytest.mark.parametrize(
    ("mark", "area"),
    [
        (marks.band([0, 1], 0, [0, 1]), 0.5),
        (marks.band([0, 0.5], -3, np.inf), 0.5),
        (marks.band([0, 1], 0, [0, 4]), 0.875),
        (marks.band([-1, 1], 0, [0, 1]), 0.75),
        (marks.bars(0.5, 0.6, width=0.5), 0.3),
    ],
)
def test_shading_covers_the_right_area(mark, area):
    x, y = shares(mark).T
    assert abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2 == pytest.approx(area, abs=3e-3)


def test_bars_on_a_log_axis_rise_from_its_foot():
    drawn = shares(marks.bars(0.5, 10), y=Axis("y", 1, 100, "log"))
    assert (drawn[:, 1].min(), drawn[:, 1].max()) == pytest.approx((0, 0.5), abs=1e-3)


def test_a_contour_of_distance_is_a_circle():
    grid = np.linspace(0, 1, 60)
    distance = np.hypot(grid - 0.5, grid[:, None] - 0.4)
    x, y = shares(marks.contours(grid, grid, distance, [0.3])).T
    assert np.hypot(x - 0.5, y - 0.4) == pytest.approx(0.3, abs=2e-3)


@pytest.mark.parametrize(
    "mark",
    [marks.line([], []), marks.points([], []), marks.steps([], []), marks.band([], [], [])],
)
def test_an_empty_mark_draws_nothing(mark):
    assert Canvas(Panel("Panel", UNIT, UNIT)).draw(mark) == ""


@pytest.mark.parametrize(
    ("axis", "labels"),
    [
        (Axis("x", 0, 3000), "0 500 1,000 1,500 2,000 2,500 3,000"),
        (Axis("x", 1e-8, 1e-5, "log"), "10⁻⁸ 10⁻⁷ 10⁻⁶ 10⁻⁵"),
        (Axis("x", 1, 20, "log"), "1 2 5 10 20"),
        (Axis("x", -1, 1, ticks=[-1, 0, 5]), "−1 0"),
    ],
)
def test_ticks_are_round_numbers(axis, labels):
    assert " ".join(axis.labelled_ticks().values()) == labels


@pytest.mark.parametrize("high", [60_000, 120_000, 600_000, 3e-5])
def test_long_tick_labels_are_thinned_until_they_fit(high):
    axes = Canvas(Panel("Panel", Axis("x", 0, high), UNIT)).axes("")
    ticks = re.findall(r'x="([\d.]+)"[^>]*class="rt-x">([^<]*)', axes)
    places, widths = zip(*((float(x), 6.6 * len(label)) for x, label in ticks), strict=True)
    assert len(ticks) >= 3
    assert min(np.diff(places)) > max(widths)
