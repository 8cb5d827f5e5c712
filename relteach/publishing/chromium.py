"""Finding a Chromium that is already on this computer."""

from __future__ import annotations

import os
import shutil

VARIABLE = "RELTEACH_CHROMIUM"

_USUAL_PLACES = (
    "chromium",
    "chromium-browser",
    "google-chrome",
    "microsoft-edge",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    "/Applications/Chromium.app/Contents/MacOS/Chromium",
    "/Applications/Microsoft Edge.app/Contents/MacOS/Microsoft Edge",
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
    r"C:\Program Files (x86)\Microsoft\Edge\Application\msedge.exe",
)


def find_chromium() -> str | None:
    """The program named in ``RELTEACH_CHROMIUM``, or else Chromium, Chrome or Edge, if found."""
    named = os.environ.get(VARIABLE)
    candidates = (named,) if named else _USUAL_PLACES
    return next(filter(None, map(shutil.which, candidates)), None)
