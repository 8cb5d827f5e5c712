"""A demo in a real JupyterLab, with a real kernel behind it."""

import json
import os
import secrets
import subprocess
import sys
import time

import nbformat
import numpy as np
import pytest
from nbformat.v4 import new_code_cell, new_notebook
from playwright.sync_api import expect

from tests.demos.reading import reliability_curve
from tests.site.visiting import Visit

PATIENCE = 180  # seconds; a busy machine starts JupyterLab slowly


@pytest.fixture
def lab(tmp_path):
    """The address and token of a JupyterLab on this machine that serves ``demo.ipynb``."""
    cell = new_code_cell('from relteach import demos\ndemos.show("weibull_explorer")')
    kernel = {"name": "python3", "display_name": "Python 3"}
    notebook = new_notebook(cells=[cell], metadata={"kernelspec": kernel})
    nbformat.write(notebook, tmp_path / "demo.ipynb")
    private = {
        f"JUPYTER_{kind}_DIR": str(tmp_path / kind) for kind in ("CONFIG", "DATA", "RUNTIME")
    }
    token = secrets.token_hex()
    options = [
        "--no-browser",
        "--allow-root",
        "--ip=127.0.0.1",
        "--port=0",
        f"--IdentityProvider.token={token}",
        "--LabApp.expose_app_in_browser=True",
        "--LabApp.news_url=None",
        "--LabApp.extension_manager=readonly",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    log = tmp_path / "lab.log"
    with log.open("wb") as output:
        server = subprocess.Popen(
            [sys.executable, "-m", "jupyterlab", *options],
            cwd=tmp_path,
            env=os.environ | private,
            stdout=output,
            stderr=output,
        )
    try:
        deadline = time.monotonic() + PATIENCE
        while "is running at" not in (said := log.read_text(encoding="utf-8")) or not (
            found := [p for p in (tmp_path / "RUNTIME").glob("jpserver-*.json") if p.stat().st_size]
        ):
            assert server.poll() is None and time.monotonic() < deadline, said
            time.sleep(0.2)
        yield f"http://127.0.0.1:{json.loads(found[0].read_bytes())['port']}/", token
    finally:
        server.terminate()
        server.wait(PATIENCE)


def test_a_slider_in_jupyterlab_redraws_the_curve(browser, lab):
    address, token = lab
    with Visit(browser, address) as visit:
        page = visit.page
        page.goto(f"{address}lab/tree/demo.ipynb?token={token}")
        page.wait_for_function(
            "window.jupyterapp?.shell.currentWidget?.sessionContext?.kernelDisplayStatus == 'idle'"
        )
        page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
        demo = page.locator(".rt-demo")
        expect(demo).to_contain_text("8.86 h", timeout=PATIENCE * 1000)  # 10 Γ(3/2)

        page.locator(".widget-slider [role=slider]").first.press("ArrowRight")
        expect(demo).to_contain_text("8.87 h", timeout=PATIENCE * 1000)  # 10 Γ(7/5)
        t, drawn = reliability_curve(demo)
        assert drawn == pytest.approx(np.exp(-((t.clip(0) / 10) ** 2.5)), abs=3e-3)
        assert visit.outside == []
