"""What one move of a demo costs: in a kernel, beside ``interact``, and on the site, in Chromium.

Run with: python benchmarks/demos.py [NAME ...]
"""

from __future__ import annotations

import io
import statistics
import sys
import time
from collections.abc import Callable
from pathlib import Path

import ipywidgets
from matplotlib.figure import Figure
from playwright.sync_api import Page, sync_playwright

from relteach import demos
from relteach.demos.static_view import static_html
from relteach.demos.widget_view import widget
from relteach.publishing.chromium import find_chromium

MOVES = 9
STATIC = Path(demos.__file__).parent / "static"

# Each time covers the script, style and layout, but not painting.
TIME_MOVES = """(moves) => [...Array(moves).keys()].map((move) => {
  const control = document.querySelector(".rt-demo :is(input, select)");
  const start = performance.now();
  if (control.type === "checkbox") control.checked = !control.checked;
  else if (control.type === "range") control.value = move % (+control.max + 1);
  else control.selectedIndex = move % control.length;
  control.dispatchEvent(new Event("input", { bubbles: true }));
  document.body.getBoundingClientRect();
  return performance.now() - start;
})"""


def cpu_ms(control: ipywidgets.ValueWidget, positions: int) -> float:
    """Median CPU time that the control's observers take over one move."""
    times = []
    for _ in range(MOVES):
        start = time.process_time()
        control.value = type(control.value)((control.value + 1) % positions)
        times.append(time.process_time() - start)
    return 1000 * statistics.median(times)


def redraw_with_matplotlib(demo: demos.Demo) -> Callable[[int], None]:
    """The usual way: the same scene as a new figure, saved as the inline backend saves it."""

    def redraw(position: int) -> None:
        chosen = zip(demo.controls.items(), (position, *demo.start[1:]), strict=True)
        scene = demo.scene(**{name: control.values[at] for (name, control), at in chosen})
        rows, columns = (len(demo.panels) + 1) // 2, min(len(demo.panels), 2)
        figure = Figure(figsize=(3.6 * columns, 2.5 * rows))
        for place, panel in enumerate(demo.panels, start=1):
            axes = figure.add_subplot(rows, columns, place)
            axes.set(title=panel.title, xlabel=panel.x.label, ylabel=panel.y.label)
            axes.set(xlim=(panel.x.low, panel.x.high), ylim=(panel.y.low, panel.y.high))
            for mark in scene.marks.get(panel, ()):
                axes.plot(mark.x, mark.y)
        figure.savefig(io.BytesIO(), format="png", bbox_inches="tight")

    return redraw


def in_a_kernel(demo: demos.Demo) -> tuple[float, float]:
    positions = len(next(iter(demo.controls.values())).values)
    ours = cpu_ms(widget(demo).children[1], positions)
    slider = ipywidgets.IntSlider(max=positions - 1)
    ipywidgets.interactive(redraw_with_matplotlib(demo), position=slider)  # what interact builds
    return ours, cpu_ms(slider, positions)


def on_the_site(html: str, page: Page) -> float:
    style, script = ((STATIC / f"rt-demo.{end}").read_text("utf-8") for end in ("css", "js"))
    page.set_content(f"<style>{style}</style><script>{script}</script>{html}")
    times = page.evaluate(TIME_MOVES, 5 * MOVES)
    return statistics.median(times)


def main() -> None:
    rows = []
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=find_chromium()).new_page()
        for name in sys.argv[1:] or demos.names():
            demo = demos.load(name)
            ours, usual = in_a_kernel(demo)  # first, before any cache of the demo's own is full
            start = time.process_time()
            html = static_html(demo)
            build = time.process_time() - start
            rows.append(
                f"{name:28}{ours:10.1f}{usual:12.0f}{usual / ours:7.0f}"
                f"{on_the_site(html, page):9.1f}{len(html.encode()) / 1000:7.0f}{build:9.1f}"
            )
    print(f"\n{'demo':28} kernel ms interact ms  ratio  site ms     kB  build s", *rows, sep="\n")


if __name__ == "__main__":
    main()
