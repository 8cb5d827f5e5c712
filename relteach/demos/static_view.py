"""A demo on a page with no kernel: every frame is computed now, and a script swaps them."""

from __future__ import annotations

import itertools
import json
import math
import os
from html import escape

from relteach.demos.controls import Control
from relteach.demos.demo import Demo

MAX_FRAMES = 1500
MAX_PAGE_BYTES = 2_000_000
SITE_VARIABLE = "RELTEACH_STATIC"


def building_site() -> bool:
    """Whether this code is being run for the static site, where no kernel will answer a widget."""
    return os.environ.get(SITE_VARIABLE) == "1"


def static_html(demo: Demo) -> str:
    """The demo as one self-contained element, showing its first frame until the script runs."""
    controls = "".join(_control(control) for control in demo.controls.values())
    # The data sit inside a script element, which "</script" or "<!--" in them would upset.
    data = _frames(demo).replace("</", r"<\/").replace("<!", r"\u003c!")
    return (
        f'<div class="rt-demo" role="group" aria-label="{escape(demo.title)}">'
        f'<p class="rt-title">{escape(demo.title)}</p><div class="rt-controls">{controls}</div>'
        f"{demo.picture(demo.frame(demo.start))}"
        f'<script type="application/json">{data}</script></div>'
    )


def _frames(demo: Demo) -> str:
    """Every frame as JSON. Frames have much in common, so each fragment is stored once."""
    sizes = [len(control.values) for control in demo.controls.values()]
    if math.prod(sizes) > MAX_FRAMES:
        raise ValueError(
            f"the demo {demo.title!r} has {' × '.join(map(str, sizes))} = {math.prod(sizes):,} "
            f"settings, and the site holds at most {MAX_FRAMES:,}: give its controls fewer values"
        )
    numbers: dict[str, int] = {}
    frames = [
        [[numbers.setdefault(part, len(numbers)) for part in slot] for slot in demo.frame(setting)]
        for setting in itertools.product(*map(range, sizes))
    ]
    texts = [control.texts for control in demo.controls.values()]
    data = {"texts": texts, "fragments": list(numbers), "frames": frames}
    return json.dumps(data, ensure_ascii=False, separators=(",", ":"))


def _control(control: Control) -> str:
    label, start = f"<span>{escape(control.label)}</span>", control.start
    if control.kind == "toggle":
        box = f'<input type="checkbox"{" checked" * start}>'
        return f'<label class="rt-toggle">{box}{label}</label>'
    if control.kind == "choice":
        options = "".join(
            f"<option{' selected' * (position == start)}>{escape(text)}</option>"
            for position, text in enumerate(control.texts)
        )
        return f"<label>{label}<select>{options}</select></label>"
    shown, room = escape(control.texts[start]), max(map(len, control.texts)) + 1
    return (
        f'<label>{label}<input type="range" min="0" max="{len(control.texts) - 1}" '
        f'value="{start}" aria-valuetext="{shown}">'
        f'<span class="rt-value" style="width: {room}ch" aria-hidden="true">{shown}</span></label>'
    )
