"""The numbers and keys that readers are shown, for checking by another route."""

from functools import cache
from types import SimpleNamespace

from relteach import practice
from relteach.practice.sheet import Sheet


@cache
def sheet_of(name):
    return Sheet(practice.load(name))


def variants(name):
    """Each variant of a problem as a pair: its givens, and its keys by the names of the parts."""
    return [
        (
            SimpleNamespace(**key.givens),
            SimpleNamespace(**{n: key.value(part) for n, part in key.problem.parts.items()}),
        )
        for key in sheet_of(name).keys
    ]
