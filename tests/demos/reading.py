"""Reading a drawn demo back, as a person with a ruler would."""

import re

import numpy as np


def vertices(markup):
    """The points of the first path in some SVG, as absolute coordinates."""
    outline = re.search(r' d="([^"]*)"', markup)[1]
    points = []
    for command, x, y in re.findall(r"([Ml])(-?\d+) ?(-?\d+)", outline):
        origin = points[-1] if command == "l" else (0, 0)
        points.append((origin[0] + int(x), origin[1] + int(y)))
    return np.array(points, dtype=float)


# Where the browser really draws a panel's first curve, in the units of its labelled grid lines.
CURVE_ON_SCREEN = """(panel) => {
  const spot = (path, length) => path.getPointAtLength(length).matrixTransform(path.getScreenCTM());
  const grid = panel.querySelector(".rt-grid"), toScreen = grid.getScreenCTM();
  const scale = (axis, pattern) => {
    const values = [...panel.querySelectorAll(`.rt-${axis}`)].map((tick) => +tick.textContent);
    const lines = [...grid.getAttribute("d").matchAll(pattern)]
      .map(([, x, y]) => new DOMPoint(+x, +y).matrixTransform(toScreen)[axis]);
    const perPixel = (values.at(-1) - values[0]) / (lines.at(-1) - lines[0]);
    return (pixel) => values[0] + (pixel - lines[0]) * perPixel;
  };
  const x = scale("x", /M([\\d.]+) ([\\d.]+)V/g), y = scale("y", /M([\\d.]+) ([\\d.]+)H/g);
  const curve = panel.querySelector("[data-slot] .rt-line.rt-blue");
  return [...Array(41).keys()]
    .map((i) => spot(curve, (curve.getTotalLength() * i) / 40))
    .map((point) => [x(point.x), y(point.y)]);
}"""


def reliability_curve(demo):
    """Ages and reliabilities read off the Weibull explorer, given as a Playwright locator."""
    panel = demo.locator('svg[aria-label^="Reliability"]')
    return np.array(panel.evaluate(CURVE_ON_SCREEN)).T
