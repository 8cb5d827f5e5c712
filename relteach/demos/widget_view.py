"""A demo in a notebook: ipywidgets controls call its function, and only the marks are sent."""

from __future__ import annotations

from html import escape
from pathlib import Path

import anywidget
import ipywidgets
import traitlets

from relteach.demos.controls import Control
from relteach.demos.demo import Demo, Frame

_STATIC = Path(__file__).parent / "static"


class Picture(anywidget.AnyWidget):
    """A demo's panels and readouts, drawn once; ``slots`` holds the parts that change."""

    _esm = (_STATIC / "widget.js").read_text(encoding="utf-8")
    _css = (_STATIC / "rt-demo.css").read_text(encoding="utf-8")
    html = traitlets.Unicode().tag(sync=True)
    slots = traitlets.List(traitlets.Unicode()).tag(sync=True)


def widget(demo: Demo) -> ipywidgets.VBox:
    """The demo's title, its controls and its picture, wired together."""
    controls = [_control(control) for control in demo.controls.values()]
    first = demo.frame(demo.start)
    picture = Picture(html=demo.picture(first), slots=_joined(first))

    def redraw(_change: object) -> None:
        picture.slots = _joined(demo.frame([int(control.value) for control in controls]))

    for control in controls:
        control.observe(redraw, names="value")
    return ipywidgets.VBox([ipywidgets.HTML(f"<b>{escape(demo.title)}</b>"), *controls, picture])


def _joined(frame: Frame) -> list[str]:
    return ["".join(fragments) for fragments in frame]


def _control(control: Control) -> ipywidgets.ValueWidget:
    """A widget whose value is the control's position."""
    layout = {"width": "100%", "max_width": "36em"}
    if control.kind == "toggle":
        return ipywidgets.Checkbox(
            value=bool(control.start), description=control.label, indent=False, layout=layout
        )
    kind = ipywidgets.Dropdown if control.kind == "choice" else ipywidgets.SelectionSlider
    return kind(
        options=[(text, position) for position, text in enumerate(control.texts)],
        value=control.start,
        description=control.label,
        style={"description_width": "12em"},
        layout=layout,
    )
