"""The two ways the grader starts a keeper."""

from __future__ import annotations

import contextlib
import json
import socket
import subprocess
import sys
import threading
from collections.abc import Sequence
from pathlib import Path

from relteach.grading.execution.driver import START_SECONDS, start_failure
from relteach.grading.execution.environment import clean_environment, python_command
from relteach.grading.execution.protections import sentences


def _start(module: str, stdin: int, stdout: int) -> subprocess.Popen[bytes]:
    """In a session of its own, so that Ctrl-C reaches only the grader, which then stops it."""
    try:
        return subprocess.Popen(
            python_command(module),
            stdin=stdin,
            stdout=stdout,
            stderr=subprocess.DEVNULL,
            env=clean_environment(),
            start_new_session=True,
            creationflags=0x200 if sys.platform == "win32" else 0,  # a new process group
        )
    except OSError as error:
        raise start_failure(error) from error


class PlainLauncher:
    """A new interpreter for each run. Works everywhere and confines nothing."""

    def __init__(self) -> None:
        self.missing_protections = sentences()
        self.layers: list[str] = []

    def launch(self, orders: int, events: int) -> None:
        threading.Thread(target=_start("keeper", orders, events).wait, daemon=True).start()

    def close(self) -> None:
        pass


class ForkLauncher:
    """Asks a fork server for each keeper. Linux only."""

    def __init__(self, *, warm: bool, hidden: Sequence[Path], layers: Sequence[str]) -> None:
        paths = [str(path.resolve()) for path in hidden]
        self._settings = {"warm": warm, "hidden": paths, "layers": list(layers)}
        self._lock = threading.Lock()
        self.layers, self.missing_protections = self._start_server()

    def _start_server(self) -> tuple[list[str], list[str]]:
        self._socket, theirs = socket.socketpair(socket.AF_UNIX, socket.SOCK_SEQPACKET)
        with theirs:
            self._server = _start("server", theirs.fileno(), subprocess.DEVNULL)
        try:
            self._socket.settimeout(START_SECONDS)
            self._socket.send(json.dumps(self._settings).encode())
            reply = json.loads(self._socket.recv(65536) or '{"failed": "it died"}')
        except OSError as error:
            reply = {"failed": error}
        except BaseException:
            self.close()
            raise
        if "failed" in reply:
            self.close()
            raise start_failure(reply["failed"])
        return reply["layers"], reply["missing"]

    def launch(self, orders: int, events: int) -> None:
        with self._lock:
            with contextlib.suppress(OSError):
                socket.send_fds(self._socket, [b"."], [orders, events])
                return
            self.close()  # the server has died, perhaps for lack of memory
            if self._start_server()[0] != self.layers:
                self.close()
                raise start_failure("its confinement has changed")
            socket.send_fds(self._socket, [b"."], [orders, events])

    def close(self) -> None:
        self._socket.close()
        self._server.terminate()
        try:
            self._server.wait(30)
        except subprocess.TimeoutExpired:
            self._server.kill()
