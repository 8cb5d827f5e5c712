"""The Linux calls that Python's ``os`` module lacks."""

from __future__ import annotations

import contextlib
import ctypes
import os
import signal
import struct
from pathlib import Path

_LIBC = ctypes.CDLL(None, use_errno=True)
_LIBC.syscall.restype = ctypes.c_long

PR_SET_PDEATHSIG = 1
PR_SET_DUMPABLE = 4
PR_SET_SECCOMP = 22
PR_SET_CHILD_SUBREAPER = 36
PR_SET_NO_NEW_PRIVS = 38


def call(function: str, *arguments: int | bytes | os.PathLike[str] | str | None) -> int:
    """Call a C library function, raising ``OSError`` when it fails."""
    converted = [
        ctypes.c_long(item or 0) if item is None or isinstance(item, int) else os.fsencode(item)
        for item in arguments
    ]
    result: int = getattr(_LIBC, function)(*converted)
    if result < 0:
        code = ctypes.get_errno()
        raise OSError(code, f"{function}: {os.strerror(code)}")
    return result


def prctl(option: int, value: int, argument: bytes | None = None) -> None:
    call("prctl", option, value, argument, 0, 0)


def die_with_parent() -> None:
    prctl(PR_SET_PDEATHSIG, signal.SIGKILL)


def drop_capabilities() -> None:
    """Give up root's powers. With no-new-privileges set, no program can bring them back."""
    version_3 = 0x20080522
    call("capset", struct.pack("Ii", version_3, 0), bytes(24))


def use_huge_pages() -> None:
    """Gather this process's heap into 2 MB pages, which makes forking cheaper (Linux 6.1 on)."""
    size, collapse = 2 << 20, 25
    for line in Path("/proc/self/maps").read_bytes().splitlines():
        span, access, _, _, _, *name = line.split()
        if access == b"rw-p" and name in ([], [b"[heap]"]):
            start, end = (int(address, 16) for address in span.split(b"-"))
            for page in range(start + -start % size, end - size + 1, size):
                with contextlib.suppress(OSError):
                    call("madvise", page, size, collapse)
