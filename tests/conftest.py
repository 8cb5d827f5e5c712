"""Fixtures for the whole suite."""

import os

import pytest

from relteach.publishing.chromium import find_chromium


@pytest.fixture(scope="session")
def browser():
    """The system's Chromium, driven by Playwright. Without one a test skips, except in CI.

    Playwright keeps an event loop running in this thread from the first use until the session
    ends, so ``asyncio.run`` cannot be called here afterwards.
    """
    from playwright.sync_api import sync_playwright

    executable = find_chromium()
    if executable is None:
        reason = "no Chromium or Chrome was found; install one, or name it in RELTEACH_CHROMIUM"
        if os.environ.get("CI") == "true":
            pytest.fail(reason)
        pytest.skip(reason)
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=executable)
        yield chromium
        chromium.close()
