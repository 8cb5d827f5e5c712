"""A mark for tests in which any warning is a failure."""

import pytest

# Jupyter's clients leave event loops open, and these are collected during some later test.
no_warnings = pytest.mark.filterwarnings("error", "ignore::ResourceWarning")
