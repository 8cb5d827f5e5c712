"""Serving a folder on this machine, and visiting it in a browser that may go nowhere else."""

import re
import threading
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer


class _Quiet(SimpleHTTPRequestHandler):
    def log_message(self, *args):
        pass


@contextmanager
def serve(folder):
    """The address at which ``folder`` is served."""
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(_Quiet, directory=folder)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/"
        finally:
            server.shutdown()


class Visit:
    """A browser tab that records its errors, and stops and records requests outside ``address``."""

    def __init__(self, browser, address, **options):
        self.outside, self.errors = [], []
        self.page = browser.new_page(**options)
        self.page.set_default_timeout(180_000)
        self.page.route(re.compile(f"^(?!{re.escape(address)}|blob:|data:)"), self._refuse)
        self.page.on("pageerror", lambda error: self.errors.append(str(error)))
        self.page.on("console", self._note)

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self.page.close()

    def read(self, url):
        """Open a page of the book, and wait until its maths is set."""
        self.page.goto(url)
        self.page.evaluate("async () => { await window.MathJax?.startup?.promise }")
        self.page.evaluate("async () => { await document.fonts.ready }")

    def _refuse(self, route):
        self.outside.append(route.request.url)
        route.abort()

    def _note(self, message):
        if message.type == "error":
            self.errors.append(f"{message.text} ({message.location['url']})")
