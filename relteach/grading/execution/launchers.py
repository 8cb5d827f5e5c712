"""The two ways the grader starts a keeper."""

from __future__ import annotations

import subprocess
import sys
import threading

from relteach.grading.execution.environment import clean_environment, python_command
from relteach.grading.execution.job import ExecutionError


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
        raise ExecutionError(
            f"Python could not be started to run the notebooks ({error}). Try fewer --jobs."
        ) from error


class PlainLauncher:
    """A new interpreter for each run. Works everywhere and confines nothing."""

    def __init__(self) -> None:
        self.missing_protections = ["Student code is not confined."]

    def launch(self, orders: int, events: int) -> None:
        threading.Thread(target=_start("keeper", orders, events).wait, daemon=True).start()

    def close(self) -> None:
        pass
