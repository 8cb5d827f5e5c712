import json

import pytest
from bs4 import BeautifulSoup

from relteach import demos
from relteach.demos import Axis, Choice, Demo, Panel, Scene, Slider, Toggle, marks
from relteach.demos.static_view import static_html
from relteach.demos.widget_view import widget

PANEL = Panel("Wear", Axis("Age", 0, 10), Axis("Depth", 0, 100))


def wear(rate=1, start=0, doubled=False):
    depth = start + 10 * rate * (2 if doubled else 1)
    return Scene({PANEL: [marks.line([0, 10], [start, depth])]}, {"Depth": f"{depth} mm"})


def declare(scene=wear, title="Wear", **controls):
    controls = controls or {
        "rate": Slider("Rate", [1, 2, 3], start=2),
        "start": Choice("Start", {"new": 0, "used": 5}),
        "doubled": Toggle("Doubled"),
    }
    return Demo(title=title, description="Depth.", controls=controls, panels=[PANEL], scene=scene)


def test_the_widgets_call_the_function():
    _, rate, start, doubled, picture = widget(declare()).children
    assert "20 mm" in picture.slots[-1]
    rate.label, start.label, doubled.value = "3", "used", True
    assert "65 mm" in picture.slots[-1]


def test_the_page_holds_a_frame_for_each_setting_with_the_last_control_fastest():
    data = json.loads(BeautifulSoup(static_html(declare()), "html.parser").script.string)
    readouts = [data["fragments"][frame[-1][0]] for frame in data["frames"]]
    depths = [10, 20, 15, 25, 20, 40, 25, 45, 30, 60, 35, 65]
    assert readouts == [f"<div><dt>Depth</dt><dd>{depth} mm</dd></div>" for depth in depths]


def test_words_stay_words():
    words = 'a < b & "c" </script><!--'

    def scene(rate):
        drawn = [marks.text(1, 1, words), marks.line([0, 1], [0, rate], label=words)]
        return Scene({PANEL: drawn}, {words: words})

    demo = declare(scene, title=words, rate=Choice(words, {words: 1, "other": 2}))
    page = BeautifulSoup(static_html(demo), "html.parser")
    assert json.loads(page.script.extract().string)["texts"] == [[words, "other"]]
    assert page.get_text().count(words) == 7
    assert page.div["aria-label"] == words


def test_too_many_settings_are_refused_before_any_is_drawn():
    many = Slider("Many", range(40), start=0)
    with pytest.raises(ValueError, match="40 × 40 = 1,600 settings"):
        static_html(declare(lambda **_: pytest.fail("drawn"), rate=many, start=many))


def test_an_error_in_a_scene_names_the_setting():
    demo = declare(lambda rate: wear(1 / rate), rate=Slider("Rate", [0, 1], start=1))
    with pytest.raises(ZeroDivisionError) as caught:
        static_html(demo)
    assert caught.value.__notes__ == ["in the demo 'Wear', with {'rate': 0}"]


@pytest.mark.parametrize(
    ("slip", "message"),
    [
        (lambda: Slider("Rate", [1, 2], start=5), "cannot start at 5: choose from 1, 2"),
        (lambda: Slider("Rate", [1, 1], start=1), "all different"),
        (lambda: Axis("Age", 0, 10, "log"), "stay above 0"),
        (lambda: Axis("Age", 0, 10, "ln"), "not one of linear, log"),
        (lambda: marks.line(0, 0, colour="pink"), "not one of blue"),
        (lambda: demos.show("wiebull"), "no demo called 'wiebull'.*weibull_explorer"),
        (lambda: static_html(declare(lambda **_: Scene({}, {"Depth": 1.5}))), "format it"),
    ],
)
def test_a_slip_in_a_declaration_is_explained(slip, message):
    with pytest.raises((ValueError, TypeError), match=message):
        slip()
