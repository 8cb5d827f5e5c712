"""A count that was left unrounded still gets the hint for its method."""

import pytest

from relteach.problems import Count, Problem
from relteach.problems.key import Key
from relteach.problems.marking import mark_answers

store = Problem("Spares for {demand} failures a year.", demand=3.4213)


@store.part(Count())
def spares(demand):
    """How many are needed?"""
    return 7


@spares.mistake()
def mean_demand(demand):
    """How often does demand exceed its mean?"""
    return demand


@pytest.mark.parametrize(("answer", "mistake"), [(3.42, "mean_demand"), (3.6, ""), (3, "")])
def test_an_unrounded_count_is_matched_to_its_mistake(answer, mistake):
    marks = mark_answers(Key(store, {"demand": 3.4213}), {"spares": {"number": answer}})
    assert (marks["spares"].score, marks["spares"].mistake) == (0, mistake)
