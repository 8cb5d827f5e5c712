"""Panels and marks as SVG. Colours are classes, so that the page's theme decides them."""

from __future__ import annotations

from html import escape

import numpy as np
from matplotlib.path import Path

from relteach.demos.axes import Floats, Panel
from relteach.demos.marks import Mark

WIDTH, HEIGHT = 340, 232
TOP, BOTTOM, RIGHT = 28, 190, 322
_LETTER = 6.6  # width of a digit at the style sheet's font size

# Marks are drawn in tenths of a unit, which keeps their paths to short whole numbers.
_FINE = 10
_MARGIN = 4  # a marker on the edge of the axes is drawn whole
_FAR = 1e6  # stands in for infinity, in widths of the axes
_MARKERS = {
    "dot": "h0",
    "ring": "m-35 0a35 35 0 1 0 70 0a35 35 0 1 0-70 0",
    "cross": "m-35-35l70 70m0-70l-70 70",
}


class Canvas:
    """One panel's drawing area."""

    def __init__(self, panel: Panel) -> None:
        self.panel = panel
        self._y_ticks = panel.y.labelled_ticks()
        longest = max(map(len, self._y_ticks.values()), default=0)
        self.left = round(26 + _LETTER * max(longest, 4))
        self._width, self._height = _FINE * (RIGHT - self.left), _FINE * (BOTTOM - TOP)

    def axes(self, marks: str) -> str:
        """The whole panel, with ``marks`` in the slot that the controls will refill."""
        panel, left = self.panel, self.left
        grid, labels = [], []
        for tick, label in self._x_ticks().items():
            x = left + (RIGHT - left) * panel.x.position(tick)
            grid.append(f"M{x:.1f} {TOP}V{BOTTOM}")
            x = np.minimum(x, WIDTH - _LETTER * len(label) / 2)  # keep the last label on the panel
            labels.append(_text(x, BOTTOM + 17, label, "middle", 'class="rt-x"'))
        for tick, label in self._y_ticks.items():
            y = BOTTOM - (BOTTOM - TOP) * panel.y.position(tick)
            grid.append(f"M{left} {y:.1f}H{RIGHT}")
            labels.append(_text(left - 6, y + 4, label, "end", 'class="rt-y"'))
        labels += [
            _text(left, 16, panel.title, "start", 'class="rt-heading"'),
            _text((left + RIGHT) / 2, HEIGHT - 7, panel.x.label, "middle"),
            _text(-(TOP + BOTTOM) / 2, 12, panel.y.label, "middle", 'transform="rotate(-90)"'),
        ]
        name = escape(f"{panel.title}: {panel.y.label} against {panel.x.label}")
        pad = _FINE * _MARGIN
        return (
            f'<svg viewBox="0 0 {WIDTH} {HEIGHT}" role="img" aria-label="{name}">'
            f'<path class="rt-grid" d="{"".join(grid)}"/>'
            f'<path class="rt-spine" d="M{left} {TOP}V{BOTTOM}H{RIGHT}"/>{"".join(labels)}'
            f'<svg x="{left - _MARGIN}" y="{TOP - _MARGIN}" width="{RIGHT - left + 2 * _MARGIN}" '
            f'height="{BOTTOM - TOP + 2 * _MARGIN}" '
            f'viewBox="{-pad} {-pad} {self._width + 2 * pad} {self._height + 2 * pad}">'
            f'<g class="rt-marks" data-slot>{marks}</g></svg></svg>'
        )

    def draw(self, mark: Mark) -> str:
        """One mark as an SVG element; nothing if it lies outside the axes."""
        xy = self._place(mark)
        box = np.array([self._width, self._height])
        if mark.kind == "line":
            outline = _trace(xy, clip=(0, 0, self._width, self._height))
        elif mark.kind in ("area", "bars"):
            outline = _trace(_press_into(xy, box), clip=None)
        else:
            inside = xy[((xy > -1) & (xy < box + 1)).all(axis=1)].round().astype(int).tolist()
            if mark.kind == "text":
                return "".join(self._words(x, y, mark) for x, y in inside)
            outline = "".join(f"M{x} {y}{_MARKERS[mark.kind]}" for x, y in inside)
        return f'<path class="{_classes(mark)}" d="{outline}"/>' if outline else ""

    def _x_ticks(self) -> dict[float, str]:
        """The ticks, with fewer of them if their labels would touch."""
        ticks = list(self.panel.x.labelled_ticks().items())
        while self.panel.x.ticks is None and len(ticks) > 3:
            places = (RIGHT - self.left) * self.panel.x.position([tick for tick, _ in ticks])
            widths = _LETTER * np.array([len(label) + 1 for _, label in ticks])
            if (np.diff(places) >= (widths[:-1] + widths[1:]) / 2).all():
                break
            ticks = ticks[::2]
        return dict(ticks)

    def _place(self, mark: Mark) -> Floats:
        given = np.column_stack([mark.x, mark.y])
        shares = np.column_stack([self.panel.x.position(mark.x), self.panel.y.position(mark.y)])
        # An infinite value is off the end of every scale, even one that cannot take it.
        shares = np.where(np.isinf(given), given, shares).clip(-_FAR, _FAR)
        return shares * (self._width, -self._height) + (0, self._height)

    def _words(self, x: int, y: int, mark: Mark) -> str:
        fits = x + _FINE * _LETTER * len(mark.words) < self._width
        side, shift = ("start", 60) if fits or x < self._width / 2 else ("end", -60)
        return _text(x + shift, max(y - 50, 100), mark.words, side, f'class="rt-{mark.colour}"')


