"""Handing answers to the grader. These run in the student's process, between the student's cells."""

from __future__ import annotations

import json
import sys
from typing import Any

from IPython.display import display

from relteach.answers import Unreadable
from relteach.homework.homework import kind_from

_missing: dict[str, dict[str, Any]] = {}


def hand_over(request: str) -> None:
    """Display one answer as JSON. The request names the part, its form and any probe inputs."""
    _display(json.loads(request), sys._getframe(1).f_globals)


def second_look(name: str) -> None:
    """Try again, at the end of the notebook, for an answer that was not usable in its place."""
    if name in _missing:
        _display(_missing.pop(name), sys._getframe(1).f_globals)


def _display(request: dict[str, Any], namespace: dict[str, Any]) -> None:
    kind = kind_from(request["form"])
    captured = kind.capture(namespace.get(request["name"]), request["cases"])
    try:
        kind.read(captured)
    except Unreadable:
        _missing[request["name"]] = request
    display({request["type"]: {"answer": captured}}, raw=True)
