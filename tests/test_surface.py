"""A program written against a release keeps working."""

from tests.surface import recorded, surface


def test_nothing_public_has_been_removed_or_changed():
    # An argument may stop being required.
    assert {line for line in recorded() - surface() if not line.endswith(" required)")} == set()


def test_every_addition_is_deliberate():
    """If this fails, make the name private or run: python -m tests.surface"""
    assert surface() - recorded() == set()
