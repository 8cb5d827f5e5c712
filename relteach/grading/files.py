"""Writing to a course folder so that neither a kill nor a second run can spoil it."""

from __future__ import annotations

import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from relteach.course import Course, CourseError


@contextmanager
def exclusive(course: Course) -> Iterator[None]:
    """Keep other relteach commands from writing. The system frees the lock if we are killed."""
    lock = FileLock(course.root / ".relteach.lock", is_singleton=True)
    try:
        lock.acquire(timeout=0)
    except Timeout:
        raise CourseError(
            "another relteach command is writing to this course. Wait for it, then try again."
        ) from None
    try:
        yield
    finally:
        lock.release()


def write_atomically(path: Path, text: str) -> None:
    """Replace a file in one step: a reader finds the old text or the new, never half."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.draft")
    draft.write_text(text, encoding="utf-8", errors="replace", newline="")
    if os.name == "nt" and path.exists():
        path.chmod(stat.S_IWRITE)  # nbgrader leaves its output read-only
    draft.replace(path)
