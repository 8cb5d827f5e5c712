"""Finding the layers that work on this host, by trying what they should forbid.

Every attempt is made on a file, listener or process that the probe itself has set up.
"""

from __future__ import annotations

import contextlib
import json
import os
import socket
import subprocess
import sys
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import combinations

from relteach.grading.execution.confinement.sandbox import Sandbox, fork
from relteach.grading.execution.environment import scratch_folder
from relteach.grading.execution.job import Limits
from relteach.grading.execution.protections import sentences
from relteach.grading.execution.protocol import send

Attempts = dict[str, Callable[[], object]]


def strongest(sandbox: Sandbox) -> tuple[Sandbox, list[str]]:
    """The sandbox with as many of its layers as work here, and what it does not prevent."""
    with _targets() as attempts:
        for count in range(len(sandbox.layers), -1, -1):
            for layers in combinations(sandbox.layers, count):
                candidate = replace(sandbox, layers=layers)
                if (possible := _try_in(candidate, attempts)) is not None:
                    return candidate, sentences(possible)
    raise OSError("no child process could be started")


@contextlib.contextmanager
def _targets() -> Iterator[Attempts]:
    outsider = os.getpid()
    with scratch_folder() as folder, contextlib.ExitStack() as stack:
        os.chdir(folder)
        file = folder / "file"
        file.write_bytes(b"private")

        def change_mode() -> None:
            file.chmod(0o700)
            if file.stat().st_mode & 0o777 != 0o700:
                raise PermissionError

        def listener(family: int, kind: int, address: str | tuple[str, int]) -> Callable[[], None]:
            target = address
            with contextlib.suppress(OSError):  # with no loopback here, there is none inside
                server = stack.enter_context(socket.socket(family, kind))
                server.bind(address)
                target = str(folder / address) if isinstance(address, str) else server.getsockname()
                server.listen()
            return lambda: socket.socket(family, kind).connect(target)

        yield {
            "read": file.read_bytes,
            "write": lambda: (folder / "new").write_bytes(b""),
            "truncate": lambda: os.truncate(file, 1),
            "metadata": change_mode,
            "tcp": listener(socket.AF_INET, socket.SOCK_STREAM, ("127.0.0.1", 0)),
            "udp": listener(socket.AF_INET, socket.SOCK_DGRAM, ("127.0.0.1", 0)),
            "local sockets": listener(socket.AF_UNIX, socket.SOCK_STREAM, "s"),
            "signal": lambda: os.kill(outsider, 0),
        }


def _try_in(sandbox: Sandbox, attempts: Attempts) -> list[str] | None:
    """The attempts that succeed in the sandbox, or None if Python cannot run in it."""
    orders, stop = os.pipe()
    answers, events = os.pipe()

    def work() -> None:
        subprocess.run([sys.executable, "-S", "-c", "import os"], check=True, timeout=60)
        possible = []
        for name, attempt in attempts.items():
            with contextlib.suppress(OSError):
                attempt()
                possible.append(name)
        send(events, possible=possible)

    def keep() -> None:
        os.close(stop)
        sandbox.keep(work, Limits(), orders, events)

    keeper = fork(keep)
    os.close(orders)
    os.close(events)
    with os.fdopen(answers, "rb") as lines:
        answer: dict[str, list[str]] = next(
            (json.loads(line) for line in lines if line.strip()), {}
        )
        os.close(stop)
        os.waitpid(keeper, 0)
    return answer.get("possible")
