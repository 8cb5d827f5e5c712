"""One battery for every demo in the book. The site's build draws all their other frames."""

import re
from pathlib import Path

import pytest

from relteach import Standby, Weibull, demos
from relteach.demos.gallery import systems_compared

BOOK = Path(__file__).parents[2] / "book"


@pytest.fixture(params=demos.names())
def demo(request):
    return demos.load(request.param)


def test_every_control_changes_the_opening_picture(demo):
    opening = demo.frame(demo.start)
    for index, (name, control) in enumerate(demo.controls.items()):
        settings = (
            (*demo.start[:index], position, *demo.start[index + 1 :])
            for position in range(len(control.values))
        )
        assert any(demo.frame(setting) != opening for setting in settings), name


def test_a_setting_always_gives_the_same_picture(demo):
    opening = demo.frame(demo.start)
    demo.frame([0] * len(demo.controls))
    assert demo.frame(demo.start) == opening


def test_every_panel_opens_with_something_in_it(demo):
    assert all(demo.frame(demo.start)[:-1:2])


def test_no_readout_is_nan_at_either_end(demo):
    controls = demo.controls.values()
    for setting in (demo.start, [0 for _ in controls], [len(c.values) - 1 for c in controls]):
        assert not re.search(r"\bnan\b", "".join(demo.frame(setting)[-1]))


def test_the_book_shows_every_demo():
    text = "".join(page.read_text(encoding="utf-8") for page in BOOK.glob("*.md"))
    assert set(re.findall(r'demos\.show\("(\w+)"\)', text)) == set(demos.names())


@pytest.mark.parametrize("count", [2, 4])
@pytest.mark.parametrize("shape", systems_compared.demo.controls["shape"].values)
def test_the_interpolated_standby_curves_are_within_a_pixel_of_the_integrals(shape, count):
    life = Standby(*[Weibull(shape=shape, scale=1000)] * count)
    reliability, hazard = systems_compared.curves_of(life)
    assert reliability == pytest.approx(life.reliability(systems_compared.AGES), abs=1e-3)
    assert hazard == pytest.approx(life.hazard(systems_compared.LOG_AGES), rel=1e-2, abs=0)
