"""Handing answers to the grader. These run in the student's process, between their cells."""

from __future__ import annotations

import json
import sys
from typing import Any

from IPython.display import display

from relteach.answers import Plot, Unreadable
from relteach.answers.figures import last_drawn
from relteach.homework.homework import answer_in, kind_from

_missing: dict[str, tuple[dict[str, Any], Any]] = {}  # the request, and a figure drawn for it


def hand_over(request: str) -> None:
    """Display one answer as JSON. The request names the part, its form and any probe inputs."""
    asked, figure = json.loads(request), last_drawn()
    if not _display(asked, sys._getframe(1).f_globals.get(asked["name"])):
        _missing[asked["name"]] = asked, figure


def second_look(name: str) -> None:
    """Try again, at the end of the notebook, for an answer that was not usable in its place."""
    if name in _missing:
        asked, figure = _missing.pop(name)
        value = sys._getframe(1).f_globals.get(name)
        kind = kind_from(asked["form"])
        if isinstance(kind, Plot):
            value = answer_in(kind, value, figure or last_drawn())
        _display(asked, value)


def _display(request: dict[str, Any], value: Any) -> bool:
    """Returns whether the answer can be read."""
    kind = kind_from(request["form"])
    captured = kind.capture(value, request["cases"])
    display({request["type"]: {"answer": captured}}, raw=True)
    try:
        kind.read(captured)
    except Unreadable:
        return False
    return True