def legend_entry(mark: Mark) -> str:
    """A sample of the mark, then its label."""
    shapes = {"line": "M10 60H230", "area": "M20 10H220V110H20z", "bars": "M60 10H180V110H60z"}
    sample = shapes.get(mark.kind) or f"M120 60{_MARKERS[mark.kind]}"
    return (
        '<span><svg class="rt-marks" viewBox="0 0 240 120" aria-hidden="true">'
        f'<path class="{_classes(mark)}" d="{sample}"/></svg>{escape(mark.label)}</span>'
    )


def _classes(mark: Mark) -> str:
    style = "" if mark.style == "solid" else f" rt-{mark.style}"
    return f"rt-{mark.kind} rt-{mark.colour}{style}"


def _text(x: float | Floats, y: float | Floats, words: str, anchor: str, more: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" {more}>{escape(words)}</text>'


def _press_into(xy: Floats, box: Floats) -> Floats:
    """An outline flattened against the box's sides, with a corner added wherever it crosses one."""
    for axis, side in ((0, 0), (0, box[0]), (1, 0), (1, box[1])):
        beyond = xy[:, axis] - side
        (before,) = np.nonzero(beyond[:-1] * beyond[1:] < 0)
        if before.size:
            share = beyond[before] / (beyond[before] - beyond[before + 1])
            corners = xy[before] + share[:, None] * (xy[before + 1] - xy[before])
            xy = np.insert(xy, before + 1, corners, axis=0)
    return xy.clip(0, box)


def _trace(xy: Floats, clip: tuple[int, int, int, int] | None) -> str:
    """Path data for the points, less those too near the line to be seen."""
    path = Path(xy)
    path.simplify_threshold = 0.1 * _FINE
    path = path.cleaned(remove_nans=True, clip=clip, simplify=True)
    vertices = np.rint(path.vertices).astype(int).tolist()
    parts, last_x, last_y = [], 0, 0
    for (x, y), code in zip(vertices, np.asarray(path.codes).tolist(), strict=True):
        if code == 1:  # Path.MOVETO, whose NumPy type is slow to compare
            parts.append(f"M{x} {y}")
        elif code == 2 and (x, y) != (last_x, last_y):  # Path.LINETO
            parts.append(f"l{x - last_x} {y - last_y}")
        last_x, last_y = x, y
    outline = "".join(parts).replace(" -", "-")
    return outline if "l" in outline else ""
