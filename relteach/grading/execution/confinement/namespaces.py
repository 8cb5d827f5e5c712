"""A private machine: its own processes, no network, and a file system built from the view."""

from __future__ import annotations

import contextlib
import os
import struct
from pathlib import Path

from relteach.grading.execution.confinement.libc import call
from relteach.grading.execution.confinement.view import DEVICES, View
from relteach.grading.execution.keeper import MOST_FILES

SCRATCH = Path("/relteach-scratch")

NEW_MOUNTS, NEW_IPC, NEW_USERS, NEW_PIDS, NEW_NETWORK = (1 << n for n in (17, 27, 28, 29, 30))
MS_RDONLY, MS_NOSUID, MS_NODEV, MS_NOEXEC = 1, 2, 4, 8
MS_BIND, MS_REC, MS_PRIVATE = 1 << 12, 1 << 14, 1 << 18
_MOUNT_SETATTR, _AT_FDCWD, _AT_RECURSIVE, _MNT_DETACH = 442, -100, 0x8000, 2


def separate_children() -> None:
    """Put the next child, as process 1, and all later ones in a process namespace."""
    user, group = os.geteuid(), os.getegid()
    with contextlib.suppress(PermissionError):
        # Root needs no user namespace, and inside one could not enter other users' folders.
        call("unshare", NEW_PIDS)
        return
    call("unshare", NEW_USERS | NEW_PIDS)
    maps = {"setgroups": "deny", "uid_map": f"{user} {user} 1", "gid_map": f"{group} {group} 1"}
    for name, text in maps.items():
        Path("/proc/self", name).write_text(text, encoding="ascii")


def enter(view: View, root: Path, disk_mb: int) -> None:
    """Build the file system on the empty folder ``root``, and move into it."""
    call("unshare", NEW_MOUNTS | NEW_IPC | NEW_NETWORK)
    call("mount", None, "/", None, MS_REC | MS_PRIVATE, None)
    call("mount", "tmpfs", root, "tmpfs", MS_NOSUID | MS_NODEV, "mode=755")

    def inside(path: Path | str) -> Path:
        place = Path(f"{root}{path}")
        place.parent.mkdir(parents=True, exist_ok=True)
        return place

    for path in (*view.readable, *DEVICES):
        _bind(path, inside(path))
    for path, target in view.links.items():
        inside(path).symlink_to(target)
    scratch, shared_memory, processes = inside(SCRATCH), inside("/dev/shm"), inside("/proc")
    for folder in (scratch, shared_memory, processes):
        folder.mkdir()
    with contextlib.suppress(OSError):  # containers forbid it; little needs it
        call("mount", "proc", processes, "proc", MS_NOSUID | MS_NODEV | MS_NOEXEC, "subset=pid")
    read_only = struct.pack("QQQQ", MS_RDONLY | MS_NOSUID, 0, 0, 0)
    call("syscall", _MOUNT_SETATTR, _AT_FDCWD, root, _AT_RECURSIVE, read_only, len(read_only))

    size = f"size={max(disk_mb, 1)}m,nr_inodes={MOST_FILES},mode=700"
    call("mount", "tmpfs", scratch, "tmpfs", MS_NOSUID | MS_NODEV, size)
    (scratch / ".shm").mkdir()  # multiprocessing keeps its locks there
    _bind(scratch / ".shm", shared_memory)

    os.chdir(root)
    call("pivot_root", ".", ".")
    call("umount2", ".", _MNT_DETACH)
    os.chdir("/")


def _bind(source: Path, place: Path) -> None:
    if source.is_dir():
        place.mkdir(exist_ok=True)
    else:
        place.touch()
    call("mount", source, place, None, MS_BIND | MS_REC, None)
