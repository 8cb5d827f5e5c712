"""Small pieces of the messages."""

from __future__ import annotations

from collections.abc import Sequence


def count(number: float, noun: str) -> str:
    return f"{number:,.12g} {noun}{'s' * (number != 1)}"


def some(names: Sequence[str], limit: int = 8) -> str:
    """The first few of a list.

    >>> some(["s001", "s002", "s003"], limit=2)
    's001, s002 and 1 more'
    """
    more = f" and {len(names) - limit:,} more" if len(names) > limit else ""
    return ", ".join(names[:limit]) + more
