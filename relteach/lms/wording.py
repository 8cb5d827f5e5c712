"""Small pieces of the messages."""

from __future__ import annotations

import sys
from collections.abc import Sequence


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def some(names: Sequence[str], limit: int = 8) -> str:
    """The first few of a list.

    >>> some(["s001", "s002", "s003"], limit=2)
    's001, s002 and 1 more'
    """
    more = f" and {len(names) - limit:,} more" if len(names) > limit else ""
    return ", ".join(names[:limit]) + more


def show(line: str) -> None:
    """Print a line that quotes students' file names, which must not steer the terminal."""
    line = "".join(c if c.isprintable() else "?" for c in line)
    encoding = sys.stdout.encoding or "utf-8"
    print(line.encode(encoding, "backslashreplace").decode(encoding))
